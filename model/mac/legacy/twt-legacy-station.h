// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_STATION_H
#define TWT_LEGACY_STATION_H

#include "../common/twt-null-exchange.h"
#include "../sta/twt-power-state-machine.h"

#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-power-save-mode.h"

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * Power save on a station without TWT. It tells its AP of its mode by the Power Management bit, and
 * fetches the frames that a TIM tells of. Its TwtPowerStateMachine lets it sleep whenever it has
 * nothing to send or to wait for.
 *
 * A poll is a QoS Null frame that asks for no Ack, since older releases have no PS-Poll.
 */
class TwtLegacyStation : public Object, private TwtFrameExchangeManager::LegacyListener
{
  public:
    static TypeId GetTypeId();

    /// How the station saves power.
    struct Settings
    {
        TwtPowerSaveMode mode;
        uint16_t listenInterval;         ///< it wakes for one beacon in so many
        std::optional<Time> idleTimeout; ///< in place of its device's
    };

    /// Takes charge of a link of a MAC that TwtMacHelper made, and aggregates itself to the MAC.
    void Attach(Ptr<WifiMac> mac, uint8_t linkId, const Settings& settings);

  private:
    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    Reception NotifyRx(const WifiMpdu& mpdu) override;
    void NotifyTx(const WifiPsdu& psdu) override;

    void NotifyAssociation(Mac48Address ap);
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    void ReceiveBeacon(const TwtManagementBody& beacon);
    /// Takes in a data or QoS Null frame for this station.
    void ReceiveData(const WifiMacHeader& header);
    /// Has the station wake for one beacon in so many.
    void Listen(uint16_t beacons);
    /// Whether it has a frame in its queues, or waits for Block Ack.
    bool HasFrames() const;
    /// Whether it must be awake for anything but a beacon.
    bool IsBusy() const;
    /// In dynamic power save, leaves power save until the idle timeout has passed anew.
    void NotifyTraffic();
    void NotifyIdle();
    /// Stays awake for the frames of a U-APSD service period, and asks again if none comes.
    void AwaitEosp();
    /// Looks again, after this event, at whether to send a frame or sleep.
    void ScheduleUpdate();

    Settings m_settings{};
    Ptr<StaWifiMac> m_mac;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    std::optional<TwtPowerStateMachine> m_power;
    std::optional<TwtNullExchange> m_exchange;
    std::set<uint8_t> m_tids; ///< that it has sent with
    bool m_announces{false};  ///< a Null frame is to tell the AP of its mode
    bool m_fetches{false};    ///< it is to poll, or to start a service period
    Time m_groupWait;         ///< until which it waits for a group-addressed frame
    Time m_dataWait;          ///< in dynamic power save, until when it awaits the AP's next frame
    EventId m_idleTimer;      ///< runs while it is out of dynamic power save
    EventId m_eospTimer;      ///< runs during a U-APSD service period
    EventId m_update;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_STATION_H */
