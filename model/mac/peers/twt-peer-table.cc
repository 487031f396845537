// SPDX-License-Identifier: GPL-2.0-only

#include "twt-peer-table.h"

#include "ns3/simulator.h"
#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

TwtPeerTable::TwtPeerTable(std::vector<TwtProblem> problems)
    : m_problems(std::move(problems)),
      m_unaware(m_problems.size()),
      m_neverQuiet(m_problems.size())
{
    for (TwtProblem& problem : m_problems)
    {
        problem.groups.clear();
        problem.stations.clear();
    }
}

uint32_t
TwtPeerTable::GetN() const
{
    return m_peers.size();
}

std::optional<uint32_t>
TwtPeerTable::Find(Mac48Address address) const
{
    const auto found = m_numbers.find(address);
    return found == m_numbers.end() ? std::nullopt : std::optional(found->second);
}

Mac48Address
TwtPeerTable::GetAddress(uint32_t station) const
{
    return m_peers[station].address;
}

const TwtStationProfile&
TwtPeerTable::GetProfile(uint32_t station) const
{
    return m_problems.front().stations[station];
}

const TwtPeerTable::Capabilities&
TwtPeerTable::GetCapabilities(uint32_t station) const
{
    return m_peers[station].capabilities;
}

const TwtRadio&
TwtPeerTable::GetRadio(uint32_t station, uint8_t link) const
{
    return m_peers[station].rates[link].first;
}

Ptr<const TwtMcsLinkModel>
TwtPeerTable::GetRateModel(uint32_t station, uint8_t link) const
{
    return m_peers[station].rates[link].second;
}

bool
TwtPeerTable::HasLink(uint32_t station, uint8_t link) const
{
    const TwtTidToLink& links = m_peers[station].capabilities.links;
    return link < links.size() && !links[link].IsEmpty();
}

bool
TwtPeerTable::SkipsPeriods(uint32_t station) const
{
    return m_peers[station].capabilities.skipsPeriods.value_or(m_peers[station].onlySends);
}

uint32_t
TwtPeerTable::GetHoldLimit(uint32_t station, uint32_t limit) const
{
    return m_peers[station].hasDownlink ? std::min(GetProfile(station).buffer, limit) : limit;
}

const TwtProblem&
TwtPeerTable::GetProblem(uint8_t link) const
{
    return m_problems[link];
}

TwtStationStatus
TwtPeerTable::GetStatus(uint32_t station) const
{
    const Peer& peer = m_peers[station];
    TwtStationStatus status;
    status.address = peer.address;
    status.declared = peer.capabilities.declared;
    for (const auto& flow : GetProfile(station).GetFlows())
    {
        if (!TwtUnknownTraffic::Is(flow))
        {
            status.flows.push_back(flow);
        }
    }
    status.lastHeard = peer.lastHeard;
    status.rssi = peer.lastHeard ? std::optional(peer.rssi) : std::nullopt;
    status.requestRssi = FindTwtSupport(peer.address);
    status.uplinkPackets = peer.received;
    status.endsPeriodsEarly = peer.capabilities.moreDataAck;
    status.downlinkBursts = peer.downlink.GetTimes();
    status.answeredAtOnce = peer.answers >= 2;
    status.links = peer.capabilities.links;
    return status;
}

std::optional<double>
TwtPeerTable::FindTwtSupport(Mac48Address address) const
{
    const auto found = m_twtSupport.find(address);
    return found == m_twtSupport.end() ? std::nullopt : std::optional(found->second);
}

std::vector<Mac48Address>
TwtPeerTable::ListUnknown() const
{
    std::vector<Mac48Address> unknown;
    for (const auto& [address, rssi] : m_twtSupport)
    {
        if (!Find(address))
        {
            unknown.push_back(address);
        }
    }
    return unknown;
}

bool
TwtPeerTable::HasUnawareStation(uint8_t link, bool quiet) const
{
    return !(quiet ? m_neverQuiet : m_unaware)[link].empty();
}

void
TwtPeerTable::SetTwtSupport(Mac48Address address, std::optional<double> rssi)
{
    m_twtSupport.erase(address);
    if (rssi)
    {
        m_twtSupport[address] = *rssi;
    }
}

void
TwtPeerTable::SetAwareness(Mac48Address address, uint8_t link, bool restricted, bool quiet)
{
    m_unaware[link].erase(address);
    m_neverQuiet[link].erase(address);
    if (!restricted)
    {
        m_unaware[link].insert(address);
    }
    if (!restricted && !quiet)
    {
        m_neverQuiet[link].insert(address);
    }
}

uint32_t
TwtPeerTable::Add(Mac48Address address)
{
    m_peers.push_back({address});
    m_peers.back().rates.resize(m_problems.size());
    for (TwtProblem& problem : m_problems)
    {
        problem.stations.emplace_back();
    }
    return m_numbers[address] = GetN() - 1;
}

void
TwtPeerTable::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    NS_ASSERT_MSG(profile.traffic, "A profile is completed before the AP gets it");
    for (TwtProblem& problem : m_problems)
    {
        const auto rateModel = problem.stations[station].rateModel;
        problem.stations[station] = profile;
        problem.stations[station].rateModel = rateModel; // rates follow from the radios alone
    }
    m_peers[station].onlySends = profile.OnlySends();
    m_peers[station].leastDownlink = 0;
    for (const auto& flow : profile.GetFlows())
    {
        if (flow->GetDirection() == TwtDirection::DOWNLINK &&
            flow->GetPeriod().IsStrictlyPositive() && !flow->HasVaryingSizes())
        {
            m_peers[station].leastDownlink = flow->GetPacketSize();
        }
    }
    m_peers[station].hasDownlink = profile.HasFlow(TwtDirection::DOWNLINK);
}

void
TwtPeerTable::NotifyDownlink(uint32_t station, uint32_t bytes)
{
    // The packet must be there by the end of SIFS, for the acknowledgment to tell of it.
    constexpr int64_t sifsUs = 10;
    const Time now = Simulator::Now();
    if (Peer& peer = m_peers[station]; peer.capabilities.moreDataAck &&
                                       bytes >= peer.leastDownlink && peer.downlink.Add(now, bytes))
    {
        peer.answers = peer.lastHeard > now - MicroSeconds(sifsUs) ? peer.answers + 1 : 0;
    }
}

void
TwtPeerTable::SetCapabilities(uint32_t station, const Capabilities& capabilities)
{
    m_peers[station].capabilities = capabilities;
}

void
TwtPeerTable::SetRates(uint32_t station,
                       uint8_t link,
                       const TwtRadio& radio,
                       Ptr<const TwtMcsLinkModel> own,
                       Ptr<const TwtLinkModel> planned)
{
    m_peers[station].rates[link] = {radio, own};
    m_problems[link].stations[station].rateModel = planned;
}

void
TwtPeerTable::SetRateModel(uint8_t link, Ptr<const TwtLinkModel> rateModel)
{
    m_problems[link].link = rateModel;
}

void
TwtPeerTable::SetChannel(uint8_t link, const Channel& channel)
{
    m_problems[link].channel = channel.gains;
    m_problems[link].apPower = channel.apPower;
    m_problems[link].hidesFades = channel.hidesFades;
}

void
TwtPeerTable::NotifyRx(uint32_t station, bool data, double rssi)
{
    m_peers[station].lastHeard = Simulator::Now();
    m_peers[station].rssi = rssi;
    m_peers[station].received += data ? 1 : 0;
}

} // namespace ns3
