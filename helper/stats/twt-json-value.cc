// SPDX-License-Identifier: GPL-2.0-only

#include "twt-json-value.h"

#include "twt-csv-writer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <ostream>

namespace ns3
{

namespace
{

/// The bytes of the UTF-8 character at a place; 0 if they are not a valid one.
std::size_t
MeasureCharacter(const std::string& text, std::size_t at)
{
    const auto byte = [&](std::size_t i) -> unsigned {
        return at + i < text.size() ? static_cast<unsigned char>(text[at + i]) : 0;
    };
    const std::size_t length = byte(0) < 0x80   ? 1
                               : byte(0) < 0xc2 ? 0
                               : byte(0) < 0xe0 ? 2
                               : byte(0) < 0xf0 ? 3
                               : byte(0) < 0xf5 ? 4
                                                : 0;
    uint32_t code = byte(0) & (0x7f >> length);
    for (std::size_t i = 1; i < length; ++i)
    {
        if ((byte(i) & 0xc0) != 0x80)
        {
            return 0;
        }
        code = code << 6 | (byte(i) & 0x3f);
    }
    const bool valid = length == 3 ? code >= 0x800 && (code < 0xd800 || code > 0xdfff)
                                   : length != 4 || (code >= 0x10000 && code <= 0x10ffff);
    return valid ? length : 0;
}

void
WriteString(std::ostream& os, const std::string& text)
{
    std::string quoted = "\"";
    for (std::size_t at = 0, length = 0; at < text.size(); at += std::max<std::size_t>(length, 1))
    {
        length = MeasureCharacter(text, at);
        if (const auto c = static_cast<unsigned char>(text[at]); length == 0 || c < 0x20)
        {
            std::array<char, 8> escape{};
            std::snprintf(escape.data(), escape.size(), "\\u%04x", length == 0 ? 0xfffd : c);
            quoted += escape.data();
        }
        else
        {
            quoted += (c == '"' || c == '\\' ? "\\" : "") + text.substr(at, length);
        }
    }
    os << quoted << '"';
}

} // namespace

TwtJsonValue::TwtJsonValue(bool flag)
    : m_kind(Kind::LITERAL),
      m_text(flag ? "true" : "false")
{
}

TwtJsonValue::TwtJsonValue(double number)
{
    if (!std::isfinite(number))
    {
        return;
    }
    // Everyday numbers have no exponent, and a whole one has a point so that it reads as a real.
    const bool plain = number == 0 || (std::abs(number) >= 1e-4 && std::abs(number) < 1e15);
    std::array<char, 48> digits{};
    m_kind = Kind::LITERAL;
    m_text.assign(digits.data(),
                  std::to_chars(digits.data(),
                                digits.data() + digits.size(),
                                number,
                                plain ? std::chars_format::fixed : std::chars_format::scientific)
                      .ptr);
    m_text += m_text.find_first_of(".e") == std::string::npos ? ".0" : "";
}

TwtJsonValue::TwtJsonValue(std::string text)
    : m_kind(Kind::STRING),
      m_text(std::move(text))
{
}

TwtJsonValue::TwtJsonValue(const char* text)
    : TwtJsonValue(std::string(text))
{
}

TwtJsonValue
TwtJsonValue::Object(const std::vector<std::pair<std::string, TwtJsonValue>>& members)
{
    TwtJsonValue object;
    object.m_kind = Kind::OBJECT;
    for (const auto& [key, value] : members)
    {
        object[key] = value;
    }
    return object;
}

TwtJsonValue
TwtJsonValue::Array()
{
    TwtJsonValue array;
    array.m_kind = Kind::ARRAY;
    return array;
}

TwtJsonValue&
TwtJsonValue::operator[](const std::string& key)
{
    m_kind = Kind::OBJECT;
    if (const auto found = std::find(m_keys.begin(), m_keys.end(), key); found != m_keys.end())
    {
        return m_items[found - m_keys.begin()];
    }
    m_keys.push_back(key);
    return m_items.emplace_back();
}

TwtJsonValue&
TwtJsonValue::Add(TwtJsonValue value)
{
    m_kind = Kind::ARRAY;
    return m_items.emplace_back(std::move(value));
}

void
TwtJsonValue::Write(std::ostream& os, std::size_t depth) const
{
    if (m_kind == Kind::STRING)
    {
        WriteString(os, m_text);
        return;
    }
    if (m_kind < Kind::ARRAY)
    {
        os << (m_kind == Kind::NONE ? "null" : m_text);
        return;
    }
    os << (m_kind == Kind::ARRAY ? '[' : '{');
    for (std::size_t i = 0; i < m_items.size(); ++i)
    {
        os << (i == 0 ? "\n" : ",\n") << std::string(2 * depth + 2, ' ');
        if (m_kind == Kind::OBJECT)
        {
            WriteString(os, m_keys[i]);
            os << ": ";
        }
        m_items[i].Write(os, depth + 1);
    }
    os << (m_items.empty() ? "" : '\n' + std::string(2 * depth, ' '))
       << (m_kind == Kind::ARRAY ? ']' : '}');
}

void
TwtJsonValue::WriteTable(std::ostream& os) const
{
    const auto writeRow = [&os](const TwtJsonValue& row, bool header) {
        const char* separator = "";
        for (std::size_t i = 0; i < row.m_items.size(); ++i)
        {
            if (const TwtJsonValue& value = row.m_items[i]; value.m_kind < Kind::ARRAY)
            {
                os << std::exchange(separator, ",")
                   << (header                         ? row.m_keys[i]
                       : value.m_kind == Kind::STRING ? TwtQuoteCsv(value.m_text)
                                                      : value.m_text);
            }
        }
        os << '\n';
    };
    writeRow(m_items.at(0), true);
    for (const TwtJsonValue& row : m_items)
    {
        writeRow(row, false);
    }
}

} // namespace ns3
