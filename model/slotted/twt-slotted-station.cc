// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-station.h"

namespace ns3
{

TwtSlottedStation::TwtSlottedStation(const TwtSlottedRun::Setup& setup,
                                     uint32_t station,
                                     int64_t tickNs,
                                     bool beacons)
    : tickNs(tickNs),
      uplink(setup, station, TwtDirection::UPLINK, tickNs),
      downlink(setup, station, TwtDirection::DOWNLINK, tickNs),
      sleep(setup.problem.stations[station].GetDevice(),
            beacons ? setup.problem.GetListenInterval(station) : 0,
            setup.problem.beaconInterval.GetSeconds())
{
}

TwtRadioUse
TwtSlottedStation::GetRadio(const TwtSleepAccount::Totals& totals) const
{
    TwtRadioUse use = radio;
    use.asleep = totals.asleep;
    use.waking = totals.waking;
    use.wakes = totals.wakes;
    return use;
}

TwtStationStats
TwtSlottedStation::Finish(int64_t endNs, const TwtSleepAccount::Totals& totals)
{
    TwtStationStats stats{{}, GetRadio(totals)};
    stats.agreed = static_cast<double>(endNs) * 1e-9;

    uplink.Finish(endNs, stats.flows);
    downlink.Finish(endNs, stats.flows);
    for (const TwtFlowStats& flow : stats.flows)
    {
        stats.flow.Merge(flow);
    }
    return stats;
}

} // namespace ns3
