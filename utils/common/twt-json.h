// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_JSON_H
#define TWT_JSON_H

#include <filesystem>
#include <nlohmann/json.hpp>

namespace ns3
{

/// JSON that keeps its keys in order.
using TwtJson = nlohmann::ordered_json;

/// Parses JSON with comments. Throws TwtConfigError for bad syntax, repeated keys or deep nesting.
TwtJson TwtParseJson(const std::string& text);

/// The member of an object whose key is the given one in any letter case; null if there is none.
TwtJson* TwtFindMember(TwtJson& object, const std::string& key);
const TwtJson* TwtFindMember(const TwtJson& object, const std::string& key);

/**
 * Applies one "dotted.key=value". In a list, a step is a position from 1, a name, or * for all;
 * any other step applies to all entries as well. The value is JSON, or else text.
 */
void TwtApplySetting(TwtJson& document, const std::string& setting);

/// Writes a JSON file.
void TwtWriteJson(std::ostream& os, const TwtJson& document);

} // namespace ns3

#endif /* TWT_JSON_H */
