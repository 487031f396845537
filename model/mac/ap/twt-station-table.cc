// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-table.h"

#include "../../compat/twt-compat.h"

#include "ns3/simulator.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

TwtStationTable::TwtStationTable(Ptr<WifiMac> ap)
    : m_ap(ap)
{
}

TwtStationTable::~TwtStationTable() = default;

uint32_t
TwtStationTable::GetN() const
{
    return m_stations.size();
}

std::optional<uint32_t>
TwtStationTable::Find(Mac48Address address) const
{
    const auto found = m_numbers.find(address);
    return found == m_numbers.end() ? std::nullopt : std::optional(found->second);
}

Mac48Address
TwtStationTable::GetAddress(uint32_t station) const
{
    return m_stations[station].address;
}

const TwtStationProfile&
TwtStationTable::GetProfile(uint32_t station) const
{
    return m_stations[station].profile;
}

uint32_t
TwtStationTable::GetHoldLimit(uint32_t station, uint32_t limit) const
{
    return m_stations[station].hasDownlink ? std::min(GetProfile(station).buffer, limit) : limit;
}

std::optional<double>
TwtStationTable::FindTwtSupport(Mac48Address address) const
{
    const auto found = m_twtSupport.find(address);
    return found == m_twtSupport.end() ? std::nullopt : std::optional(found->second);
}

uint32_t
TwtStationTable::CountBlockAckTids(uint32_t station) const
{
    const Mac48Address address = GetAddress(station);
    uint32_t count = 0;
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        count += twtcompat::HasBlockAckAsRecipient(m_ap, address, tid) ? 1 : 0;
    }
    return m_ap->GetWifiRemoteStationManager()->IsAssociated(address) ? count : 0;
}

const std::vector<TwtAgreement>&
TwtStationTable::GetAgreements(uint32_t station) const
{
    return m_stations.at(station).agreements;
}

const TwtAgreement*
TwtStationTable::GetAgreement(uint32_t station) const
{
    const auto& agreements = GetAgreements(station);
    return agreements.size() == 1 ? agreements.data()
                                  : TwtFindPresent(agreements, Simulator::Now());
}

uint8_t
TwtStationTable::GetRestrictedTids(uint32_t station, TwtDirection direction) const
{
    const TwtAgreement* agreement = GetAgreement(station);
    if (agreement == nullptr || !agreement->periods.restricted)
    {
        return 0;
    }
    const TwtTidBitmaps& tids = *agreement->periods.restricted;
    return direction == TwtDirection::UPLINK ? tids.uplink : tids.downlink;
}

bool
TwtStationTable::HasUnawareStation(bool quiet) const
{
    return !(quiet ? m_neverQuiet : m_unaware).empty();
}

void
TwtStationTable::SetAwareness(Mac48Address address, bool restrictedTwt, bool quiet)
{
    m_unaware.erase(address);
    m_neverQuiet.erase(address);
    if (!restrictedTwt)
    {
        m_unaware.insert(address);
    }
    if (!restrictedTwt && !quiet)
    {
        m_neverQuiet.insert(address);
    }
}

Time
TwtStationTable::GetLastRx(uint32_t station) const
{
    return m_stations[station].lastRx;
}

TwtStationStatus
TwtStationTable::GetStatus(uint32_t station) const
{
    const Station& entry = m_stations[station];
    TwtStationStatus status;
    status.address = entry.address;
    status.associated = m_ap->GetWifiRemoteStationManager()->IsAssociated(entry.address);
    status.agreements = entry.agreements;
    for (const auto& flow : entry.profile.GetFlows())
    {
        if (!TwtUnknownTraffic::Is(flow))
        {
            status.flows.push_back(flow);
        }
    }
    if (entry.lastRx != Time::Min())
    {
        status.lastHeard = entry.lastRx;
        status.rssi = entry.rssi;
    }
    status.uplinkPackets = entry.received;
    return status;
}

bool
TwtStationTable::IsDozing(uint32_t station) const
{
    return Simulator::Now() < m_stations[station].dozeEnd;
}

bool
TwtStationTable::SkipsPeriods(uint32_t station) const
{
    const auto& agreements = GetAgreements(station);
    return m_stations[station].onlySends && agreements.size() == 1 &&
           agreements.front().announced && !agreements.front().individual;
}

bool
TwtStationTable::IsOptional(uint32_t station, Time time) const
{
    return SkipsPeriods(station) &&
           GetAgreement(station)->IsOptional(GetAgreement(station)->periods.GetLastStart(time));
}

Time
TwtStationTable::GetAwakeUntil(uint32_t station) const
{
    const TwtAgreement* agreement = GetAgreement(station);
    if (agreement == nullptr)
    {
        return Time::Max();
    }
    const Time now = Simulator::Now();
    const bool unannounced =
        agreement->individual
            ? agreement->announced && GetLastRx(station) < agreement->periods.GetLastStart(now)
            : IsOptional(station, now);
    return IsDozing(station) || unannounced ? now : agreement->GetPeriodEnd(now);
}

uint32_t
TwtStationTable::Add(Mac48Address address)
{
    m_stations.push_back({address});
    return m_numbers[address] = GetN() - 1;
}

void
TwtStationTable::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    NS_ASSERT_MSG(profile.traffic, "A profile is completed before the AP gets it");
    m_stations[station].profile = profile;
    m_stations[station].onlySends = profile.OnlySends();
    m_stations[station].hasDownlink = profile.HasFlow(TwtDirection::DOWNLINK);
}

void
TwtStationTable::SetTwtSupport(Mac48Address address, std::optional<double> rssi)
{
    m_twtSupport.erase(address);
    if (rssi)
    {
        m_twtSupport[address] = *rssi;
    }
}

void
TwtStationTable::SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements)
{
    m_stations[station].agreements = agreements;
}

void
TwtStationTable::NotifyRx(uint32_t station, bool data, double rssi)
{
    m_stations[station].lastRx = Simulator::Now();
    m_stations[station].rssi = rssi;
    m_stations[station].received += data ? 1 : 0;
}

void
TwtStationTable::SetDozeEnd(uint32_t station, Time end)
{
    m_stations[station].dozeEnd = end;
}

uint8_t
TwtStationTable::GetHighestTid(uint32_t station) const
{
    for (uint8_t tid : TwtOrderTids(GetRestrictedTids(station, TwtDirection::UPLINK)))
    {
        if (twtcompat::HasBlockAckAsRecipient(m_ap, GetAddress(station), tid))
        {
            return tid;
        }
    }
    return 0;
}

} // namespace ns3
