// SPDX-License-Identifier: GPL-2.0-only

#include "twt-battery-notes.h"

#include "../../model/audit/twt-findings.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

/// A packet may need a waking for itself, one for a beacon and one for its answer, but no more.
constexpr double WAKES_PER_PACKET = 4;
/// From this share of the energy on, the wakings for nothing at least halve the battery life.
constexpr double IDLE_SHARE = 0.67;

std::string
FormatRate(double perSecond)
{
    std::ostringstream text;
    text.precision(2);
    perSecond < 100 ? text << perSecond : text << std::lround(perSecond);
    return text.str();
}

} // namespace

std::vector<std::string>
TwtAuditBatteries(const TwtResults& results)
{
    TwtProblem names;
    for (const TwtStationResult& station : results.stations)
    {
        names.stations.push_back(station.profile);
    }
    TwtFindings findings(names);
    for (uint32_t i = 0; i < results.stations.size(); ++i)
    {
        const TwtStationResult& station = results.stations[i];
        if (!results.GetBatteryDays(station))
        {
            continue;
        }
        const TwtEnergyByState energy = results.GetEnergyByState(station);
        const double idle =
            (energy.waking + energy.listening + energy.receiving) / energy.GetTotal();
        const double wakes = results.GetWakeRate(station);
        const double packets =
            static_cast<double>(station.stats.flow.generated) / results.duration.GetSeconds();
        if (station.profile.GetDevice().sleepCurrent == TwtDeviceProfile::Ideal().sleepCurrent)
        {
            findings.Add("ideal",
                         i,
                         0,
                         "has the battery life of ns-3's default radio, which draws far more than "
                         "real ones; name a device");
        }
        else if (idle > IDLE_SHARE && packets > 0 && wakes > WAKES_PER_PACKET * packets)
        {
            findings.Add("wakes",
                         i,
                         idle,
                         TwtJoin("wakes ",
                                 FormatRate(wakes),
                                 " times a second for ",
                                 FormatRate(packets),
                                 " packets a second, which takes ",
                                 TwtFormatShare(idle),
                                 " of its battery; raise its listen interval, and its latency or "
                                 "the interval of its periods"));
        }
    }
    return findings.GetNotes();
}

} // namespace ns3
