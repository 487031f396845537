// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETTING_H
#define TWT_SETTING_H

#include "../common/twt-json.h"
#include "../common/twt-units.h"

#include "ns3/nstime.h"

#include <filesystem>

namespace ns3
{

/**
 * One value of a scenario, with its key for messages. Reading a missing member writes its
 * default into the document, which so becomes the resolved scenario.
 */
class TwtSetting
{
  public:
    TwtSetting(TwtJson& value, std::string key);

    /// Requires an object with none but these keys, and gives them this spelling and order.
    void Allow(const std::vector<std::string>& keys) const;
    /// Whether this is an object with the member.
    bool Has(const std::string& key) const;
    /// A member. With no fallback it is required. It is valid until a sibling is added.
    TwtSetting Get(const std::string& key, const TwtJson& fallback = nullptr) const;
    /// The entries of a list that has from one to so many.
    std::vector<TwtSetting> GetEntries(std::size_t maximum) const;

    /// The value itself.
    TwtJson& GetJson() const
    {
        return *m_value;
    }

    /// Text; a number counts as its digits.
    std::string GetText() const;
    /// The name of a file, where a leading ~ is the home folder.
    std::filesystem::path GetPath() const;
    /// One of some words, in any letter case.
    std::string GetChoice(const std::vector<std::string>& choices) const;
    /// True or false.
    bool GetFlag() const;
    /// A plain number in a range.
    double GetNumber(double minimum, double maximum) const;
    /// A whole number in a range.
    uint64_t GetWhole(uint64_t minimum, uint64_t maximum) const;
    /// A number with a unit, in a range.
    double GetQuantity(TwtQuantity quantity, double minimum, double maximum) const;
    /// A time in a range of seconds.
    Time GetTime(double minimum, double maximum) const;
    /// Requires the version of the file formats that this program reads.
    void CheckVersion() const;

    /// Throws a TwtConfigError that names the key.
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    void RequireObject() const;
    std::string Show() const;

    TwtJson* m_value;
    std::string m_key;
};

} // namespace ns3

#endif /* TWT_SETTING_H */
