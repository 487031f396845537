// SPDX-License-Identifier: GPL-2.0-only

#include "twt-bound.h"

#include "../service/twt-block-clock.h"

#include "ns3/twt-assignment.h"
#include "ns3/twt-error.h"
#include "ns3/twt-power-account.h"

#include <cmath>
#include <numeric>

namespace ns3
{

namespace
{

/// A burst, with the price on sending more of it than there is.
struct Burst
{
    int64_t block;    ///< of arrival
    uint32_t packets; ///< that fit the buffer
    double price{0};  ///< as a share of the station's weight
    double used{0};
};

/// A station, with the price on spending more than its budget.
struct Station
{
    double weight{0};
    double energy{0}; ///< joules that it may spend
    uint32_t packetSize{0};
    uint32_t buffer{0};
    int64_t lifetime{0}; ///< of a packet, in blocks
    const TwtLinkModel* rateModel{nullptr};
    std::vector<TwtRate> rates;
    std::vector<Burst> bursts;
    double price{0}; ///< the utility that a joule must buy
    double used{0};
    std::size_t firstLive{0};
};

/// The best use of one RU by one station at the current prices.
struct Offer
{
    Station* station{nullptr};
    Burst* burst{nullptr};
    uint32_t packets{0};
    double energy{0};
    double score{0};
};

/// With prices on bursts and energy, the run falls apart into one assignment for each block.
class Dual
{
  public:
    Dual(const TwtProblem& problem,
         const std::optional<TwtPartition>& partition,
         const TwtDraws& draws,
         Time duration)
        : m_problem(problem),
          m_random(draws.channel),
          m_rus(problem.link->GetLayout().count),
          m_gains(m_rus)
    {
        const int64_t blockNs = problem.block.GetNanoSeconds();
        const int64_t blocks = duration.GetNanoSeconds() / blockNs;
        for (uint32_t i = 0; i < problem.stations.size(); ++i)
        {
            AddStation(problem.stations[i], draws.traffic.at(i), blocks, duration.GetSeconds());
        }
        std::vector<uint32_t> all(m_stations.size());
        std::iota(all.begin(), all.end(), 0);
        for (uint32_t group = 0; group < problem.groups.size(); ++group)
        {
            m_members.push_back(partition ? problem.GetMembers(*partition, group) : all);
            for (TwtBlockClock clock(problem.groups[group], problem.block); clock.Get() < blocks;
                 clock.Advance())
            {
                m_blocks.emplace_back(clock.Get(), group);
                m_work += static_cast<double>(m_members.back().size() * m_rus);
            }
        }
        std::sort(m_blocks.begin(), m_blocks.end());
    }

    /// How many pairs of station and RU one evaluation looks at.
    double GetWork() const
    {
        return m_work;
    }

    /// The bound that the current prices prove. Also notes what each constraint was asked for.
    double Evaluate()
    {
        double total = 0;
        for (Station& station : m_stations)
        {
            total += station.price * station.energy;
            station.used = 0;
            station.firstLive = 0;
            for (Burst& burst : station.bursts)
            {
                total += station.weight * burst.price * burst.packets;
                burst.used = 0;
            }
        }
        for (const auto& [block, group] : m_blocks)
        {
            total += SolveBlock(block, m_members[group]);
        }
        return total;
    }

    /// Raises the prices of what was overused and lowers the others, by at most the step.
    void Adjust(double step)
    {
        for (Station& station : m_stations)
        {
            station.price *= std::exp(4 * step * std::min(station.used / station.energy - 1, 1.0));
            for (Burst& burst : station.bursts)
            {
                burst.price =
                    std::clamp(burst.price + step * std::min(burst.used / burst.packets - 1, 2.0),
                               0.0,
                               1.0);
            }
        }
    }

  private:
    void AddStation(const TwtStationProfile& profile,
                    const TwtRandom& random,
                    int64_t blocks,
                    double seconds)
    {
        const int64_t blockNs = m_problem.block.GetNanoSeconds();
        Station& station = m_stations.emplace_back();
        station.weight = profile.weight;
        station.energy = profile.averagePower * (seconds + TwtPowerAccount::ADVANCE);
        station.packetSize = profile.GetPacketSize(*profile.traffic);
        station.buffer = profile.buffer;
        station.lifetime = profile.traffic->GetDeadline().GetNanoSeconds() / blockNs;
        station.rateModel = &m_problem.GetRateModel(m_stations.size() - 1);
        station.rates = station.rateModel->GetRatesUpTo(profile.GetDevice().maxMcs,
                                                        station.packetSize,
                                                        m_problem.link->GetMaxAirtime());
        double packets = 0;
        TwtTrafficCursor cursor{random};
        for (auto burst = profile.traffic->Draw(cursor); burst && burst->GetBlock(blockNs) < blocks;
             burst = profile.traffic->Draw(cursor))
        {
            station.bursts.push_back(
                {burst->GetBlock(blockNs), std::min(burst->packets, profile.buffer)});
            packets += station.bursts.back().packets;
        }
        station.price = 0.1 * station.weight * packets / station.energy;
    }

    /// Fills offers[0 .. m_rus); returns false if the station has nothing worth sending.
    bool MakeOffers(uint32_t index, int64_t block, Offer* offers)
    {
        Station& station = m_stations[index];
        auto& bursts = station.bursts;
        while (station.firstLive < bursts.size() &&
               bursts[station.firstLive].block + station.lifetime <= block)
        {
            ++station.firstLive;
        }
        Burst* cheapest = nullptr;
        uint64_t live = 0;
        for (std::size_t i = station.firstLive; i < bursts.size() && bursts[i].block <= block; ++i)
        {
            live += bursts[i].packets;
            if (cheapest == nullptr || bursts[i].price < cheapest->price)
            {
                cheapest = &bursts[i];
            }
        }
        if (cheapest == nullptr || cheapest->price == 1)
        {
            return false;
        }
        m_problem.channel->GetGains(m_random, index, block, m_rus, m_gains.data());
        for (uint32_t ru = 0; ru < m_rus; ++ru)
        {
            offers[ru] = MakeOption(station,
                                    *cheapest,
                                    static_cast<uint32_t>(std::min<uint64_t>(live, station.buffer)),
                                    m_gains[ru]);
        }
        return true;
    }

    static Offer MakeOption(Station& station, Burst& burst, uint32_t most, double gain)
    {
        const TwtLinkModel& link = *station.rateModel;
        const double utility = station.weight * (1 - burst.price);
        Offer best;
        for (const TwtRate& rate : station.rates)
        {
            const double power = link.GetPowers().AtLeast(rate.snr / gain);
            if (std::isinf(power))
            {
                break;
            }
            // With an MCS, fewer packets take less airtime, so each count is a choice of its own.
            const uint32_t full = std::min(rate.packets, most);
            for (uint32_t packets = rate.mcs < 0 ? full : 1; packets <= full; ++packets)
            {
                const double energy =
                    power * link.GetAirtime(station.packetSize, rate.mcs, packets);
                if (const double score = utility * packets - station.price * energy;
                    score > best.score)
                {
                    best = {&station, &burst, packets, energy, score};
                }
            }
        }
        return best;
    }

    double SolveBlock(int64_t block, const std::vector<uint32_t>& members)
    {
        const std::size_t rus = m_rus;
        m_options.resize(members.size() * rus);
        uint32_t rows = 0;
        for (uint32_t station : members)
        {
            rows += MakeOffers(station, block, &m_options[rows * rus]) ? 1 : 0;
        }
        double total = 0;
        m_assignment.ForEachMatch(
            rows,
            m_rus,
            [&](uint32_t row, uint32_t ru) { return m_options[row * rus + ru].score; },
            [&](uint32_t row, uint32_t ru) {
                const Offer& offer = m_options[row * rus + ru];
                total += offer.score;
                offer.station->used += offer.energy;
                offer.burst->used += offer.packets;
            });
        return total;
    }

    const TwtProblem& m_problem;
    TwtRandom m_random;
    uint32_t m_rus;
    std::vector<Station> m_stations;
    std::vector<std::vector<uint32_t>> m_members;       ///< by group
    std::vector<std::pair<int64_t, uint32_t>> m_blocks; ///< awake blocks, with their groups
    double m_work{1};
    std::vector<double> m_gains;
    std::vector<Offer> m_options;
    TwtAssignment m_assignment;
};

} // namespace

bool
TwtHasBound(const TwtProblem& problem)
{
    return std::all_of(problem.stations.begin(),
                       problem.stations.end(),
                       [](const TwtStationProfile& station) {
                           return station.JoinsGroup() && station.moreTraffic.empty() &&
                                  station.traffic->GetBacklog() == 0 &&
                                  !station.HasFlow(TwtDirection::DOWNLINK);
                       });
}

double
TwtComputeBound(const TwtProblem& problem,
                const std::optional<TwtPartition>& partition,
                const TwtDraws& draws,
                Time duration)
{
    problem.Check();
    if (!TwtHasBound(problem))
    {
        TwtRefuse("the bound is for stations with TWT that each have one uplink flow of bursts; "
                  "check TwtHasBound() first");
    }
    Dual dual(problem, partition, draws, duration);
    // Any prices prove a bound, so a large problem may stop early and only be looser.
    const int rounds = static_cast<int>(std::clamp(2e7 / dual.GetWork(), 40.0, 400.0));
    constexpr double firstStep = 0.4;
    constexpr double lastStep = 0.002;
    double least = dual.Evaluate();
    for (int round = 0; round < rounds; ++round)
    {
        dual.Adjust(firstStep *
                    std::pow(lastStep / firstStep, static_cast<double>(round) / rounds));
        least = std::min(least, dual.Evaluate());
    }
    return least / duration.GetSeconds();
}

} // namespace ns3
