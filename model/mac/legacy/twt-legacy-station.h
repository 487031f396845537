// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_STATION_H
#define TWT_LEGACY_STATION_H

#include "../sta/twt-sleep-controller.h"
#include "twt-legacy-ap.h"

#include "ns3/sta-wifi-mac.h"

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * The station's half of a stand-in for legacy power save. It sleeps whenever it has nothing to
 * send, wakes for beacons, and polls for each frame that its AP holds. A poll is a QoS Null frame.
 */
class TwtLegacyStation : public Object,
                         private TwtFrameExchangeManager::LegacyListener,
                         private TwtPowerStateSource
{
  public:
    static TypeId GetTypeId();

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac, Ptr<TwtLegacyAp> ap, uint16_t listenInterval);

  private:
    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    bool NotifyRx(const WifiMpdu& mpdu) override;
    TwtDozeSchedule::PowerState GetPowerState() const override;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Ends a poll that has had no answer, unless one is arriving.
    void TimeOut();
    void EndPoll(bool answered);
    /// Looks again, after this event, at whether to poll or sleep.
    void ScheduleUpdate();

    Ptr<StaWifiMac> m_mac;
    Ptr<TwtLegacyAp> m_ap;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    std::optional<TwtDozeSchedule> m_schedule;
    std::unique_ptr<TwtSleepController> m_sleep;
    std::set<uint8_t> m_tids; ///< that it has sent with
    bool m_polls{false};      ///< it knows that its AP holds frames
    uint32_t m_failures{0};   ///< of polls in a row
    EventId m_timeout;
    EventId m_update;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_STATION_H */
