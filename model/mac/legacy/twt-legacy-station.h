// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_STATION_H
#define TWT_LEGACY_STATION_H

#include "../sta/twt-power-state-machine.h"

#include "ns3/sta-wifi-mac.h"

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * Polls for the frames that an AP holds for a station in legacy power save, where ns-3 has none. A
 * poll is a QoS Null frame. The station's TwtPowerStateMachine lets it sleep whenever it has no
 * frame to send or to fetch.
 */
class TwtLegacyStation : public Object, private TwtFrameExchangeManager::LegacyListener
{
  public:
    static TypeId GetTypeId();

    /**
     * Takes charge of a link of a MAC that TwtMacHelper made, and aggregates itself to the MAC.
     *
     * @param mac the station's
     * @param linkId the link
     * @param listenInterval the station wakes for one beacon in so many
     * @param countFrames how many frames the AP holds for it. This stands for the TIM and for More
     * Data.
     */
    void Attach(Ptr<WifiMac> mac,
                uint8_t linkId,
                uint16_t listenInterval,
                std::function<std::size_t()> countFrames);

  private:
    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    bool NotifyRx(const WifiMpdu& mpdu) override;
    /// Whether the station has a frame to send or to fetch.
    bool IsBusy() const;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Ends a poll that has had no answer, unless one is arriving.
    void TimeOut();
    void EndPoll(bool answered);
    /// Looks again, after this event, at whether to poll or sleep.
    void ScheduleUpdate();

    Ptr<StaWifiMac> m_mac;
    std::function<std::size_t()> m_countFrames;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    std::optional<TwtPowerStateMachine> m_power;
    std::set<uint8_t> m_tids; ///< that it has sent with
    bool m_polls{false};      ///< it knows that its AP holds frames
    uint32_t m_failures{0};   ///< of polls in a row
    EventId m_timeout;
    EventId m_update;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_STATION_H */
