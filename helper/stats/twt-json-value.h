// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_JSON_VALUE_H
#define TWT_JSON_VALUE_H

#include <iosfwd>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// JSON to write, whose objects keep their keys in order. The library has no JSON dependency, so
/// that it builds in any ns-3.
class TwtJsonValue
{
  public:
    /// Null.
    TwtJsonValue() = default;
    TwtJsonValue(bool flag);
    /// Null if it is not finite.
    TwtJsonValue(double number);
    TwtJsonValue(std::string text);
    TwtJsonValue(const char* text);

    template <typename Whole, typename = std::enable_if_t<std::is_integral_v<Whole>>>
    TwtJsonValue(Whole number)
        : m_kind(Kind::LITERAL),
          m_text(std::to_string(number))
    {
    }

    /// Null if it is empty.
    template <typename Value>
    TwtJsonValue(const std::optional<Value>& value)
        : TwtJsonValue(value ? TwtJsonValue(*value) : TwtJsonValue())
    {
    }

    template <typename Value>
    TwtJsonValue(const std::vector<Value>& values)
        : m_kind(Kind::ARRAY),
          m_items(values.begin(), values.end())
    {
    }

    /// An object with some members.
    static TwtJsonValue Object(
        const std::vector<std::pair<std::string, TwtJsonValue>>& members = {});
    /// An empty array.
    static TwtJsonValue Array();

    /// A member of an object, which is added as null if it is missing.
    TwtJsonValue& operator[](const std::string& key);
    /// Appends to an array, which a null becomes, and returns the entry.
    TwtJsonValue& Add(TwtJsonValue value);

    /// An entry of an array.
    TwtJsonValue& At(std::size_t index)
    {
        return m_items.at(index);
    }

    /// Writes it, indented.
    void Write(std::ostream& os, std::size_t depth = 0) const;
    /// Writes an array of like objects as CSV, without the members that are arrays or objects.
    void WriteTable(std::ostream& os) const;

  private:
    enum class Kind
    {
        NONE,
        LITERAL,
        STRING,
        ARRAY,
        OBJECT
    };

    Kind m_kind{Kind::NONE};
    std::string m_text;
    std::vector<TwtJsonValue> m_items;
    std::vector<std::string> m_keys; ///< of those, in an object
};

/// @}

} // namespace ns3

#endif /* TWT_JSON_VALUE_H */
