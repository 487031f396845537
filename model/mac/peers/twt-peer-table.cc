// SPDX-License-Identifier: GPL-2.0-only

#include "twt-peer-table.h"

#include "ns3/simulator.h"
#include "ns3/twt-unknown-traffic.h"

namespace ns3
{

TwtPeerTable::TwtPeerTable(TwtProblem problem)
    : m_problem(std::move(problem))
{
    m_problem.groups.clear();
    m_problem.stations.clear();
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
    return m_problem.stations[station];
}

const TwtPeerTable::Capabilities&
TwtPeerTable::GetCapabilities(uint32_t station) const
{
    return m_peers[station].capabilities;
}

const TwtRadio&
TwtPeerTable::GetRadio(uint32_t station) const
{
    return m_peers[station].radio;
}

Ptr<const TwtMcsLinkModel>
TwtPeerTable::GetRateModel(uint32_t station) const
{
    return m_peers[station].rateModel;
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
TwtPeerTable::GetProblem() const
{
    return m_problem;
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
TwtPeerTable::HasUnawareStation(bool quiet) const
{
    return !(quiet ? m_neverQuiet : m_unaware).empty();
}

void
TwtPeerTable::SetSupport(Mac48Address address,
                         std::optional<double> twt,
                         bool restricted,
                         bool quiet)
{
    m_twtSupport.erase(address);
    m_unaware.erase(address);
    m_neverQuiet.erase(address);
    if (twt)
    {
        m_twtSupport[address] = *twt;
    }
    if (!restricted)
    {
        m_unaware.insert(address);
    }
    if (!restricted && !quiet)
    {
        m_neverQuiet.insert(address);
    }
}

uint32_t
TwtPeerTable::Add(Mac48Address address)
{
    m_peers.push_back({address});
    m_problem.stations.emplace_back();
    return m_numbers[address] = GetN() - 1;
}

void
TwtPeerTable::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    NS_ASSERT_MSG(profile.traffic, "A profile is completed before the AP gets it");
    const auto rateModel = m_problem.stations[station].rateModel;
    m_problem.stations[station] = profile;
    m_problem.stations[station].rateModel = rateModel; // rates follow from the radios alone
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
                       const TwtRadio& radio,
                       Ptr<const TwtMcsLinkModel> own,
                       Ptr<const TwtLinkModel> planned)
{
    m_peers[station].radio = radio;
    m_peers[station].rateModel = own;
    m_problem.stations[station].rateModel = planned;
}

void
TwtPeerTable::SetRateModel(Ptr<const TwtLinkModel> rateModel)
{
    m_problem.link = rateModel;
}

void
TwtPeerTable::SetChannel(const Channel& channel)
{
    m_problem.channel = channel.gains;
    m_problem.apPower = channel.apPower;
    m_problem.hidesFades = channel.hidesFades;
}

void
TwtPeerTable::NotifyRx(uint32_t station, bool data, double rssi)
{
    m_peers[station].lastHeard = Simulator::Now();
    m_peers[station].rssi = rssi;
    m_peers[station].received += data ? 1 : 0;
}

} // namespace ns3
