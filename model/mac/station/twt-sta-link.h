// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_LINK_H
#define TWT_STA_LINK_H

#include "../sta/twt-attendance.h"
#include "../sta/twt-early-termination.h"
#include "../sta/twt-power-state-machine.h"
#include "twt-station-setup.h"

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/**
 * TWT on one link of a station. It owns the power state there, and holds the
 * station's data to its service periods.
 */
class TwtStaLink : private TwtStaListener
{
  public:
    /// Told of what happens on the link.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// Its AP's beacon has come, and the MAC will leave that AP at a time unless it hears
        /// another.
        virtual void NotifyBeacon(Time loss) = 0;
        /// Whether the station skips periods of an AP's announced groups when it has nothing to
        /// send.
        virtual bool SkipsPeriods(Mac48Address ap) const = 0;
    };

    /// The references must outlive the link.
    TwtStaLink(const TwtStaSettings& settings,
               Ptr<TwtStaFrameExchangeManager> feManager,
               TwtDeadlineQueue& queue,
               TwtStationSetup& setup,
               Listener& listener);
    ~TwtStaLink() override;

    /// Applies the settings. The MAC leaves its AP after so many missed beacons, beside the
    /// skipped.
    void Configure(uint32_t maxMissedBeacons);

    /// Follows the station's agreements, on all links. The flag is set if a TWT Setup frame has
    /// changed them.
    void SetAgreements(const std::vector<TwtAgreement>& all, bool bySetup);
    /// See Listener::NotifyBeacon().
    void SetBeaconLoss(Time loss);
    /// Brings the radio to the state that is due.
    void Update();
    /// Whether this is the link of a manager, and it dozes; see TwtLinkUse.
    bool Dozes(const TwtStaFrameExchangeManager& link) const;

    /// A frame has entered one of the station's queues.
    void NotifyEnqueue(const WifiMpdu& mpdu);
    /// The queues have begun, or ceased, to hold data.
    void NotifyBacklog(bool holds);
    void NotifyApLost();
    /// Whether its agreements are ones whose periods it ends by itself.
    bool EndsPeriodsEarly() const;

  private:
    // From the frame exchange manager
    void ReceiveBeacon(Ptr<const WifiMpdu> beacon) override;
    bool NotifyTrigger(Time end) override;
    void NotifyPeriodEnd(bool all) override;
    bool IsOwnRestrictedPeriod(Time time) const override;
    bool HasManagementFrame(AcIndex ac) const override;
    void NotifyMoreData(bool more) override;
    void NotifyDownlinkState(std::optional<bool> more) override;
    void NotifyAwake() override;
    void NotifyMediumBusy(const WifiMacHeader& header) override;
    void NotifyAccess() override;

    bool SkipsPeriods() const;
    const TwtDeviceProfile& GetDevice() const;
    /// The earliest time at which a radio that begins to wake now could be up.
    Time GetReadyTime() const;
    /// Does what the periods that are under way need, and comes back for the next.
    void StartPeriod();
    /// Lets data contend at once if it could not wait for the first period of new terms.
    void BridgeGap();
    /// Looks again, after this event, at whether to sleep.
    void ScheduleUpdate();

    const TwtStaSettings& m_settings;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    TwtDeadlineQueue& m_queue;
    Listener& m_listener;
    TwtStationSetup& m_setup;
    std::vector<TwtAgreement> m_agreements; ///< for this link
    bool m_dozes{false};
    TwtPowerStateMachine m_power;
    TwtEarlyTermination m_termination;
    Time m_earliestStart{Time::Max()}; ///< of a period for which the queued data wakes the station
    uint32_t m_beaconsToLoss{0};       ///< that the MAC may miss in a row, those skipped included
    Time m_beaconLoss{Time::Max()};    ///< when the MAC will leave its AP unless it hears a beacon
    TwtAttendance m_attendance;
    Time m_gapEnd; ///< the first start of new terms, if that is over an interval after the change
    std::optional<Time> m_bridgeEnd; ///< until which its data contends outside its periods
    EventId m_dropEvent;
    EventId m_periodEvent;
    EventId m_backlogEvent;
};

/// @}

} // namespace ns3

#endif /* TWT_STA_LINK_H */
