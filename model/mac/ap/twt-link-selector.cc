// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-selector.h"

#include "../../compat/twt-multi-link.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

/// By then a link that has lost its turn has ended its last exchange, whose frames may have failed.
constexpr int64_t HANDOVER_MS = 6;

} // namespace

TwtLinkSelector::TwtLinkSelector(Ptr<WifiMac> mac,
                                 const TwtPeerTable& peers,
                                 const std::vector<std::unique_ptr<TwtApLink>>& links)
    : m_mac(mac),
      m_peers(peers),
      m_links(links)
{
}

TwtLinkSelector::~TwtLinkSelector()
{
    for (auto& [number, station] : m_stations)
    {
        station.event.Cancel();
        station.sweep.Cancel();
    }
}

void
TwtLinkSelector::SetAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements)
{
    if (m_links.size() > 1)
    {
        m_stations[station].agreements = agreements;
        m_stations[station].mapping = twtcompat::GetTidToLink(m_mac, m_peers.GetAddress(station));
        Update(station);
    }
}

void
TwtLinkSelector::SetServedTids(uint32_t station, const TwtTidToLink& tids)
{
    if (std::exchange(m_stations[station].served, tids) != tids &&
        !m_stations[station].agreements.empty())
    {
        Update(station);
    }
}

void
TwtLinkSelector::Update(uint32_t station)
{
    Station& peer = m_stations[station];
    // A link must have its turn by the time that its period begins, so this looks a step ahead.
    const Time soon = Simulator::Now() + TimeStep(1);
    bool changed = false;
    peer.allowed.resize(m_links.size(), UINT8_MAX);
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        // Without agreements, stock code keeps to the mapping by itself.
        const TwtLinkUse use =
            peer.agreements.empty()
                ? TwtLinkUse()
                : TwtLinkUse::Find(link, peer.mapping, peer.agreements, peer.served, soon);
        changed = changed ||
                  m_links[link]->GetPowerState(station).GetUse().downlinkNow != use.downlinkNow;
        m_links[link]->SetUse(station, use);
        if (peer.allowed[link] != use.downlinkNow &&
            twtcompat::AllowTids(m_mac, m_peers.GetAddress(station), link, use.downlinkNow))
        {
            peer.allowed[link] = use.downlinkNow;
        }
    }
    if (changed)
    {
        Sweep(station);
    }
    if (changed && peer.sweep.IsExpired())
    {
        peer.sweep =
            Simulator::Schedule(MilliSeconds(HANDOVER_MS), &TwtLinkSelector::Sweep, this, station);
    }
    peer.event.Cancel();
    if (const Time next = TwtLinkUse::FindNextChange(peer.agreements, soon); next != Time::Max())
    {
        peer.event = Simulator::Schedule(next - soon, &TwtLinkSelector::Update, this, station);
    }
}

void
TwtLinkSelector::Sweep(uint32_t station) const
{
    for (std::size_t link = 0; link < m_links.size(); ++link)
    {
        if (m_peers.HasLink(station, link) &&
            m_links[link]->GetPowerState(station).GetUse().downlinkNow != 0)
        {
            m_links[link]->AdoptFrames(station);
        }
    }
}

} // namespace ns3
