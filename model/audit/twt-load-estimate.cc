// SPDX-License-Identifier: GPL-2.0-only

#include "twt-load-estimate.h"

#include "ns3/twt-ru-layouts.h"

namespace ns3
{

TwtLoadEstimate::TwtLoadEstimate(const TwtProblem& problem, const TwtRunRecord& run)
    : m_problem(problem),
      m_run(run),
      m_blocks(problem.HasBlocks()),
      m_gains(TwtFixedChannel::FindMeans(*problem.channel, run.stations.size(), *problem.link)),
      m_needs(run.stations.size()),
      m_senders(run.stations.size())
{
    for (uint32_t i = 0; i < run.stations.size(); ++i)
    {
        const auto& flows = run.stations[i].flows;
        if (std::any_of(flows.begin(), flows.end(), [&](const TwtFlowRecord& flow) {
                return flow.offered > 0 && UsesRus(i, flow);
            }))
        {
            for (uint32_t other = 0; other < m_senders.size(); ++other)
            {
                m_senders[other] += Shares(other, i) ? 1 : 0;
            }
        }
    }
    for (uint32_t i = 0; i < run.stations.size(); ++i)
    {
        for (const TwtFlowRecord& flow : run.stations[i].flows)
        {
            m_needs[i] +=
                GetNeed(i, flow) / (UsesBlocks(i, flow) ? problem.link->GetLayout().count : 1);
        }
    }
}

bool
TwtLoadEstimate::UsesRus(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtStationRecord& record = m_run.stations[station];
    return record.periods && record.triggered && flow.direction == TwtDirection::UPLINK;
}

bool
TwtLoadEstimate::UsesBlocks(uint32_t station, const TwtFlowRecord& flow) const
{
    return m_blocks && UsesRus(station, flow);
}

double
TwtLoadEstimate::GetPower(uint32_t station, TwtDirection direction) const
{
    if (direction == TwtDirection::UPLINK)
    {
        return m_problem.GetRateModel(station).GetPowers().GetMaximum();
    }
    return m_problem.apPower > 0 ? m_problem.apPower : m_problem.link->GetPowers().GetMaximum();
}

bool
TwtLoadEstimate::Decodes(uint32_t station, uint32_t ru, double power, int mcs, uint32_t bytes) const
{
    const TwtRuLayouts& layouts = *m_problem.GetRateModel(station).GetRuLayouts();
    const std::vector<double> gains(m_problem.link->GetLayout().count, m_gains[station]);
    return power * layouts.GetGain(ru, gains.data()) >=
           layouts.GetRateModel(ru).GetThreshold(mcs, bytes);
}

double
TwtLoadEstimate::GetRate(uint32_t station, const TwtFlowRecord& flow, double gain) const
{
    const TwtLinkModel& link = m_problem.GetRateModel(station);
    const int maxMcs = m_problem.stations[station].GetDevice().maxMcs;
    const auto findFastest = [&](const TwtLinkModel& model, double airtime, double snr) {
        TwtRate fastest{0, 0, 0};
        for (const TwtRate& rate : model.GetRatesUpTo(maxMcs, flow.packetSize, airtime))
        {
            fastest = rate.snr <= snr ? rate : fastest;
        }
        return fastest;
    };
    const double power = GetPower(station, flow.direction);
    const TwtRuLayouts* layouts = link.GetRuLayouts();
    if (UsesBlocks(station, flow) || m_problem.link->GetRuLayouts() == nullptr)
    {
        return findFastest(link, m_problem.link->GetMaxAirtime(), power * gain).packets /
               m_problem.block.GetSeconds();
    }

    const TwtRuLayouts::Timing& timing = m_problem.link->GetRuLayouts()->GetTiming();
    const auto& periods = m_run.stations[station].periods;
    const double longest =
        periods && UsesRus(station, flow)
            ? std::min(timing.longest, periods->duration.GetSeconds() - timing.basic[1])
            : timing.longest;
    const std::vector<double> gains(link.GetLayout().count, gain);
    double best = 0;
    for (const TwtRuLayouts::Size& size : layouts->GetSizes())
    {
        const uint32_t ru = UsesRus(station, flow) ? size.rus.front() : 0;
        const TwtMcsLinkModel& model = layouts->GetRateModel(ru);
        if (const TwtRate rate =
                findFastest(model, longest, power * layouts->GetGain(ru, gains.data()));
            rate.packets > 0)
        {
            // Stations that send side by side each bring their own power.
            const std::size_t users =
                ru == 0 ? 1 : std::clamp<std::size_t>(m_senders[station], 1, size.rus.size());
            const double seconds =
                model.GetAirtime(flow.packetSize, rate.mcs, rate.packets) + timing.basic[1];
            best = std::max(best, static_cast<double>(users * rate.packets) / seconds);
        }
    }
    return best;
}

double
TwtLoadEstimate::GetNeed(uint32_t station, const TwtFlowRecord& flow) const
{
    const double rate = flow.offered > 0 ? GetRate(station, flow, m_gains[station]) : 0;
    return rate > 0 ? static_cast<double>(flow.offered) / flow.seconds / rate : 0;
}

double
TwtLoadEstimate::GetDutyCycle(uint32_t station) const
{
    const auto& periods = m_run.stations[station].periods;
    return periods && !m_run.stations[station].endsEarly
               ? periods->duration.GetSeconds() / periods->interval.GetSeconds()
               : 1;
}

bool
TwtLoadEstimate::Reaches(uint32_t station, const TwtFlowRecord& flow) const
{
    return GetRate(station, flow, m_gains[station]) > 0;
}

bool
TwtLoadEstimate::Fits(uint32_t station, const TwtFlowRecord& flow) const
{
    constexpr double perfect = 1e30;
    return GetRate(station, flow, perfect) > 0;
}

bool
TwtLoadEstimate::ReachesAtAnyLength(uint32_t station, const TwtFlowRecord& flow) const
{
    const TwtRuLayouts* layouts = m_problem.link->GetRuLayouts();
    return layouts == nullptr || Decodes(station,
                                         UsesRus(station, flow) ? layouts->Find(26, 0) : 0,
                                         GetPower(station, flow.direction),
                                         0,
                                         flow.packetSize);
}

bool
TwtLoadEstimate::HearsControlRate(uint32_t station, uint32_t rate) const
{
    constexpr double margin = 2; // 3 dB, since a frame at its threshold still fails now and then
    const int mcs = rate == 24 ? 3 : rate == 12 ? 1 : 0; // of the same modulation and coding
    return m_problem.link->GetRuLayouts() == nullptr ||
           Decodes(station, 0, GetPower(station, TwtDirection::DOWNLINK) / margin, mcs, 0);
}

bool
TwtLoadEstimate::Shares(uint32_t station, uint32_t other) const
{
    const auto& own = m_run.stations[station].periods;
    const auto& theirs = m_run.stations[other].periods;
    return !own || m_run.stations[station].endsEarly ||
           (theirs && theirs->interval == own->interval &&
            theirs->GetLastStart(own->offset) == own->offset);
}

double
TwtLoadEstimate::GetLoad(uint32_t station) const
{
    double need = 0;
    for (uint32_t i = 0; i < m_needs.size(); ++i)
    {
        need += Shares(station, i) ? m_needs[i] : 0;
    }
    return need / GetDutyCycle(station);
}

std::pair<uint32_t, int64_t>
TwtLoadEstimate::CountFlowsAndGrants(uint32_t station) const
{
    uint32_t flows = 0;
    for (uint32_t i = 0; i < m_needs.size(); ++i)
    {
        for (const TwtFlowRecord& flow : m_run.stations[i].flows)
        {
            flows += Shares(station, i) && UsesBlocks(i, flow) && flow.offered > 0 ? 1 : 0;
        }
    }
    return {flows,
            m_run.stations[station].periods.value().GetBlocks(m_problem.block) *
                m_problem.link->GetLayout().count};
}

double
TwtLoadEstimate::GetBlockLoad(uint32_t station) const
{
    double need = 0;
    for (const TwtFlowRecord& flow : m_run.stations[station].flows)
    {
        need += UsesBlocks(station, flow) ? GetNeed(station, flow) : 0;
    }
    return need / GetDutyCycle(station);
}

} // namespace ns3
