// SPDX-License-Identifier: GPL-2.0-only

#include "twt-individual-run.h"

#include "ns3/twt-ru-layouts.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

namespace
{

/// After SIFS, AC_BE waits for 3 slots of 9 us and a mean backoff of 7.5.
constexpr double BEST_EFFORT_WAIT = 10.5 * 9e-6;
/// A symbol with the guard interval of 0.8 us, against one of a TB PPDU with 1.6 us.
constexpr double SU_SYMBOL_RATIO = 13.6 / 14.4;
/// A QoS Null frame at 6 Mb/s.
constexpr double ANNOUNCEMENT_TIME = 64e-6;

double
GetSeconds(int64_t ns)
{
    return static_cast<double>(ns) * 1e-9;
}

} // namespace

TwtIndividualRun::TwtIndividualRun(const TwtSlottedRun::Setup& setup,
                                   const std::vector<TwtAgreement>& agreements)
    : m_problem(setup.problem),
      m_number(setup.members.front()),
      m_device(m_problem.stations[m_number].GetDevice()),
      m_noticeNs(m_device.wakeTime.GetNanoSeconds() + TwtSkipRule::LEAD_NS),
      m_blockNs(m_problem.block.GetNanoSeconds()),
      m_fades(setup.draws.channel),
      m_endNs(setup.endNs),
      m_own(setup.stations != nullptr
                ? nullptr
                : std::make_unique<TwtSlottedStation>(setup, m_number, TICK_NS, true)),
      m_station(m_own ? *m_own : setup.stations->at(m_number))
{
    for (const TwtAgreement& agreement : agreements)
    {
        TwtSlottedRun::Setup own = setup;
        own.group = agreement.periods;
        own.owner = &m_station;
        m_agreements.push_back(
            {own.group.offset.GetNanoSeconds(),
             own.group.interval.GetNanoSeconds(),
             own.group.duration.GetNanoSeconds(),
             agreement.announced,
             agreement.trigger ? std::make_unique<TwtSlottedRun>(own) : nullptr});
    }
}

std::size_t
TwtIndividualRun::FindNext() const
{
    return std::min_element(
               m_agreements.begin(),
               m_agreements.end(),
               [](const Agreement& a, const Agreement& b) { return a.startNs < b.startNs; }) -
           m_agreements.begin();
}

int64_t
TwtIndividualRun::GetTimeNs() const
{
    const int64_t startNs = m_agreements[FindNext()].startNs;
    return startNs < m_endNs ? startNs : INT64_MAX;
}

std::optional<int64_t>
TwtIndividualRun::FindAttendance(const Agreement& agreement)
{
    const int64_t startNs = agreement.startNs;
    if (!agreement.announced || m_device.wholePeriod || m_moreData)
    {
        return startNs;
    }
    const int64_t cutoffNs = std::max<int64_t>(startNs - m_noticeNs, 0);
    if (const int64_t beaconNs =
            TwtToNanoSeconds(m_station.sleep.GetLastBeacon(GetSeconds(cutoffNs)));
        beaconNs > m_busyUntilNs)
    {
        m_station.downlink.AdvanceTo(beaconNs / TICK_NS);
        if (m_station.downlink.GetHeld() > 0) // as its TIM said
        {
            return startNs;
        }
    }
    m_station.uplink.AdvanceTo(cutoffNs / TICK_NS);
    if (m_station.uplink.GetHeld() > 0)
    {
        return startNs;
    }
    // A station that contends can join a period that has begun.
    const int64_t next = m_station.uplink.GetNextArrival();
    return !agreement.triggered && next < (startNs + agreement.durationNs - m_noticeNs) / TICK_NS
               ? std::optional(next * TICK_NS + m_noticeNs)
               : std::nullopt;
}

void
TwtIndividualRun::RunTo(int64_t timeNs)
{
    while (GetTimeNs() <= std::min(timeNs, INT64_MAX - 1))
    {
        Agreement& agreement = m_agreements[FindNext()];
        const auto upNs = FindAttendance(agreement);
        const int64_t startNs =
            std::exchange(agreement.startNs, agreement.startNs + agreement.intervalNs);
        const int64_t endNs = std::min(startNs + agreement.durationNs, m_endNs);
        if (!upNs || *upNs >= endNs)
        {
            continue;
        }
        if (agreement.triggered && startNs >= m_busyUntilNs)
        {
            agreement.triggered->RunPeriod(startNs, endNs);
        }
        else
        {
            // Where its periods overlap, the earlier has been run to its end.
            m_station.sleep.NotifyAwake(GetSeconds(*upNs), GetSeconds(endNs), false);
            Contend(agreement.triggered ? endNs : std::max(*upNs, m_busyUntilNs),
                    endNs,
                    agreement.announced);
        }
        m_busyUntilNs = std::max(m_busyUntilNs, endNs);
        m_moreData = m_station.downlink.GetHeld() > 0;
        if (m_device.dropsAtEnd && endNs < m_endNs)
        {
            m_station.uplink.AdvanceTo(endNs / TICK_NS);
            m_station.uplink.Flush(endNs / TICK_NS);
        }
    }
}

void
TwtIndividualRun::Contend(int64_t nowNs, int64_t endNs, bool announces)
{
    std::array<bool, 2> hasSent{};
    while (nowNs < endNs)
    {
        const int64_t beforeNs = nowNs;
        for (bool up : {true, false})
        {
            if (const auto end = Exchange(up ? TwtDirection::UPLINK : TwtDirection::DOWNLINK,
                                          nowNs,
                                          endNs,
                                          !hasSent.at(up ? 0 : 1)))
            {
                hasSent.at(up ? 0 : 1) = true;
                nowNs = *end;
            }
            else if (announces)
            {
                m_station.radio.transmitting += ANNOUNCEMENT_TIME;
                m_station.radio.radiated +=
                    ANNOUNCEMENT_TIME * m_problem.GetRateModel(m_number).GetPowers().GetMaximum();
                nowNs += TwtToNanoSeconds(BEST_EFFORT_WAIT + ANNOUNCEMENT_TIME);
            }
            announces = false;
        }
        if (nowNs == beforeNs)
        {
            const int64_t next = std::min({m_station.uplink.GetNextArrival(),
                                           m_station.downlink.GetNextArrival(),
                                           endNs / TICK_NS});
            nowNs = std::max(next * TICK_NS, nowNs + TICK_NS);
        }
    }
}

std::optional<int64_t>
TwtIndividualRun::Exchange(TwtDirection direction, int64_t nowNs, int64_t endNs, bool mayOverrun)
{
    const bool up = direction == TwtDirection::UPLINK;
    TwtSlottedBuffer& buffer = up ? m_station.uplink : m_station.downlink;
    buffer.AdvanceTo(std::min(nowNs, endNs) / TICK_NS);
    if (nowNs >= endNs || buffer.GetHeld() == 0)
    {
        return std::nullopt;
    }
    const TwtLinkModel& link = m_problem.GetRateModel(m_number);
    const TwtRuLayouts& layouts = *link.GetRuLayouts();
    const TwtRuLayouts::Timing& timing = layouts.GetTiming();
    const TwtMcsLinkModel& rates = layouts.GetRateModel(0);
    std::vector<double> bands(link.GetLayout().count);
    m_problem.channel->GetGains(m_fades, m_number, nowNs / m_blockNs, bands.size(), bands.data());
    const double power = rates.GetPowers().GetMaximum();
    const double snr =
        layouts.GetGain(0, bands.data()) *
        (up ? power / m_device.GetPowerMargin() : m_problem.GetDownlinkPower(m_number));
    const uint32_t bytes = buffer.GetPacketSize();
    int mcs = std::min(m_device.maxMcs, rates.GetMaxMcs());
    while (mcs >= 0 && rates.GetThreshold(mcs, bytes) > snr)
    {
        --mcs;
    }
    const double wait = timing.sifs + BEST_EFFORT_WAIT;
    const double response = timing.basic[1] - timing.poll[1]; // SIFS and a BlockAck
    const double preamble = rates.GetPsduAirtime(0, 0);
    const double room = std::min(GetSeconds(endNs - nowNs) - wait - response, timing.longest);
    // As on the air, a period's first frame may run over, or a longer one could never go.
    const uint32_t packets =
        mcs < 0
            ? 0
            : std::clamp<uint32_t>(
                  rates.CountPackets(bytes, mcs, preamble + (room - preamble) / SU_SYMBOL_RATIO),
                  mayOverrun ? 1 : 0,
                  buffer.GetHeld());
    if (packets == 0)
    {
        return std::nullopt;
    }
    const double triggered =
        std::min(rates.GetAirtime(bytes, mcs, packets),
                 rates.GetPsduAirtime(static_cast<double>(buffer.GetHeldBytes()), mcs));
    const double airtime = preamble + (triggered - preamble) * SU_SYMBOL_RATIO;
    const int64_t arrivalNs = nowNs + TwtToNanoSeconds(wait + airtime);
    if (arrivalNs >= m_endNs)
    {
        return std::nullopt;
    }
    buffer.Expire(arrivalNs / TICK_NS);
    buffer.Fill(arrivalNs / TICK_NS, packets);

    const double sending = up ? airtime : response - timing.sifs;
    m_station.radio.transmitting += sending;
    m_station.radio.radiated += power * sending;
    m_station.radio.receiving += up ? 0 : airtime;
    return arrivalNs + TwtToNanoSeconds(response);
}

void
TwtIndividualRun::UpdateStation()
{
    for (const Agreement& agreement : m_agreements)
    {
        if (agreement.triggered)
        {
            agreement.triggered->UpdateStations();
        }
    }
}

TwtStationStats
TwtIndividualRun::Finish()
{
    UpdateStation();
    return m_station.Finish(m_endNs, m_station.sleep.Finish(GetSeconds(m_endNs)));
}

} // namespace ns3
