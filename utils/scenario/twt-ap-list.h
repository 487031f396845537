// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_LIST_H
#define TWT_AP_LIST_H

#include "twt-setting.h"

namespace ns3
{

/// A scenario with "aps", as a document for each BSS: the scenario's keys, overridden by its
/// entry's.
class TwtApList
{
  public:
    /// Applies "dotted.key=value" to a scenario that may have "aps". A key that begins with
    /// "stations" then changes those of every AP, and an AP's own key may change what it inherits.
    static void Apply(TwtJson& document, const std::string& setting);

    /// Throws a TwtConfigError if the list is malformed.
    explicit TwtApList(TwtJson document);

    std::size_t GetN() const;
    /// The scenario of one BSS.
    TwtJson GetBss(std::size_t ap) const;
    /// Whether an AP's entry has a key.
    bool Overrides(std::size_t ap, const std::string& key) const;
    /// Makes a message about the scenario of one BSS, which begins with a key, name that key's
    /// place.
    std::string Locate(std::size_t ap, const std::string& message) const;
    /// Notes on the scenario's keys that no AP inherits.
    std::vector<std::string> ListUnused(const std::vector<std::string>& settings) const;

    /// One scenario that stands for the resolved ones of all BSSs. An entry keeps what it has
    /// overridden, and gets the defaults in which the BSSs differ.
    TwtJson Join(const std::vector<TwtJson>& bsss) const;

  private:
    /// Takes the keys that all BSSs must share out of the entries.
    void ShareKeys();

    TwtJson m_common;
    std::vector<TwtJson> m_entries;
};

} // namespace ns3

#endif /* TWT_AP_LIST_H */
