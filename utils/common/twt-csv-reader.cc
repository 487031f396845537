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

/// One line, or several if quotes hold line breaks.
struct Row
{
    std::vector<std::string> fields{1};
    std::size_t size{0};  ///< without the line break that ends it
    bool unclosed{false}; ///< a field starts with a quote that has no partner
};

/// The partner of the quote that a text starts with, or npos. So that a stray quote swallows no
/// rows, quotes hold a line break only if they enclose a whole field.
std::size_t
FindClosingQuote(std::string_view text, std::string_view separators, bool startsField)
{
    constexpr auto none = std::string_view::npos;
    std::size_t end = text.find('"', 1);
    while (end != none && text.substr(end, 2) == "\"\"")
    {
        end = text.find('"', end + 2);
    }
    if (end == none || text.substr(0, end).find('\n') == none)
    {
        return end;
    }
    const std::string_view rest = text.substr(end + 1);
    const std::size_t next = rest.find_first_not_of(separators.find(' ') == none ? " " : "");
    const bool endsField =
        next == none || rest[next] == '\n' || separators.find(rest[next]) != none;
    return startsField && endsField ? end : none;
}

/// The row that a text starts with. Line breaks in its fields become spaces.
Row
ReadRow(std::string_view text, std::string_view separators)
{
    Row row;
    for (std::size_t& at = row.size; at < text.size() && text[at] != '\n'; ++at)
    {
        std::string& field = row.fields.back();
        if (separators.find(text[at]) != std::string_view::npos)
        {
            if (text[at] != ' ' || !field.empty())
            {
                row.fields.emplace_back();
            }
        }
        else if (text[at] != '"')
        {
            field += text[at];
        }
        else if (field.empty() || field.back() < '0' || field.back() > '9') // or else it is inches
        {
            const bool startsField = TwtTrim(field).empty();
            const std::size_t end = FindClosingQuote(text.substr(at), separators, startsField);
            if (end == std::string_view::npos)
            {
                row.unclosed = row.unclosed || startsField;
                continue;
            }
            for (const std::size_t close = at + end; ++at < close;)
            {
                field += text[at] == '\n' ? ' ' : text[at];
                at += text[at] == '"' ? 1 : 0; // it is doubled
            }
        }
    }
    for (std::string& field : row.fields)
    {
        field = std::string(TwtTrim(field));
    }
    while (!row.fields.empty() && row.fields.back().empty())
    {
        row.fields.pop_back();
    }
    return row;
}

std::vector<std::string>
Split(std::string_view row, char separator)
{
    return ReadRow(row, {&separator, 1}).fields;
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
        if (lines > mostLines || !NextRow())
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
        auto names = Split(m_row, separator);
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
TwtCsvReader::NextRow()
{
    while (m_position < m_text.size())
    {
        const std::string_view rest = std::string_view(m_text).substr(m_position);
        const std::string_view line = rest.substr(0, rest.find('\n'));
        // Quotes mean nothing in a comment, unless a spreadsheet has put them around it.
        const std::string_view bare = TwtTrim(line);
        Row row = !bare.empty() && IsComment(bare)
                      ? Row{{}, line.size()}
                      : ReadRow(rest, m_separator == 0 ? SEPARATORS : std::string(1, m_separator));
        m_row = rest.substr(0, row.size);
        m_fields = std::move(row.fields);
        m_position += row.size + 1;
        m_lineNumber = m_linesRead + 1;
        m_openQuoteLine = row.unclosed ? m_lineNumber : m_openQuoteLine;
        m_linesRead += 1 + std::count(m_row.begin(), m_row.end(), '\n');
        // A remark of several lines may well start with #, in the first column of a row of data.
        const bool remark = row.size > line.size() && m_fields.size() > 1;
        const std::size_t first = m_row.find_first_not_of("\t;|, \"\x1a\n");
        if (first != std::string_view::npos && (remark || !IsComment(m_row.substr(first))))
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
    if (!NextRow())
    {
        return false;
    }
    if (m_separator == 0)
    {
        const auto fits = [this](char separator) {
            return Split(m_row, separator).size() == m_columns.size();
        };
        const auto* found = std::find_if(SEPARATORS.begin(), SEPARATORS.end(), fits);
        m_separator = found == SEPARATORS.end() ? ',' : *found;
        m_fields = Split(m_row, m_separator);
    }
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
    TwtRefuse(m_name,
              m_lineNumber == 0 ? "" : TwtJoin(", line ", m_lineNumber),
              ": ",
              message,
              m_openQuoteLine == 0
                  ? ""
                  : TwtJoin("; the quote on line ", m_openQuoteLine, " is not closed"));
}

} // namespace ns3
