// SPDX-License-Identifier: GPL-2.0-only

#include "twt-setting.h"

#include "../common/twt-text.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

TwtSetting::TwtSetting(TwtJson& value, std::string key)
    : m_value(&value),
      m_key(std::move(key))
{
}

void
TwtSetting::CheckVersion() const
{
    if (GetWhole(1, 1000000) != 1)
    {
        Refuse("is newer than this program, which reads version 1; upgrade twt");
    }
}

void
TwtSetting::Refuse(const std::string& message) const
{
    TwtRefuse(m_key, m_key.empty() ? "" : ": ", message);
}

std::string
TwtSetting::Show() const
{
    const std::string text = m_value->dump(-1, ' ', false, TwtJson::error_handler_t::replace);
    return text.size() > 60 ? text.substr(0, 60) + "..." : text;
}

void
TwtSetting::RequireObject() const
{
    if (!m_value->is_object())
    {
        Refuse(Show() + " is not an object; write {\"key\": value}");
    }
}

void
TwtSetting::Allow(const std::vector<std::string>& keys) const
{
    RequireObject();
    for (const auto& member : m_value->items())
    {
        if (const std::string nearest = TwtFindNearest(member.key(), keys);
            TwtLower(nearest) != TwtLower(member.key()))
        {
            Refuse(TwtJoin("unknown key \"",
                           member.key().substr(0, 60),
                           "\"; did you mean \"",
                           nearest,
                           "\"? The keys here are ",
                           TwtList(keys)));
        }
    }
    TwtJson ordered = TwtJson::object();
    for (const std::string& key : keys)
    {
        if (TwtJson* member = TwtFindMember(*m_value, key))
        {
            ordered[key] = std::move(*member);
        }
    }
    *m_value = std::move(ordered);
}

bool
TwtSetting::Has(const std::string& key) const
{
    return TwtFindMember(*m_value, key) != nullptr;
}

TwtSetting
TwtSetting::Get(const std::string& key, const TwtJson& fallback) const
{
    RequireObject();
    if (!Has(key))
    {
        if (fallback.is_null())
        {
            Refuse("the key \"" + key + "\" is missing; add it");
        }
        (*m_value)[key] = fallback;
    }
    return {*TwtFindMember(*m_value, key), m_key.empty() ? key : m_key + "." + key};
}

std::vector<TwtSetting>
TwtSetting::GetEntries(std::size_t maximum) const
{
    if (!m_value->is_array() || m_value->empty() || m_value->size() > maximum)
    {
        Refuse(TwtJoin(Show(), " will not do; give a list [...] of 1 to ", maximum, " entries"));
    }
    std::vector<TwtSetting> entries;
    for (TwtJson& entry : *m_value)
    {
        entries.emplace_back(entry, TwtJoin(m_key, ".", entries.size() + 1));
    }
    return entries;
}

std::string
TwtSetting::GetText() const
{
    if (!m_value->is_string() && !m_value->is_number())
    {
        Refuse(Show() + " is not text; put a value in quotes");
    }
    return m_value->is_string() ? m_value->get<std::string>() : m_value->dump();
}

std::string
TwtSetting::GetChoice(const std::vector<std::string>& choices) const
{
    const std::string text(TwtTrim(GetText()));
    std::string nearest = TwtFindNearest(text, choices);
    if (TwtLower(nearest) != TwtLower(text))
    {
        Refuse(TwtJoin(Show(),
                       " is not available; did you mean \"",
                       nearest,
                       "\"? The choices are ",
                       TwtList(choices)));
    }
    *m_value = nearest;
    return nearest;
}

bool
TwtSetting::GetFlag() const
{
    if (!m_value->is_boolean())
    {
        const std::string word = GetChoice({"true", "false", "yes", "no", "on", "off", "1", "0"});
        *m_value = word == "true" || word == "yes" || word == "on" || word == "1";
    }
    return m_value->get<bool>();
}

double
TwtSetting::GetNumber(double minimum, double maximum) const
{
    const std::string text =
        m_value->is_primitive() ? (m_value->is_string() ? GetText() : Show()) : "";
    const auto number = TwtParseNumber(text);
    if (!number || *number < minimum || *number > maximum ||
        (TwtLooksGrouped(text) && text.find(',') != std::string::npos))
    {
        Refuse(
            TwtJoin(Show(), " will not do; give a plain number from ", minimum, " to ", maximum));
    }
    return *number;
}

uint64_t
TwtSetting::GetWhole(uint64_t minimum, uint64_t maximum) const
{
    const std::string text = m_value->is_string() ? GetText() : Show();
    const auto number = TwtParseNumber(text);
    if (!number || *number != std::floor(*number) || *number < static_cast<double>(minimum) ||
        *number > static_cast<double>(maximum) || TwtLooksGrouped(text))
    {
        Refuse(
            TwtJoin(Show(), " will not do; give a whole number from ", minimum, " to ", maximum));
    }
    return static_cast<uint64_t>(*number);
}

double
TwtSetting::GetQuantity(TwtQuantity quantity, double minimum, double maximum) const
{
    const std::string text = GetText();
    double value = 0;
    try
    {
        value = TwtParseQuantity(text, quantity);
    }
    catch (const TwtConfigError& error)
    {
        Refuse(error.what());
    }
    if (!(value >= minimum * (1 - 1e-12) && value <= maximum * (1 + 1e-12)))
    {
        static constexpr const char* units[] =
            {"s", "W", "bps", "Hz", "dB", "A", "V", "parts of 1", "C", "J"};
        const char* unit = units[static_cast<int>(quantity)];
        Refuse(TwtJoin(Show(),
                       " is out of range; give from ",
                       minimum,
                       " ",
                       unit,
                       " to ",
                       maximum,
                       " ",
                       unit));
    }
    return value;
}

std::filesystem::path
TwtSetting::GetPath() const
{
    *m_value = TwtExpandHome(GetText());
    return GetText();
}

Time
TwtSetting::GetTime(double minimum, double maximum) const
{
    return NanoSeconds(std::llround(GetQuantity(TwtQuantity::TIME, minimum, maximum) * 1e9));
}

} // namespace ns3
