// SPDX-License-Identifier: GPL-2.0-only

#include "twt-flow-load.h"

#include "../schedule/twt-latency.h"

#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/twt-unknown-traffic.h"

#include <utility>

namespace ns3
{

namespace
{

/// An access takes AIFS (37 us), the mean backoff (68), a preamble (50), SIFS and a BlockAck (48).
constexpr double ACCESS_SECONDS = 203e-6;
/// An SU PPDU's symbols last 13.6 us, where those of the rate models' TB PPDUs last 14.4.
constexpr double SYMBOL_RATIO = 13.6 / 14.4;
/// Bursts gain nothing by waiting once they fill the longest PPDU.
constexpr double LONGEST_PPDU_SECONDS = 5.484e-3;
/// The mean of so many video frames is within 3% of the true one.
constexpr int MEASURED_BURSTS = 2000;

/// The seconds that a byte takes on the whole channel, at the fastest MCS that an SNR allows.
double
GetByteTime(const TwtMcsLinkModel& rates, double snr, int maxMcs)
{
    constexpr double bytes = 1e6; // so many that whole symbols do not matter
    int mcs = std::min(maxMcs, rates.GetMaxMcs());
    while (mcs > 0 && !rates.IsConstantRate() &&
           rates.GetThreshold(mcs, TwtUnknownTraffic::PACKET_SIZE) > snr)
    {
        --mcs;
    }
    return rates.GetPsduAirtime(bytes, mcs) / bytes * SYMBOL_RATIO;
}

} // namespace

Time
TwtFlowLoad::GetBurstAirtime() const
{
    return Seconds((bursts > 0 ? share / bursts : 0) + overhead);
}

Time
TwtFlowLoad::GetLongestInterval() const
{
    const Time longest = Max(TwtLatency::GetLongestInterval(latency, GetBurstAirtime()), Time());
    const bool fills = share * longest.GetSeconds() > LONGEST_PPDU_SECONDS;
    return fills ? Seconds(LONGEST_PPDU_SECONDS / share) : longest;
}

double
TwtFlowLoad::GetOverheadShare() const
{
    return bursts > 0 ? overhead / std::max(1 / bursts, GetLongestInterval().GetSeconds()) : 0;
}

TwtLoadCalculator::Rates
TwtLoadCalculator::Measure(const TwtTraffic& flow)
{
    Rates sums;
    TwtTrafficCursor cursor;
    double seconds = 0;
    for (auto burst = flow.Next(cursor); burst && sums.bursts < MEASURED_BURSTS && seconds < 1e6;
         burst = flow.Next(cursor))
    {
        const double time = static_cast<double>(burst->timeNs) * 1e-9;
        sums.bursts += time > seconds || sums.bursts == 0 ? 1 : 0;
        sums.bytes += 1.0 * burst->packets *
                      TwtMcsLinkModel::GetSubframeBytes(
                          burst->packetSize > 0 ? burst->packetSize : flow.GetPacketSize());
        seconds = time;
    }
    seconds = flow.GetPeriod().IsZero() ? seconds : sums.bursts * flow.GetPeriod().GetSeconds();
    return seconds > 0 ? Rates{sums.bursts / seconds, sums.bytes / seconds} : Rates();
}

std::vector<TwtLoadCalculator::Station>
TwtLoadCalculator::Calculate(const TwtProblem& problem)
{
    std::vector<Station> loads(problem.stations.size());
    const std::vector<double> means =
        TwtFixedChannel::FindMeans(*problem.channel, loads.size(), *problem.link);
    auto known = std::exchange(m_rates, {});
    for (uint32_t i = 0; i < loads.size(); ++i)
    {
        const TwtStationProfile& station = problem.stations[i];
        const TwtRuLayouts& layouts = *problem.GetRateModel(i).GetRuLayouts();
        const TwtMcsLinkModel& model = layouts.GetRateModel(0);
        const std::vector<double> gains(problem.link->GetLayout().count, means[i]);
        const double gain = layouts.GetGain(0, gains.data());
        const double uplinkPower =
            model.GetPowers().GetMaximum() / station.GetDevice().GetPowerMargin();
        loads[i].uplink.byteTime =
            GetByteTime(model, uplinkPower * gain, station.GetDevice().maxMcs);
        constexpr int likeTriggers = 3; // the MCS with the modulation and coding of 24 Mb/s
        loads[i].uplink.inReach =
            model.GetThreshold(std::min(likeTriggers, model.GetMcsCount() - 1),
                               TwtUnknownTraffic::PACKET_SIZE) <= uplinkPower * gain;
        for (const auto& flow : station.GetFlows())
        {
            if (TwtUnknownTraffic::Is(flow) || flow->GetBacklog() > 0)
            {
                continue;
            }
            if (known.count(flow) == 0)
            {
                known[flow] = Measure(*flow);
            }
            const Rates rates = m_rates[flow] = known[flow];
            if (rates.bursts == 0)
            {
                continue;
            }
            const bool uplink = flow->GetDirection() == TwtDirection::UPLINK;
            const double power = uplink ? uplinkPower : problem.GetDownlinkPower(i);
            TwtFlowLoad& load = uplink ? loads[i].uplink : loads[i].downlink;
            const bool alone = load.bursts == 0;
            load.latency = Min(load.latency, flow->GetDeadline());
            load.period = alone ? flow->GetPeriod() : Time();
            load.equalBursts = alone && flow->GetBurstPackets() > 0;
            load.bursts += rates.bursts;
            load.share +=
                rates.bytes * GetByteTime(model, power * gain, station.GetDevice().maxMcs);
            load.overhead = ACCESS_SECONDS;
        }
    }
    return loads;
}

} // namespace ns3
