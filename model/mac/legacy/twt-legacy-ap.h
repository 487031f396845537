// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_AP_H
#define TWT_LEGACY_AP_H

#include "../ap/twt-ap-frame-exchange-manager.h"

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * Answers the polls of stations in legacy power save, where ns-3 has none. Their data waits in the
 * AP's TwtPowerSaveBuffer, and each poll gets one frame. A group-addressed frame is held as a copy
 * for each station.
 */
class TwtLegacyAp : public Object, private TwtFrameExchangeManager::LegacyListener
{
  public:
    static TypeId GetTypeId();

    /// Takes charge of a link of a MAC that TwtMacHelper made, and aggregates itself to the MAC.
    void Attach(Ptr<WifiMac> mac, uint8_t linkId);
    /// Puts a station in power save.
    void AddStation(Mac48Address address);
    /// The frames that are held for a station, which the TIM and More Data would tell it of.
    std::size_t CountFrames(Mac48Address station) const;

  private:
    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    bool NotifyRx(const WifiMpdu& mpdu) override;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Takes the frames that are held out of the MAC's queues.
    void Collect();
    /// Holds a copy of a frame for a station, within the limits of the queue that it came in.
    void Hold(const WifiMpdu& mpdu, Mac48Address station);
    void Expire(Mac48Address station);
    void Respond(Mac48Address station);
    /// Removes the frame of the last response, now that it has been acknowledged.
    void NotifyAck();
    TwtPowerSaveBuffer::DropListener MakeDropListener();

    Ptr<TwtApFrameExchangeManager> m_feManager;
    Ptr<TwtPowerSaveBuffer> m_buffer;
    std::set<Mac48Address> m_stations;
    std::vector<Ptr<const WifiMpdu>> m_uncollected;
    Ptr<WifiMpdu> m_sent; ///< in the last response
    Time m_ackDue;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_AP_H */
