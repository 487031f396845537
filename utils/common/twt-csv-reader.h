// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CSV_READER_H
#define TWT_CSV_READER_H

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * Reads a table of numbers as people save it: with commas, semicolons, tabs or spaces, decimal
 * commas, quotes, blank rows, # comments, or a title above the header. Quotes may hold line breaks,
 * as in RFC 4180.
 */
class TwtCsvReader
{
  public:
    /// Whether the names of a line are those of the header. They are as Normalize() gives them.
    using HeaderTest = std::function<bool(const std::vector<std::string>& names, char separator)>;

    /**
     * @param path the file
     * @param isHeader finds the header among the first lines
     * @param wanted the columns that it needs, with the fix if there is none, for the message
     * @param columns names for a file without a header; empty if it has one
     */
    TwtCsvReader(const std::filesystem::path& path,
                 const HeaderTest& isHeader,
                 const std::string& wanted,
                 const std::vector<std::string>& columns);

    /// A column's name in lower case with underscores, so that "Time (ms)" and "time-ms" are
    /// time_ms.
    static std::string Normalize(const std::string& name);
    /// The names of all columns.
    const std::vector<std::string>& GetColumns() const;
    /// The place of a column, if there is one of that name.
    std::optional<std::size_t> Find(const std::string& name) const;
    /// The place of a column that must be there.
    std::size_t Require(const std::string& name) const;

    /// Moves to the next row; false at the end.
    bool Next();
    /// A field of the row, as text.
    const std::string& GetText(std::size_t column) const;
    /// A field of the row, from 0 to a maximum.
    double GetNumber(std::size_t column, double maximum) const;
    /// The same for a whole number, from a minimum.
    uint64_t GetWhole(std::size_t column, uint64_t minimum, uint64_t maximum) const;

    /// Throws a TwtConfigError that names the file, and the line on which the row starts.
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    /// Moves to the next row that is neither blank nor a comment; false at the end.
    bool NextRow();
    bool TryHeader(const HeaderTest& isHeader);

    std::string m_name;
    std::string m_text;
    std::size_t m_position{0};
    std::size_t m_linesRead{0};
    std::size_t m_lineNumber{0}; ///< of the row's first line
    std::string_view m_row;
    std::size_t m_openQuoteLine{0}; ///< of the last quote without a partner; 0 if there is none
    char m_separator{0};
    std::vector<std::string> m_columns;
    std::vector<std::string> m_fields;
};

} // namespace ns3

#endif /* TWT_CSV_READER_H */
