// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-schedules.h"

#include "../../schedule/twt-link-use.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Of some groups, those that are at some places, by their numbers among these.
std::vector<uint32_t>
Renumber(const std::vector<uint32_t>& groups, const std::vector<uint32_t>& places)
{
    std::vector<uint32_t> numbers;
    for (uint32_t group : groups)
    {
        if (const auto found = std::find(places.begin(), places.end(), group);
            found != places.end())
        {
            numbers.push_back(found - places.begin());
        }
    }
    return numbers;
}

} // namespace

void
TwtLinkSchedules::SetTids(std::vector<TwtTidToLink> tids)
{
    m_tids = std::move(tids);
}

const std::vector<TwtTidToLink>&
TwtLinkSchedules::GetTids() const
{
    return m_tids;
}

bool
TwtLinkSchedules::Uses(uint32_t station, uint8_t link) const
{
    return station < m_tids.size() && !m_tids[station][link].IsEmpty();
}

bool
TwtLinkSchedules::SharesFlows(uint8_t link) const
{
    return std::any_of(m_tids.begin(), m_tids.end(), [link](const TwtTidToLink& links) {
        return std::count_if(links.begin(), links.end(), [&](const TwtTidBitmaps& tids) {
                   return !(tids & links[link]).IsEmpty();
               }) > 1;
    });
}

std::vector<uint32_t>
TwtLinkSchedules::ListPlaces(const std::vector<TwtGroup>& groups, uint8_t link)
{
    std::vector<uint32_t> places;
    for (uint32_t group = 0; group < groups.size(); ++group)
    {
        if (groups[group].link == link)
        {
            places.push_back(group);
        }
    }
    return places;
}

TwtProblem
TwtLinkSchedules::Cut(TwtProblem problem, uint8_t link) const
{
    for (uint32_t i = 0; i < problem.stations.size(); ++i)
    {
        TwtStationProfile& station = problem.stations[i];
        station = station.KeepTids(Uses(i, link) ? m_tids[i][link] : TwtTidBitmaps{0, 0});
        station.twt = Uses(i, link);
        station.agreements.clear();
    }
    return problem;
}

TwtApObservation
TwtLinkSchedules::Cut(TwtApObservation observation, uint8_t link) const
{
    TwtSchedule& schedule = observation.schedule;
    const auto places = ListPlaces(schedule.groups, link);
    const auto all = std::exchange(schedule.groups, {});
    for (uint32_t place : places)
    {
        schedule.groups.push_back(all[place]);
    }
    for (uint32_t i = 0; i < observation.stations.size(); ++i)
    {
        TwtStationStatus& status = observation.stations[i];
        schedule.memberships[i] = Renumber(schedule.memberships[i], places);
        status.groups = Uses(i, link) ? Renumber(status.groups, places) : std::vector<uint32_t>();
        status.agreements = TwtSelectLink(status.agreements, link);
        // A station stays awake until its queue is empty, whichever link its packets are for. One
        // on several links therefore needs groups.
        for (uint8_t other = 0; other < observation.links; ++other)
        {
            status.endsPeriodsEarly =
                status.endsPeriodsEarly && (other == link || !Uses(i, other) || !Uses(i, link));
        }
    }
    return observation;
}

void
TwtLinkSchedules::SetGroups(TwtSchedule& whole, uint8_t link, const std::vector<TwtGroup>& groups)
{
    const auto places = ListPlaces(whole.groups, link);
    for (std::size_t i = 0; i < groups.size(); ++i)
    {
        (i < places.size() ? whole.groups[places[i]] : whole.groups.emplace_back()) = groups[i];
        (i < places.size() ? whole.groups[places[i]] : whole.groups.back()).link = link;
    }
    for (std::size_t i = places.size(); i-- > groups.size();)
    {
        whole.groups.erase(whole.groups.begin() + places[i]);
        for (auto& own : whole.memberships)
        {
            own.erase(std::remove(own.begin(), own.end(), places[i]), own.end());
            for (uint32_t& group : own)
            {
                group -= group > places[i] ? 1 : 0;
            }
        }
    }
}

void
TwtLinkSchedules::SetMemberships(TwtSchedule& whole, uint8_t link, const TwtSchedule& part) const
{
    const auto places = ListPlaces(whole.groups, link);
    for (uint32_t i = 0; i < whole.memberships.size(); ++i)
    {
        if (Uses(i, link) && i >= part.memberships.size())
        {
            continue;
        }
        auto& own = whole.memberships[i];
        own.erase(std::remove_if(own.begin(),
                                 own.end(),
                                 [&](uint32_t group) { return whole.groups[group].link == link; }),
                  own.end());
        for (uint32_t group : Uses(i, link) ? part.memberships[i] : std::vector<uint32_t>())
        {
            own.push_back(places.at(group));
        }
        std::sort(own.begin(), own.end());
    }
}

TwtSchedule
TwtLinkSchedules::Join(const std::vector<std::optional<TwtSchedule>>& parts, TwtSchedule whole)
{
    for (std::size_t link = 0; link < parts.size(); ++link)
    {
        if (const auto& part = parts[link])
        {
            SetGroups(whole, link, part->groups);
            whole.stagger = whole.stagger || part->stagger;
            if (!part->agreements.empty())
            {
                m_agreements[link] = part->agreements;
            }
        }
        SetMemberships(whole, link, parts[link].value_or(TwtSchedule()));
    }
    whole.keepsOwnAgreements = true;
    whole.agreements.resize(m_agreements.empty() ? 0 : whole.memberships.size());
    for (const auto& [link, agreements] : m_agreements)
    {
        for (uint32_t i = 0; i < agreements.size(); ++i)
        {
            for (const TwtIndividualTerms& terms :
                 Uses(i, link) ? agreements[i] : std::vector<TwtIndividualTerms>())
            {
                whole.agreements[i].emplace_back(terms).link = link;
            }
        }
    }
    whole.servedTids = m_tids;
    return whole;
}

} // namespace ns3
