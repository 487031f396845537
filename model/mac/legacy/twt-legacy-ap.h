// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_AP_H
#define TWT_LEGACY_AP_H

#include "../common/twt-frame-exchange-manager.h"

#include "ns3/twt-flow-stats.h"

#include <deque>

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * The AP's half of a stand-in for legacy power save. It holds the data for its stations, and
 * answers each poll with one frame. A group-addressed frame is held as a copy for each.
 */
class TwtLegacyAp : public Object, private TwtFrameExchangeManager::LegacyListener
{
  public:
    static TypeId GetTypeId();

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);
    /// Holds a station's data from now on.
    void AddStation(Mac48Address address);
    /// The frames that are held for a station. Stations read this in place of the TIM and More
    /// Data.
    std::size_t CountFrames(Mac48Address station) const;

  private:
    struct Frame
    {
        Ptr<const Packet> packet;
        WifiMacHeader header;
        Time expiry;
    };

    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    bool NotifyRx(const WifiMpdu& mpdu) override;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Takes the frames that are held out of the MAC's queues.
    void Collect();
    void Hold(const Frame& frame, uint32_t limit);
    void Expire(Mac48Address station);
    void Respond(Mac48Address station);

    Ptr<WifiMac> m_mac;
    Ptr<TwtFrameExchangeManager> m_feManager;
    std::map<Mac48Address, std::deque<Frame>> m_held; ///< higher access categories first
    std::size_t m_count{0};                           ///< of those frames
    std::vector<Ptr<const WifiMpdu>> m_uncollected;
    Mac48Address m_receiver; ///< of the last response
    uint64_t m_sent{0};      ///< the UID of its packet
    Time m_ackDue;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_AP_H */
