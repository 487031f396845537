// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OVERRIDES_H
#define TWT_OVERRIDES_H

#include "ns3/object.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

class WifiMac;

/// The settings of a MAC that its user had changed from ns-3's defaults, and TWT has overridden.
class TwtOverrides : public Object
{
  public:
    static TypeId GetTypeId();

    /// Notes what TWT is about to override in a station's queues, which are to hold so many
    /// packets.
    static void ReadQueues(Ptr<WifiMac> mac, uint32_t buffer);
    /// The same for its powers and its Block Ack window, unless another AP has overridden them.
    static void ReadRadio(Ptr<WifiMac> mac);
    /// The same for an AP.
    static void ReadAp(Ptr<WifiMac> mac);
    /// Gives a station back the A-MPDU sizes that ReadQueues() found, or lifts them for grants.
    static void UpdateAmpduSizes(Ptr<WifiMac> mac, bool triggered);
    /// Notes on the settings of an AP that its triggered service periods do not heed.
    static std::vector<std::string> ListForPeriods(Ptr<WifiMac> ap);
    /// Notes an override, in words that follow the name of the MAC's device.
    static void Add(Ptr<WifiMac> mac, const std::string& text);
    /// Those that have been noted.
    static std::vector<std::string> List(Ptr<WifiMac> mac);

  private:
    static Ptr<TwtOverrides> Get(Ptr<WifiMac> mac);

    std::vector<std::string> m_texts;
    bool m_radioRead{false};
    std::map<std::string, uint64_t> m_ampduSizes; ///< the user's small ones, by attribute
    bool m_ampduSizesHold{false};                 ///< they have been given back
    bool m_wasTriggered{false};                   ///< an agreement has been trigger-enabled
};

/// @}

} // namespace ns3

#endif /* TWT_OVERRIDES_H */
