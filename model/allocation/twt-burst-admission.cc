// SPDX-License-Identifier: GPL-2.0-only

#include "twt-burst-admission.h"

#include "twt-decision-log.h"
#include "twt-downlink-block.h"

#include "ns3/twt-ru-layouts.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtBurstAdmission");

namespace
{

/// Polls, beacons and the exchanges that the end of a period splits stretch all work by about this
/// factor. Allowing for it buys 1% more whole bursts on a fading channel.
constexpr double STRETCH = 1.06;
/// When bursts are turned down anyway, a new one needs this factor instead, and so many seconds to
/// spare. Under overload the two buy 3% more whole bursts and save 5% of the energy.
constexpr double CAREFUL_STRETCH = 1.15;
constexpr double CAREFUL_SECONDS = 1e-3;
/// A burst is small, and shares a PPDU, if its airtime is under so many times an exchange's
/// overhead. Without that, 24 control loops lose half their packets.
constexpr double SMALL = 2;
/// The share of an exchange's overhead that follows its PPDU, and so may pass the deadline.
constexpr double LAST_ACK_SHARE = 0.5;

/// The seconds of a PPDU with so many of a station's packets, on its fastest RU.
double
GetAirtime(const TwtBlock& block, const TwtCandidate& station, uint32_t packets)
{
    const auto& sizes = block.GetRuLayouts(station).GetSizes();
    const double gain = block.ruLayouts->GetGain(0, station.gains) * sizes.back().bandwidth;
    double least = HUGE_VAL;
    int mcs = -1;
    for (std::size_t size = sizes.size(); size-- > 0 && mcs < block.ruLayouts->GetMcsCount() - 1;)
    {
        const double* thresholds = &(*station.thresholds)[size * block.ruLayouts->GetMcsCount()];
        const double snr =
            sizes[size].link->GetPowers().GetMaximum() * gain / sizes[size].bandwidth;
        for (mcs = block.ruLayouts->GetMcsCount() - 1; mcs >= 0 && thresholds[mcs] > snr;)
        {
            --mcs;
        }
        least = mcs < 0 ? least
                        : std::min(least,
                                   sizes[size].link->GetAirtime(station.packetSize, mcs, packets));
    }
    return least;
}

/// Logs a burst that cannot be on time even if it has the channel to itself.
void
LogHopeless([[maybe_unused]] uint32_t station,
            [[maybe_unused]] uint32_t packets,
            [[maybe_unused]] double need,
            [[maybe_unused]] double service)
{
    TWT_LOG_STATION(station,
                    " has a burst of "
                        << packets << " packets turned down: even alone it needs " << need * 1e3
                        << " ms, and the periods before its deadline hold " << service * 1e3
                        << " ms");
}

/// Logs the jobs that were offered but not admitted.
template <typename Block>
void
LogCrowdedOut([[maybe_unused]] const Block& block,
              const std::vector<TwtBurstAdmission::Job>& offered,
              const std::vector<TwtBurstAdmission::Job>& taken)
{
    for (auto job = offered.begin(); TWT_LOGS_DECISIONS() && job != offered.end(); ++job)
    {
        [[maybe_unused]] double others = 0;
        bool admitted = false;
        for (const TwtBurstAdmission::Job& other : taken)
        {
            admitted = admitted || other.candidate == job->candidate;
            others += other.need;
        }
        if (!admitted)
        {
            TWT_LOG_STATION(block.candidates[job->candidate].station,
                            " has a burst turned down: it needs "
                                << job->need * 1e3 << " ms of the " << job->service * 1e3
                                << " ms before its deadline, and " << taken.size()
                                << " admitted bursts need " << others * 1e3 << " ms");
        }
    }
}

} // namespace

bool
TwtBurstAdmission::Fits(std::size_t from, std::size_t to, double more) const
{
    double busy = 0;
    for (std::size_t i = 0; i < to; ++i)
    {
        busy += m_taken[i].need;
        if (i >= from && (busy + more) * (m_careful ? CAREFUL_STRETCH : STRETCH) +
                                 (m_careful && m_taken[i].rank >= 0 ? CAREFUL_SECONDS : 0) >
                             m_taken[i].service)
        {
            return false;
        }
    }
    return true;
}

void
TwtBurstAdmission::Admit()
{
    std::sort(m_offered.begin(), m_offered.end(), [](const Job& a, const Job& b) {
        return std::tie(a.rank, a.service, a.candidate) < std::tie(b.rank, b.service, b.candidate);
    });
    // Try to admit all bursts. If they do not fit, admit with a safety margin, and if that admits
    // none, without it again.
    for (bool careful : {false, true, false})
    {
        m_careful = careful;
        Take();
        if (careful ? !m_taken.empty() : m_taken.size() == m_offered.size())
        {
            return;
        }
    }
}

void
TwtBurstAdmission::Take()
{
    m_taken.clear();
    for (const Job& job : m_offered)
    {
        const auto later =
            std::upper_bound(m_taken.begin(), m_taken.end(), job, [](const Job& a, const Job& b) {
                return a.service < b.service;
            });
        const auto place = static_cast<std::size_t>(later - m_taken.begin());
        m_taken.insert(later, job);
        if (selective && (m_taken.size() > 1 || (m_careful && job.rank >= 0)) &&
            !Fits(place, m_taken.size(), 0))
        {
            m_taken.erase(m_taken.begin() + static_cast<std::ptrdiff_t>(place));
        }
    }
}

const std::vector<TwtBurstAdmission::Job>&
TwtBurstAdmission::ChooseUplink(const TwtBlock& block)
{
    const auto& timing = block.ruLayouts->GetTiming();
    m_offered.clear();
    for (uint32_t i = 0; i < block.candidates.size(); ++i)
    {
        const TwtCandidate& station = block.candidates[i];
        uint32_t packets = 0;
        for (std::size_t n = 0; station.held > 0 && n < station.bursts->size(); ++n)
        {
            // A station sends its oldest packets first, even those of a burst that is lost.
            const TwtKnownBurst& burst = (*station.bursts)[n];
            const double airtime = GetAirtime(block, station, packets += burst.packets);
            const double need = airtime + timing.basic[1] * std::ceil(airtime / timing.longest);
            if (!selective || need <= burst.service + timing.basic[1] * LAST_ACK_SHARE)
            {
                const bool small = airtime < SMALL * timing.basic[1];
                m_offered.push_back(
                    {i,
                     small ? airtime : need,
                     burst.service,
                     burst.begun ? -1 : station.share / std::max(station.weight, 1e-9),
                     small});
                break;
            }
            LogHopeless(station.station, burst.packets, need, burst.service);
        }
    }
    Admit();
    LogCrowdedOut(block, m_offered, m_taken);
    KeepNext(block);
    return m_taken;
}

void
TwtBurstAdmission::KeepNext(const TwtBlock& block)
{
    // Small bursts go as soon as those before them can wait, so that their stations can sleep.
    const auto firstSmall = std::find_if(m_taken.begin(), m_taken.end(), std::mem_fn(&Job::small));
    const bool smallFirst =
        firstSmall != m_taken.end() && Fits(0, firstSmall - m_taken.begin(), firstSmall->need);
    m_taken.erase(
        smallFirst
            ? std::remove_if(m_taken.begin(), m_taken.end(), std::not_fn(std::mem_fn(&Job::small)))
            : m_taken.begin() + (m_taken.empty() ? 0 : 1),
        m_taken.end());
    m_taken.resize(std::min(m_taken.size(), block.ruLayouts->GetSizes().front().rus.size()));
}

const std::vector<TwtBurstAdmission::Job>&
TwtBurstAdmission::ChooseDownlink(const TwtDownlinkBlock& block)
{
    const auto& timing = block.ruLayouts->GetTiming();
    m_offered.clear();
    for (uint32_t i = 0; i < block.candidates.size(); ++i)
    {
        const TwtDownlinkCandidate& station = block.candidates[i];
        const TwtQueuedBurst& burst = station.bursts.front();
        const TwtGrant alone{i, 0, 0, 0, std::max(block.FindMcs(i, 0), 0)};
        const double airtime = block.GetAirtime(
            alone,
            1.0 * burst.packets * TwtMcsLinkModel::GetSubframeBytes(burst.packetSize));
        const double overhead = timing.sifs + block.GetAckAirtime({alone}) + timing.wait;
        const double need =
            airtime +
            (airtime < SMALL * overhead ? 0 : overhead * std::ceil(airtime / timing.longest));
        m_left.resize(std::max<std::size_t>(m_left.size(), station.member + 1));
        if (std::isinf(burst.slack))
        {
            m_offered.push_back({i, 0, HUGE_VAL, HUGE_VAL});
        }
        else if (!selective || need <= burst.service + overhead)
        {
            m_offered.push_back({i,
                                 need,
                                 burst.service,
                                 burst.packets == m_left[station.member] ? -1 : station.airtime});
        }
        else
        {
            LogHopeless(station.station, burst.packets, need, burst.service);
        }
    }
    Admit();
    LogCrowdedOut(block, m_offered, m_taken);
    return m_taken;
}

void
TwtBurstAdmission::NotifyDownlink(const TwtDownlinkBlock& block,
                                  const std::vector<TwtGrant>& grants)
{
    for (const TwtGrant& grant : grants)
    {
        const TwtDownlinkCandidate& station = block.candidates[grant.candidate];
        m_left.at(station.member) =
            std::max(station.bursts.front().packets, grant.packets) - grant.packets;
    }
}

} // namespace ns3
