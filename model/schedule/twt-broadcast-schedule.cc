// SPDX-License-Identifier: GPL-2.0-only

#include "twt-broadcast-schedule.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The Broadcast TWT ID subfield has five bits, and 0 stands for all stations.
constexpr uint8_t MAX_BROADCAST_ID = 31;

} // namespace

std::optional<uint32_t>
TwtBroadcastSchedule::Find(const TwtAgreement& agreement) const
{
    for (uint32_t group = 0; group < m_groups.size(); ++group)
    {
        if (m_groups[group].HasSameName(agreement))
        {
            return group;
        }
    }
    return std::nullopt;
}

std::vector<TwtAgreement>
TwtBroadcastSchedule::GetMemberships(uint32_t station) const
{
    std::vector<TwtAgreement> memberships;
    for (uint32_t group : m_stations[station].groups)
    {
        memberships.push_back(m_groups[group]);
    }
    return memberships;
}

bool
TwtBroadcastSchedule::IsSuspended(uint32_t station) const
{
    return m_stations[station].suspended;
}

Time
TwtBroadcastSchedule::GetStart() const
{
    return m_start;
}

std::vector<TwtGroup>
TwtBroadcastSchedule::GetPeriods() const
{
    std::vector<TwtGroup> periods;
    for (const TwtAgreement& group : m_groups)
    {
        periods.emplace_back(group.periods).offset -= m_start;
    }
    return periods;
}

TwtSchedule
TwtBroadcastSchedule::Get() const
{
    TwtSchedule schedule{GetPeriods()};
    for (const Station& station : m_stations)
    {
        schedule.memberships.push_back(station.groups);
    }
    return schedule;
}

std::vector<uint32_t>
TwtBroadcastSchedule::GetPartition() const
{
    std::vector<uint32_t> partition(m_stations.size());
    std::transform(
        m_stations.begin(),
        m_stations.end(),
        partition.begin(),
        [](const Station& station) { return station.groups.empty() ? 0 : station.groups.front(); });
    return partition;
}

uint8_t
TwtBroadcastSchedule::TakeId()
{
    do
    {
        m_lastId = m_lastId % MAX_BROADCAST_ID + 1;
    } while (Find({{}, false, m_lastId}));
    return m_lastId;
}

void
TwtBroadcastSchedule::SetGroups(const std::vector<TwtGroup>& periods, Time start, bool announced)
{
    NS_ASSERT_MSG(periods.size() <= TWT_MAX_GROUPS, "Rounding refuses more groups");
    while (m_groups.size() > periods.size())
    {
        const auto last = static_cast<uint32_t>(m_groups.size() - 1);
        for (auto& [groups, suspended] : m_stations)
        {
            groups.erase(std::remove(groups.begin(), groups.end(), last), groups.end());
        }
        m_groups.pop_back();
    }
    while (m_groups.size() < periods.size())
    {
        m_groups.push_back({{}, false, TakeId()});
    }
    m_start = start;
    for (std::size_t i = 0; i < periods.size(); ++i)
    {
        m_groups[i].periods = periods[i];
        m_groups[i].periods.offset += start;
        m_groups[i].announced = announced;
    }
}

void
TwtBroadcastSchedule::SetStart(Time start)
{
    for (TwtAgreement& group : m_groups)
    {
        group.periods.offset += start - m_start;
    }
    m_start = start;
}

void
TwtBroadcastSchedule::RemoveGroup(uint32_t group)
{
    m_groups.erase(m_groups.begin() + group);
    for (auto& [groups, suspended] : m_stations)
    {
        const bool wasOnlyOne = groups == std::vector{group};
        groups.erase(std::remove(groups.begin(), groups.end(), group), groups.end());
        for (uint32_t& other : groups)
        {
            other -= other > group ? 1 : 0;
        }
        suspended = suspended || wasOnlyOne;
        if (wasOnlyOne && !m_groups.empty())
        {
            groups = {0};
        }
    }
}

void
TwtBroadcastSchedule::AddStation()
{
    m_stations.emplace_back();
}

void
TwtBroadcastSchedule::SetMemberships(uint32_t station, const std::vector<uint32_t>& groups)
{
    NS_ASSERT(groups.empty() || *std::max_element(groups.begin(), groups.end()) < m_groups.size());
    m_stations[station].groups = groups;
}

void
TwtBroadcastSchedule::SetSuspended(uint32_t station, bool suspended)
{
    m_stations[station].suspended = suspended;
}

} // namespace ns3
