// SPDX-License-Identifier: GPL-2.0-only

#include "twt-json.h"

#include "twt-text.h"

#include "ns3/twt-error.h"

#include <set>

namespace ns3
{

namespace
{

constexpr int MAX_DEPTH = 32;
constexpr std::size_t MAX_KEYS = 1000;

using Steps = std::vector<std::string>;

void Apply(TwtJson& node,
           Steps::const_iterator step,
           Steps::const_iterator end,
           const TwtJson& value);

void
ApplyToList(TwtJson& list,
            Steps::const_iterator step,
            Steps::const_iterator end,
            const TwtJson& value)
{
    const auto position = TwtParseNumber(*step);
    bool found = false;
    for (std::size_t i = 0; i < list.size(); ++i)
    {
        const TwtJson* name = TwtFindMember(list[i], "name");
        if (*step == "*" || position == static_cast<double>(i + 1) ||
            (!position && name != nullptr && *name == *step))
        {
            Apply(list[i], step + 1, end, value);
            found = true;
        }
    }
    if (position && !found)
    {
        TwtRefuse("there is no entry ", *step, "; count from 1 to ", list.size());
    }
    for (std::size_t i = 0; !found && i < list.size(); ++i)
    {
        Apply(list[i], step, end, value);
    }
}

void
Apply(TwtJson& node, Steps::const_iterator step, Steps::const_iterator end, const TwtJson& value)
{
    if (step == end)
    {
        node = value;
    }
    else if (node.is_array())
    {
        ApplyToList(node, step, end, value);
    }
    else if (node.is_object() || node.is_null())
    {
        TwtJson* member = TwtFindMember(node, *step);
        Apply(member != nullptr ? *member : node[*step], step + 1, end, value);
    }
    else
    {
        TwtRefuse("\"", *step, "\" comes after a key that has a plain value; end the key there");
    }
}

/// Word processors and slides put them in, and they are hard to see.
void
RefuseCurlyQuotes(const std::string& text, std::size_t fault)
{
    const std::size_t at = std::min(std::max<std::size_t>(fault, 2) - 2, text.size());
    const std::size_t start = text.rfind('\n', at) + 1;
    const std::string line = text.substr(start, text.find('\n', start) - start);
    for (const char* quote : {"\u201c", "\u201d", "\u201e", "\u2018", "\u2019"})
    {
        if (line.find(quote) != std::string::npos)
        {
            TwtRefuse("line ",
                      1 + std::count(text.begin(),
                                     text.begin() + static_cast<std::ptrdiff_t>(start),
                                     '\n'),
                      " is not JSON, and has the curly quote ",
                      quote,
                      "; replace such quotes by straight ones (\")");
        }
    }
}

} // namespace

TwtJson
TwtParseJson(const std::string& text)
{
    std::vector<std::set<std::string>> keys;
    const auto check = [&keys](int depth, TwtJson::parse_event_t event, TwtJson& parsed) {
        if (depth > MAX_DEPTH)
        {
            TwtRefuse("is nested more than ", MAX_DEPTH, " levels deep; flatten it");
        }
        if (event == TwtJson::parse_event_t::object_start)
        {
            keys.emplace_back();
        }
        else if (event == TwtJson::parse_event_t::object_end)
        {
            keys.pop_back();
        }
        else if (event == TwtJson::parse_event_t::key &&
                 !keys.back().insert(TwtLower(parsed.get<std::string>())).second)
        {
            TwtRefuse("has the key ", parsed.dump(), " twice in one object; keep one");
        }
        else if (!keys.empty() && keys.back().size() > MAX_KEYS)
        {
            TwtRefuse("has an object with more than ", MAX_KEYS, " keys; is it a scenario?");
        }
        return true;
    };
    try
    {
        return TwtJson::parse(text, check, true, true);
    }
    catch (const TwtJson::exception& error)
    {
        if (const auto* syntax = dynamic_cast<const TwtJson::parse_error*>(&error))
        {
            RefuseCurlyQuotes(text, syntax->byte);
        }
        const std::string what = error.what();
        TwtRefuse(what.substr(what.find("] ") + 2, 300),
                  "; correct the JSON there, and save it as UTF-8");
    }
}

TwtJson*
TwtFindMember(TwtJson& object, const std::string& key)
{
    return const_cast<TwtJson*>(TwtFindMember(std::as_const(object), key));
}

const TwtJson*
TwtFindMember(const TwtJson& object, const std::string& key)
{
    for (auto member = object.begin(); object.is_object() && member != object.end(); ++member)
    {
        if (TwtLower(member.key()) == TwtLower(key))
        {
            return &member.value();
        }
    }
    return nullptr;
}

void
TwtApplySetting(TwtJson& document, const std::string& setting)
{
    const std::size_t equals = setting.find('=');
    Steps steps(1);
    for (char c : setting.substr(0, equals))
    {
        if (c == '.')
        {
            steps.emplace_back();
        }
        else
        {
            steps.back() += c;
        }
    }
    if (equals == std::string::npos || steps.size() > MAX_DEPTH ||
        std::count(steps.begin(), steps.end(), "") > 0)
    {
        TwtRefuse("is not a setting; write --set=dotted.key=value");
    }
    const std::string text = setting.substr(equals + 1);
    const bool structured = text.find_first_of("[{\"") == 0;
    Apply(document,
          steps.begin(),
          steps.end(),
          structured || TwtJson::accept(text) ? TwtParseJson(text) : TwtJson(text));
}

void
TwtWriteJson(std::ostream& os, const TwtJson& document)
{
    os << document.dump(2, ' ', false, TwtJson::error_handler_t::replace) << '\n';
}

} // namespace ns3
