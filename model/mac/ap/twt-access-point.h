// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ACCESS_POINT_H
#define TWT_ACCESS_POINT_H

#include "twt-downlink.h"
#include "twt-enroller.h"
#include "twt-trigger-sender.h"

namespace ns3
{

/// A TWT AP at work: it connects the MAC's frames to the parts that act on them.
class TwtAccessPoint
{
  public:
    /**
     * @param context complete but for its callbacks, and must outlive this
     * @param mac the AP's
     * @param holdLimit the most frames to hold for a sleeping station
     * @param onChange told when the agreement of a station has changed
     */
    TwtAccessPoint(TwtApContext& context,
                   Ptr<WifiMac> mac,
                   uint32_t holdLimit,
                   TwtEnroller::ChangeCallback onChange);

    /// Takes in the profile of a station that is new, or whose profile has changed.
    void Declare(uint32_t station);

    TwtEnroller& GetEnroller()
    {
        return m_enroller;
    }

  private:
    TwtElement MakeAnnouncement() const;
    void Hear(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi);
    uint32_t CountTids(uint32_t station) const;

    TwtApContext& m_context;
    Ptr<WifiMac> m_mac;
    Ptr<TwtTriggerSender> m_sender;
    TwtDownlink m_downlink;
    TwtEnroller m_enroller;
};

} // namespace ns3

#endif /* TWT_ACCESS_POINT_H */
