// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLEEP_ACCOUNT_H
#define TWT_SLEEP_ACCOUNT_H

#include "ns3/twt-device-profile.h"

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * Works out how a radio sleeps, from the spans in which it must be up, for an engine that has no
 * PHY. Times are in seconds.
 */
class TwtSleepAccount
{
  public:
    /// The default beacon interval of ns-3, in seconds.
    static constexpr double BEACON_INTERVAL = 0.1024;
    /// The airtime that a beacon with a few groups takes at 6 Mb/s.
    static constexpr double BEACON_TIME = 350e-6;

    /// The totals of a run.
    struct Totals
    {
        double asleep{0};
        double waking{0};
        uint64_t wakes{0};
    };

    /// The station wakes for one beacon in every `listenInterval`; with 0, for none.
    TwtSleepAccount(const TwtDeviceProfile& device,
                    uint16_t listenInterval,
                    double beaconInterval = BEACON_INTERVAL);

    /// Sets the share of the gap between its beacons that has passed at the start, before any span.
    void SetBeaconPhase(double phase);

    /// Whether the radio sleeps as soon as a frame has ended its period.
    bool EndsEarly() const;
    /// The last beacon, before a time, that the station wakes for.
    double GetLastBeacon(double time) const;

    /**
     * Adds a span, after those so far.
     *
     * @param start when it begins
     * @param end when it ends
     * @param byFrame whether a frame ends it, so that the station need not go by its own clock
     */
    void NotifyAwake(double start, double end, bool byFrame);
    /// Ends the run at a time.
    Totals Finish(double end);

  private:
    void ReceiveBeacons(double until);
    void Add(double start, double end);

    double m_wakeTime;
    double m_shortestSleep;
    double m_drift;
    bool m_endsEarly;
    double m_beaconInterval;
    double m_beaconGap;
    double m_beaconLead; ///< how long the radio listens ahead of a beacon
    double m_lastBeacon;
    double m_upUntil{0};
    Totals m_totals;
};

/// @}

} // namespace ns3

#endif /* TWT_SLEEP_ACCOUNT_H */
