// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-planner.h"

#include "twt-flow-load.h"

#include "ns3/twt-unknown-traffic.h"

#include <cmath>

namespace ns3
{

namespace
{

/// Flows with deadlines begin to miss them on a link that is fuller than this.
constexpr double FULL_LINK = 0.7;
/// What a flow counts as if nothing is known of it, and what any counts as at least.
constexpr double LEAST_LOAD = 1e-3;
/// Flows stay on their link unless it is this many times as full as another, since a move costs
/// frames.
constexpr double MOVE_RATIO = 1.25;
/// A station's links share a Block Ack window, so one that is this much slower than its best would
/// only hold that back.
constexpr double MOST_SLOWDOWN = 2.5;

/// Some flows of a station that go on the same links.
struct Bundle
{
    uint32_t station;
    TwtTidBitmaps tids{0, 0};
    bool bulk{false};               ///< it takes all the air that it gets
    std::vector<uint8_t> allowed{}; ///< the links that it may use
    std::vector<double> loads{};    ///< by link, its share of the time; for bulk, that of a byte
};

TwtTidBitmaps
GetTids(const TwtTraffic& flow)
{
    if (TwtUnknownTraffic::Is(&flow))
    {
        return {};
    }
    const auto bit = static_cast<uint8_t>(1 << flow.GetUserPriority());
    return flow.GetDirection() == TwtDirection::UPLINK ? TwtTidBitmaps{0, bit}
                                                       : TwtTidBitmaps{bit, 0};
}

class LinkPlanner
{
  public:
    LinkPlanner(const std::vector<TwtProblem>& problems,
                const std::vector<TwtTidToLink>& mappings,
                const std::vector<TwtTidToLink>& before,
                bool keep)
        : m_problems(problems),
          m_mappings(mappings),
          m_before(before),
          m_keep(keep),
          m_loads(problems.size()),
          m_bulk(problems.size()),
          m_tids(mappings.size(), TwtTidToLink(problems.size(), {0, 0}))
    {
        const bool given =
            std::any_of(problems.begin(), problems.end(), [](const TwtProblem& problem) {
                return !problem.groups.empty();
            });
        for (const TwtProblem& problem : problems)
        {
            m_stations.push_back(TwtLoadCalculator().Calculate(problem));
            double& capacity = m_capacities.emplace_back(given ? 0 : 1);
            for (const TwtGroup& group : problem.groups)
            {
                capacity += group.duration.GetSeconds() / group.interval.GetSeconds();
            }
        }
    }

    std::vector<TwtTidToLink> Plan()
    {
        std::vector<Bundle> bundles;
        for (uint32_t station = 0; station < m_mappings.size(); ++station)
        {
            AddBundles(station, bundles);
        }
        // Those that have no choice come first, then the heaviest with deadlines, then bulk.
        const auto getRank = [this](const Bundle& bundle) {
            return std::tuple(!IsFixed(bundle),
                              bundle.bulk,
                              bundle.bulk ? 0 : -bundle.loads[bundle.allowed.front()]);
        };
        std::stable_sort(bundles.begin(), bundles.end(), [&](const Bundle& a, const Bundle& b) {
            return getRank(a) < getRank(b);
        });
        m_hasBulk = std::any_of(bundles.begin(), bundles.end(), std::mem_fn(&Bundle::bulk));
        for (const Bundle& bundle : bundles)
        {
            Place(bundle);
        }
        for (const Bundle& bundle : bundles)
        {
            Widen(bundle);
        }
        for (uint32_t station = 0; station < m_mappings.size(); ++station)
        {
            Cover(station);
        }
        return m_tids;
    }

  private:
    const TwtStationProfile& GetProfile(uint32_t station) const
    {
        return m_problems.front().stations[station];
    }

    /// The links that carry all of some TIDs for a station. Of those out of reach, only the best
    /// comes, as a last resort.
    std::vector<uint8_t> ListLinks(uint32_t station, const TwtTidBitmaps& tids) const
    {
        const TwtStationProfile& profile = GetProfile(station);
        std::vector<uint8_t> links;
        std::vector<uint8_t> far;
        for (std::size_t link = 0; link < m_problems.size(); ++link)
        {
            const bool offered =
                !profile.twt ? true
                : profile.JoinsGroup()
                    ? m_capacities[link] > 0
                    : std::any_of(profile.agreements.begin(),
                                  profile.agreements.end(),
                                  [link](const auto& terms) { return terms.link == link; });
            if (offered && (m_mappings[station][link] & tids) == tids &&
                !m_mappings[station][link].IsEmpty())
            {
                (m_stations[link][station].uplink.inReach ? links : far).push_back(link);
            }
        }
        std::stable_sort(far.begin(), far.end(), [&](uint8_t a, uint8_t b) {
            return m_stations[a][station].uplink.byteTime < m_stations[b][station].uplink.byteTime;
        });
        far.resize(std::min<std::size_t>(far.size(), 1));
        return links.empty() ? far : links;
    }

    /// Adds a station's bulk flows and its others, each in as few bundles as its mapping allows.
    void AddBundles(uint32_t station, std::vector<Bundle>& bundles) const
    {
        const auto flows = GetProfile(station).GetFlows();
        std::vector<Bundle> own;
        for (bool bulk : {true, false})
        {
            for (const auto& flow : flows)
            {
                if ((flow->GetBacklog() > 0) == bulk)
                {
                    AddFlow(station, GetTids(*flow), bulk, own);
                }
            }
        }
        const auto parts =
            static_cast<double>(std::count_if(own.begin(), own.end(), [](const Bundle& bundle) {
                return !bundle.bulk;
            }));
        for (Bundle& bundle : own)
        {
            for (const auto& link : m_stations)
            {
                const auto& [uplink, downlink] = link[station];
                const double share = uplink.share + uplink.GetOverheadShare() + downlink.share +
                                     downlink.GetOverheadShare();
                bundle.loads.push_back(bundle.bulk ? uplink.byteTime
                                                   : std::max(share / parts, LEAST_LOAD));
            }
            bundles.push_back(std::move(bundle));
        }
    }

    void AddFlow(uint32_t station,
                 const TwtTidBitmaps& tids,
                 bool bulk,
                 std::vector<Bundle>& own) const
    {
        for (Bundle& bundle : own)
        {
            // A TID's other direction has the acknowledgments of a bulk flow, and cannot be told
            // from it.
            const bool sameTid =
                ((bundle.tids.uplink | bundle.tids.downlink) & (tids.uplink | tids.downlink)) != 0;
            if (auto links = ListLinks(station, bundle.tids | tids);
                !links.empty() && (bundle.bulk == bulk || sameTid))
            {
                bundle.tids = bundle.tids | tids;
                bundle.allowed = std::move(links);
                return;
            }
        }
        if (auto links = ListLinks(station, tids); !links.empty())
        {
            own.push_back({station, tids, bulk, std::move(links)});
        }
    }

    bool IsFixed(const Bundle& bundle) const
    {
        return bundle.allowed.size() == 1 || !GetProfile(bundle.station).JoinsGroup() ||
               (m_keep && bundle.station < m_before.size());
    }

    bool WasOn(const Bundle& bundle, uint8_t link) const
    {
        return bundle.station < m_before.size() &&
               !(m_before[bundle.station][link] & bundle.tids).IsEmpty();
    }

    double GetFullness(const Bundle& bundle, uint8_t link) const
    {
        return (m_loads[link] + bundle.loads[link]) / m_capacities[link];
    }

    /// Lower is better: first whether the link has the other kind of flow, or too much, then a
    /// measure.
    std::pair<bool, double> GetCost(const Bundle& bundle, uint8_t link) const
    {
        const double bias = WasOn(bundle, link) ? 1 / MOVE_RATIO : 1;
        if (bundle.bulk)
        {
            return {m_loads[link] > 0,
                    bias * (m_bulk[link] + 1) * bundle.loads[link] / m_capacities[link]};
        }
        const double fullness = GetFullness(bundle, link);
        if (fullness > FULL_LINK || m_bulk[link] > 0)
        {
            return {true, bias * fullness};
        }
        // Beside bulk flows they gather on few links. Otherwise they spread, but move only if need
        // be.
        const bool stays =
            m_hasBulk ? m_loads[link] > 0 : WasOn(bundle, link) && fullness < FULL_LINK / 2;
        return {false, stays ? 0 : bias * fullness};
    }

    void Add(const Bundle& bundle, uint8_t link, double share = 1)
    {
        m_bulk[link] += bundle.bulk ? 1 : 0;
        m_loads[link] += bundle.bulk ? 0 : share * bundle.loads[link];
        if (GetProfile(bundle.station).JoinsGroup())
        {
            m_tids[bundle.station][link] = m_tids[bundle.station][link] | bundle.tids;
        }
    }

    void Place(const Bundle& bundle)
    {
        const bool plans = GetProfile(bundle.station).JoinsGroup();
        std::vector<uint8_t> links;
        std::copy_if(bundle.allowed.begin(),
                     bundle.allowed.end(),
                     std::back_inserter(links),
                     [&](uint8_t link) { return !plans || (m_keep && WasOn(bundle, link)); });
        if (links.empty())
        {
            links = {*std::min_element(
                bundle.allowed.begin(),
                bundle.allowed.end(),
                [&](uint8_t a, uint8_t b) { return GetCost(bundle, a) < GetCost(bundle, b); })};
        }
        for (uint8_t link : links)
        {
            Add(bundle, link, 1 / static_cast<double>(links.size()));
        }
    }

    /// Gives a bundle that one link cannot carry the links that nothing else uses.
    void Widen(const Bundle& bundle)
    {
        double room = 0; // as a share of the bundle
        double least = HUGE_VAL;
        for (uint8_t link : bundle.allowed)
        {
            least = std::min(least, bundle.loads[link]);
            room += (m_tids[bundle.station][link] & bundle.tids).IsEmpty()
                        ? 0
                        : FULL_LINK * m_capacities[link] / bundle.loads[link];
        }
        for (uint8_t link : bundle.allowed)
        {
            if (!IsFixed(bundle) && (bundle.bulk || room < 1) && m_bulk[link] == 0 &&
                m_loads[link] == 0 && bundle.loads[link] <= MOST_SLOWDOWN * least)
            {
                Add(bundle, link);
                room += FULL_LINK * m_capacities[link] / bundle.loads[link];
            }
        }
    }

    /// Adds the links that a station's mapping needs for its other TIDs, or their radios would
    /// never sleep.
    void Cover(uint32_t station)
    {
        TwtTidBitmaps left =
            GetProfile(station).JoinsGroup() ? TwtTidBitmaps() : TwtTidBitmaps{0, 0};
        for (bool chosen : {true, false})
        {
            for (std::size_t link = 0; link < m_problems.size(); ++link)
            {
                TwtTidBitmaps& tids = m_tids[station][link];
                if (tids.IsEmpty() != chosen && m_capacities[link] > 0)
                {
                    tids = chosen ? tids : left & m_mappings[station][link];
                    left = left & ~m_mappings[station][link];
                }
            }
        }
    }

    const std::vector<TwtProblem>& m_problems;
    const std::vector<TwtTidToLink>& m_mappings;
    const std::vector<TwtTidToLink>& m_before;
    bool m_keep;
    bool m_hasBulk{false};
    // By link:
    std::vector<std::vector<TwtLoadCalculator::Station>> m_stations;
    std::vector<double> m_capacities; ///< the share of the time that it has for groups
    std::vector<double> m_loads;      ///< of flows with deadlines
    std::vector<uint32_t> m_bulk;     ///< how many bulk bundles it has

    std::vector<TwtTidToLink> m_tids;
};

} // namespace

std::vector<TwtTidToLink>
TwtPlanLinks(const std::vector<TwtProblem>& problems,
             const std::vector<TwtTidToLink>& mappings,
             const std::vector<TwtTidToLink>& before,
             bool keep)
{
    return LinkPlanner(problems, mappings, before, keep).Plan();
}

} // namespace ns3
