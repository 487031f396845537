// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CSV_READER_H
#define TWT_CSV_READER_H

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * Reads a table of numbers as people save it: with commas, semicolons, tabs or spaces, decimal
 * commas, quotes, blank rows, # comments, or a title above the header.
 */
class TwtCsvReader
{
  public:
    /**
     * @param path the file
     * @param key a column that the header must have, by which it is found
     * @param columns names for a file without a header; empty if it has one
     */
    TwtCsvReader(const std::filesystem::path& path,
                 const std::string& key,
                 const std::vector<std::string>& columns);

    /// The place of a column, if there is one of that name.
    std::optional<std::size_t> Find(const std::string& name) const;
    /// The place of a column that must be there.
    std::size_t Require(const std::string& name) const;

    /// Moves to the next row; false at the end.
    bool Next();
    /// A field of the row, from 0 to a maximum.
    double GetNumber(std::size_t column, double maximum) const;
    /// The same for a whole number, from a minimum.
    uint64_t GetWhole(std::size_t column, uint64_t minimum, uint64_t maximum) const;

    /// Throws a TwtConfigError that names the file and the line.
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    /// Moves to the next line that is neither blank nor a comment; false at the end.
    bool NextLine();
    bool TryHeader(const std::string& key);

    std::string m_name;
    std::string m_text;
    std::size_t m_position{0};
    std::size_t m_lineNumber{0};
    std::string_view m_line;
    char m_separator{0};
    std::vector<std::string> m_columns;
    std::vector<std::string> m_fields;
};

} // namespace ns3

#endif /* TWT_CSV_READER_H */
