// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OVERRIDES_H
#define TWT_OVERRIDES_H

#include "ns3/object.h"

#include <optional>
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

    /// ns-3 aggregates so much by default, and so a limit from here on was not meant to bind.
    static constexpr uint32_t STOCK_AMPDU_BYTES = 65535;

    /// An integer attribute of an object, unless it has the value that ns-3 was built with.
    static std::optional<uint64_t> FindChosenValue(Ptr<Object> object, const std::string& name);
    /// Notes what TWT is about to override in a station's powers and its Block Ack window.
    static void ReadRadio(Ptr<WifiMac> mac);
    /// The same for an AP.
    static void ReadAp(Ptr<WifiMac> mac);
    /// Lifts the FragmentationThreshold of a device, and notes that if the user had lowered it.
    static void EndFragmentation(Ptr<WifiMac> mac);
    /// Notes on the settings of an AP that its triggered service periods do not heed.
    static std::vector<std::string> ListForPeriods(Ptr<WifiMac> ap);
    /// Notes an override, in words that follow the name of the MAC's device.
    static void Add(Ptr<WifiMac> mac, const std::string& text);
    /// Notes one just once, or takes it back.
    static void Set(Ptr<WifiMac> mac, const std::string& text, bool applies);
    /// Those that have been noted.
    static std::vector<std::string> List(Ptr<WifiMac> mac);

  private:
    static Ptr<TwtOverrides> Get(Ptr<WifiMac> mac);

    std::vector<std::string> m_texts;
};

/// @}

} // namespace ns3

#endif /* TWT_OVERRIDES_H */
