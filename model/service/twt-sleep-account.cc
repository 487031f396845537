// SPDX-License-Identifier: GPL-2.0-only

#include "twt-sleep-account.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// The share of the gap between beacons that has passed at the start. On the air it is arbitrary.
/// The golden section is far from every simple fraction, so beacons line up with no group's
/// periods, which would hide the cost of waking for them.
constexpr double BEACON_PHASE = 0.382;

} // namespace

TwtSleepAccount::TwtSleepAccount(const TwtDeviceProfile& device,
                                 uint16_t listenInterval,
                                 double beaconInterval)
    : m_wakeTime(device.wakeTime.GetSeconds()),
      m_shortestSleep(device.GetShortestSleep().GetSeconds()),
      m_drift(device.drift),
      m_endsEarly(!device.wholePeriod),
      m_beaconInterval(beaconInterval),
      m_beaconGap(listenInterval > 0 ? listenInterval * beaconInterval : HUGE_VAL),
      // A station that wakes more than an interval early hears an earlier beacon.
      m_beaconLead(std::fmod(device.drift * listenInterval * beaconInterval +
                                 device.twtBeaconLead.GetSeconds(),
                             beaconInterval)),
      m_lastBeacon(listenInterval > 0 ? -BEACON_PHASE * m_beaconGap : 0)
{
}

void
TwtSleepAccount::SetBeaconPhase(double phase)
{
    m_lastBeacon = std::isfinite(m_beaconGap) ? -phase * m_beaconGap : 0;
}

bool
TwtSleepAccount::EndsEarly() const
{
    return m_endsEarly;
}

double
TwtSleepAccount::GetLastBeacon(double time) const
{
    return m_lastBeacon + std::floor((time - m_lastBeacon) / m_beaconGap) * m_beaconGap;
}

void
TwtSleepAccount::NotifyAwake(double start, double end, bool byFrame)
{
    ReceiveBeacons(start);
    if (const double lead = m_drift * (start - m_lastBeacon);
        lead > m_beaconInterval && std::isfinite(m_beaconGap))
    {
        // The station wakes so early that it hears a beacon, sets its clock, and sleeps again.
        m_lastBeacon = start - lead + m_beaconInterval / 2;
        Add(start - lead, m_lastBeacon + BEACON_TIME);
    }
    Add(start - m_drift * (start - m_lastBeacon),
        end + (byFrame ? 0 : m_drift * (end - m_lastBeacon)));
}

void
TwtSleepAccount::ReceiveBeacons(double until)
{
    while (m_lastBeacon + m_beaconGap < until)
    {
        m_lastBeacon += m_beaconGap;
        Add(m_lastBeacon - m_beaconLead, m_lastBeacon + BEACON_TIME);
    }
}

void
TwtSleepAccount::Add(double start, double end)
{
    if (const double gap = start - m_upUntil; gap > m_shortestSleep + 1e-9)
    {
        m_totals.asleep += gap - m_wakeTime;
        m_totals.waking += m_wakeTime;
        ++m_totals.wakes;
    }
    m_upUntil = std::max(m_upUntil, end);
}

TwtSleepAccount::Totals
TwtSleepAccount::Finish(double end)
{
    ReceiveBeacons(end);
    m_totals.asleep += std::max(end - m_upUntil, 0.0);
    m_upUntil = end;
    return m_totals;
}

} // namespace ns3
