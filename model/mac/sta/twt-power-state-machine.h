// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_STATE_MACHINE_H
#define TWT_POWER_STATE_MACHINE_H

#include "../common/twt-power-mode.h"
#include "twt-sleep-controller.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/**
 * Decides when a station's radio on one link is awake. The mode gives the standing reasons:
 *
 * - ACTIVE: always. A station starts here, and returns when its last agreement ends.
 * - POWER_SAVE: for beacons. It enters this mode by EnterPowerSave().
 * - TWT: for beacons and for service periods. It enters this mode with its first agreement.
 *
 * In any mode, the radio also stays awake while another part of the station has a reason for that.
 */
class TwtPowerStateMachine : private TwtPowerStateSource
{
  public:
    /// How the station sleeps; see TwtDozeSchedule for all but the last.
    struct Parameters
    {
        Time wakeLead;
        Time beaconTimeout;
        uint32_t maxMissedBeacons;
        uint32_t listenInterval;
        bool skipSignals; ///< the PHY is spared the signals that it would sleep through
    };

    /// Says why the radio must be awake now, and until when to rely on that; or nothing.
    using WakeReason = std::function<std::optional<TwtDozeSchedule::PowerState>()>;

    explicit TwtPowerStateMachine(Ptr<TwtStaFrameExchangeManager> feManager);

    void Configure(const Parameters& parameters);
    void AddWakeReason(WakeReason reason);
    /**
     * Lets the station skip periods of announced groups. The function gives the earliest start that
     * it has a packet for: Time::Max() if it has none, and Time::Min() if it is not to skip any.
     */
    void SetSkipping(std::function<Time()> getEarliestStart);
    /// Lets it sleep through periods of announced individual agreements.
    void SetAttendance(TwtDozeSchedule::Attendance attendance);

    /// While the function gives a state, that stands for the service periods.
    void SetPeriodSource(WakeReason source);

    TwtPowerMode GetMode() const;
    void EnterPowerSave();
    void SetAgreements(const std::vector<TwtAgreement>& agreements);
    /// Takes the AP's time from a beacon.
    void ReceiveBeacon(const TwtManagementBody& beacon);
    /// The AP has ended the present service period.
    void EndPeriod();
    /// Brings the radio to the state that is due. Call it when any reason may have changed.
    void Update();

  private:
    TwtDozeSchedule::PowerState GetPowerState() const override;
    bool IsTriggered() const override;
    bool WakesAtAnyTime() const override;
    std::optional<TwtDozeSchedule::PowerState> FindWakeReason() const;

    TwtPowerMode m_mode{TwtPowerMode::ACTIVE};
    std::vector<TwtAgreement> m_agreements;
    std::vector<WakeReason> m_reasons;
    WakeReason m_periodSource;
    uint32_t m_listenInterval{1};
    std::function<Time()> m_getEarliestStart;
    TwtDozeSchedule::Attendance m_attendance;
    Ptr<TwtDeviceModel> m_device;
    TwtDozeSchedule m_schedule;
    TwtSleepController m_sleep;
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_STATE_MACHINE_H */
