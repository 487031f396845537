// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DOWNLINK_H
#define TWT_DOWNLINK_H

#include "twt-ap-context.h"
#include "twt-ap-fem.h"

namespace ns3
{

/**
 * Holds the AP's frames for stations that sleep. A frame that comes up for a station that cannot
 * take it is lifted out of the MAC's queue, where it would expire and block others, and is put
 * back when the station is awake.
 */
class TwtDownlink
{
  public:
    /// Holds up to so many frames for each station. The context must outlive the downlink.
    TwtDownlink(TwtApContext& context, Ptr<WifiMac> mac, uint32_t limit);
    ~TwtDownlink();

    /// Whether there is data for a station, held or queued.
    bool HasData(uint32_t station) const;
    /// Looks again, after this event, at whether a station's frames can go.
    void Wake(uint32_t station);
    /// Does so for the stations whose frames did not all fit the queue.
    void TopUp();

  private:
    struct Frame
    {
        Ptr<WifiMpdu> mpdu;
        Time since;
    };

    struct Store
    {
        std::map<uint64_t, Frame> held;                             ///< by order of arrival
        std::map<const WifiMpdu*, std::pair<uint64_t, Frame>> lent; ///< back in the queue
        Time closedUntil;                                           ///< nothing more fits
        Time lastSent{Time::Min()};
        EventId event;
    };

    TwtApFem::Leave Admit(Ptr<const WifiMpdu> mpdu);
    /// Until when a frame's exchange may last; now if it must be held.
    Time GetWindow(uint32_t station, Ptr<const WifiMpdu> mpdu);
    void Hold(uint32_t station, Ptr<WifiMpdu> mpdu);
    void Drop(Ptr<WifiMpdu> mpdu);
    void CopyToSleepers(Ptr<const WifiMpdu> mpdu);
    void Deliver(uint32_t station);
    void ScheduleDelivery(uint32_t station);

    TwtApContext& m_context;
    Ptr<WifiMac> m_mac;
    Ptr<TwtApFem> m_fem;
    uint32_t m_limit;
    uint64_t m_serial{0};
    std::map<uint32_t, Store> m_stores;
    std::set<uint32_t> m_waiting; ///< for room in the queue
};

} // namespace ns3

#endif /* TWT_DOWNLINK_H */
