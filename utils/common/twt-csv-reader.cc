// SPDX-License-Identifier: GPL-2.0-only

#include "twt-csv-reader.h"

#include "twt-text.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

namespace
{

constexpr std::size_t MAX_MEBIBYTES = 256;
/// In order of trust: a comma may be a decimal mark, and a space may be padding.
constexpr std::string_view SEPARATORS = "\t;|, ";

std::vector<std::string>
Split(std::string_view line, char separator)
{
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (char c : line)
    {
        if (c == '"')
        {
            quoted = !quoted;
        }
        else if (c != separator || quoted)
        {
            fields.back() += c;
        }
        else if (separator != ' ' || !fields.back().empty())
        {
            fields.emplace_back();
        }
    }
    for (std::string& field : fields)
    {
        field = std::string(TwtTrim(field));
    }
    while (!fields.empty() && fields.back().empty())
    {
        fields.pop_back();
    }
    return fields;
}

/// A row that starts with a spreadsheet's error, such as #DIV/0!, must not vanish as a comment.
bool
IsComment(std::string_view line)
{
    const auto isError = [line](std::string_view error) {
        return line.substr(0, error.size()) == error;
    };
    constexpr std::array errors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    return line.front() == '#' && std::none_of(errors.begin(), errors.end(), isError);
}

} // namespace

std::string
TwtCsvReader::Normalize(const std::string& name)
{
    std::string words;
    for (char c : TwtLower(name))
    {
        const bool parts = std::string_view(" -_.()[]/").find(c) != std::string_view::npos;
        words += !parts ? std::string(1, c) : words.empty() || words.back() == '_' ? "" : "_";
    }
    return words.substr(0, words.find_last_not_of('_') + 1);
}

TwtCsvReader::TwtCsvReader(const std::filesystem::path& path,
                           const HeaderTest& isHeader,
                           const std::string& wanted,
                           const std::vector<std::string>& columns)
    : m_name(path.string()),
      m_text(TwtReadText(path, MAX_MEBIBYTES))
{
    constexpr int mostLines = 1000; // above the header
    std::transform(columns.begin(), columns.end(), std::back_inserter(m_columns), Normalize);
    for (int lines = 0; m_columns.empty() && !TryHeader(isHeader); ++lines)
    {
        if (lines > mostLines || !NextLine())
        {
            TwtRefuse(m_name, ": has no header with ", wanted);
        }
    }
}

bool
TwtCsvReader::TryHeader(const HeaderTest& isHeader)
{
    for (char separator : SEPARATORS)
    {
        auto names = Split(m_line, separator);
        std::transform(names.begin(), names.end(), names.begin(), Normalize);
        if (names.size() > 1 && isHeader(names, separator))
        {
            m_separator = separator;
            m_columns = names;
            return true;
        }
    }
    return false;
}

const std::vector<std::string>&
TwtCsvReader::GetColumns() const
{
    return m_columns;
}

const std::string&
TwtCsvReader::GetText(std::size_t column) const
{
    return m_fields[column];
}

bool
TwtCsvReader::NextLine()
{
    while (m_position < m_text.size())
    {
        const std::size_t end = std::min(m_text.find('\n', m_position), m_text.size());
        m_line = std::string_view(m_text).substr(m_position, end - m_position);
        m_position = end + 1;
        ++m_lineNumber;
        const std::size_t first = m_line.find_first_not_of("\t;|, \"\x1a");
        if (first != std::string_view::npos && !IsComment(m_line.substr(first)))
        {
            return true;
        }
    }
    return false;
}

std::optional<std::size_t>
TwtCsvReader::Find(const std::string& name) const
{
    if (std::count(m_columns.begin(), m_columns.end(), name) > 1)
    {
        Refuse("has two columns named " + name + "; keep one");
    }
    const auto found = std::find(m_columns.begin(), m_columns.end(), name);
    return found == m_columns.end() ? std::nullopt
                                    : std::optional<std::size_t>(found - m_columns.begin());
}

std::size_t
TwtCsvReader::Require(const std::string& name) const
{
    const auto column = Find(name);
    if (!column)
    {
        Refuse("has no column " + name + " among " + TwtList(m_columns) + "; add it");
    }
    return *column;
}

bool
TwtCsvReader::Next()
{
    if (!NextLine())
    {
        return false;
    }
    if (m_separator == 0)
    {
        const auto fits = [this](char separator) {
            return Split(m_line, separator).size() == m_columns.size();
        };
        const auto* found = std::find_if(SEPARATORS.begin(), SEPARATORS.end(), fits);
        m_separator = found == SEPARATORS.end() ? ',' : *found;
    }
    m_fields = Split(m_line, m_separator);
    if (m_fields.size() > m_columns.size())
    {
        Refuse(TwtJoin("has ",
                       m_fields.size(),
                       " fields for the columns ",
                       TwtList(m_columns),
                       "; name every column, and use decimal points if commas separate them"));
    }
    m_fields.resize(m_columns.size());
    return true;
}

double
TwtCsvReader::GetNumber(std::size_t column, double maximum) const
{
    const auto number = TwtParseNumber(m_fields[column]);
    if (!number || *number < 0 || *number > maximum)
    {
        Refuse(TwtJoin(m_columns[column],
                       " is \"",
                       m_fields[column].substr(0, 40),
                       "\"; give a number from 0 to ",
                       maximum));
    }
    return *number;
}

uint64_t
TwtCsvReader::GetWhole(std::size_t column, uint64_t minimum, uint64_t maximum) const
{
    const auto number = TwtParseNumber(m_fields[column]);
    if (!number || *number != std::floor(*number) || *number < static_cast<double>(minimum) ||
        *number > static_cast<double>(maximum) || TwtLooksGrouped(m_fields[column]))
    {
        Refuse(TwtJoin(m_columns[column],
                       " is \"",
                       m_fields[column].substr(0, 40),
                       "\"; give a whole number from ",
                       minimum,
                       " to ",
                       maximum,
                       ", with no thousands separator"));
    }
    return static_cast<uint64_t>(*number);
}

void
TwtCsvReader::Refuse(const std::string& message) const
{
    TwtRefuse(m_name, m_lineNumber == 0 ? "" : TwtJoin(", line ", m_lineNumber), ": ", message);
}

} // namespace ns3
