// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEXT_H
#define TWT_TEXT_H

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3
{

/**
 * Reads a text file as UTF-8 with "\n" line ends, whether it was saved with a byte-order mark,
 * as UTF-16 or with other line ends. Throws TwtConfigError if it cannot, or it is too large.
 */
std::string TwtReadText(const std::filesystem::path& path, std::size_t maxMebibytes);

/// A path with a leading ~ replaced by the home folder. A shell leaves that of --out=~/x alone.
std::string TwtExpandHome(const std::string& path);

/// The text without spaces, tabs and no-break spaces at its ends.
std::string_view TwtTrim(std::string_view text);

/// The text with ASCII letters in lower case.
std::string TwtLower(std::string_view text);

/// A finite number with a decimal point or a decimal comma; nothing if the text is anything else.
std::optional<double> TwtParseNumber(std::string_view text);

/// Whether the text could be a number with a thousands separator, such as "1,500" or "1.500".
bool TwtLooksGrouped(std::string_view text);

/// The choice with the fewest edits from the text.
std::string TwtFindNearest(const std::string& text, const std::vector<std::string>& choices);

/// The words joined by commas.
std::string TwtList(const std::vector<std::string>& words);

} // namespace ns3

#endif /* TWT_TEXT_H */
