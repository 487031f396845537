// SPDX-License-Identifier: GPL-2.0-only

#include "twt-access-point.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../frames/twt-management-body.h"

#include "ns3/log.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtAccessPoint");

TwtAccessPoint::TwtAccessPoint(Ptr<WifiMac> mac,
                               std::vector<TwtBssParameters> bss,
                               std::vector<TwtProblem> problems,
                               TwtApListener& listener)
    : m_mac(mac),
      m_listener(listener),
      m_bss(std::move(bss)),
      m_rateModels(m_bss.size(), TwtRateModels(m_bss.front().block)),
      m_peers(std::move(problems)),
      m_scsResponder(m_peers, listener),
      m_selector(mac, m_peers, m_links)
{
}

void
TwtAccessPoint::Start(const std::vector<Ptr<TwtUplinkChannel>>& channels)
{
    NS_ASSERT_MSG(m_links.empty(), "An AP starts once");
    std::vector<Ptr<TwtApFrameExchangeManager>> feManagers;
    for (const auto& feManager : twtcompat::ListFeManagers(m_mac))
    {
        feManagers.push_back(StaticCast<TwtApFrameExchangeManager>(feManager));
    }
    TwtSetupResponder::Listener& dialogs = *this;
    m_responder.emplace(m_bss.front(), m_peers, m_schedule, feManagers, dialogs);
    for (uint32_t station = 0; station < m_peers.GetN(); ++station)
    {
        m_responder->AddStation();
    }
    for (uint8_t id = 0; id < GetNLinks(); ++id)
    {
        m_links.push_back(std::make_unique<TwtApLink>(
            TwtApLink::Device{m_peers, m_schedule, m_meter, *m_responder, *this, m_listener},
            m_bss[id],
            feManagers[id],
            channels[id]));
        for (uint32_t station = 0; station < m_peers.GetN(); ++station)
        {
            m_links.back()->NotifyProfile(station);
        }
    }
    for (auto& [station, agreements] : std::exchange(m_firstAgreements, {}))
    {
        Assign(station, std::move(agreements), true);
    }
    m_traces.emplace(m_mac, m_peers, m_meter, m_links);
}

uint8_t
TwtAccessPoint::GetNLinks() const
{
    return m_bss.size();
}

const TwtBssParameters&
TwtAccessPoint::GetParameters(uint8_t link) const
{
    return m_bss[link];
}

const TwtPeerTable&
TwtAccessPoint::GetPeers() const
{
    return m_peers;
}

const TwtBroadcastSchedule&
TwtAccessPoint::GetSchedule() const
{
    return m_schedule;
}

const TwtDownlinkMeter&
TwtAccessPoint::GetDownlinkMeter() const
{
    return m_meter;
}

TwtNeighbourGroups
TwtAccessPoint::GetNeighbours() const
{
    TwtNeighbourGroups groups;
    for (const auto& link : m_links)
    {
        link->GetNeighbours().Complete(groups);
    }
    return groups;
}

const TwtApLink*
TwtAccessPoint::GetLink(uint32_t station) const
{
    if (m_responder && !m_responder->GetState(station).GetServed().empty())
    {
        return FindLink(m_responder->GetState(station).GetServed().back().periods.link);
    }
    uint8_t link = 0;
    while (link + 1 < GetNLinks() && !m_peers.HasLink(station, link))
    {
        ++link;
    }
    return FindLink(link);
}

const TwtApLink*
TwtAccessPoint::FindLink(uint8_t link) const
{
    return m_links.empty() ? nullptr : m_links[link].get();
}

const TwtSetupResponder&
TwtAccessPoint::GetResponder() const
{
    return m_responder.value();
}

TwtStationStatus
TwtAccessPoint::GetStatus(uint32_t station) const
{
    TwtStationStatus status = m_peers.GetStatus(station);
    m_scsResponder.CompleteStatus(station, status);
    status.downlink = m_meter.GetStatus(station);
    status.downlinkPackets = status.downlink.packets;
    if (m_responder)
    {
        status.agreements = m_responder->GetState(station).GetServed();
        status.settled = !m_responder->GetState(station).GetPendingFrame();
        status.groups = m_responder->GetGroups(station);
    }
    for (const auto& link : m_links)
    {
        link->CompleteStatus(station, status, link.get() == GetLink(station));
    }
    return status;
}

bool
TwtAccessPoint::HasLearntFlows(uint32_t station) const
{
    return m_scsResponder.HasLearntFlows(station);
}

uint32_t
TwtAccessPoint::SetStation(Mac48Address address,
                           const TwtStationProfile& profile,
                           const TwtPeerTable::Capabilities& capabilities,
                           const std::vector<TwtRadio>& radios)
{
    auto station = m_peers.Find(address);
    if (!station)
    {
        NS_LOG_INFO(m_mac->GetAddress()
                    << " gives " << address << " the number " << m_peers.GetN());
        station = m_peers.Add(address);

        m_schedule.AddStation();
        m_meter.AddStation();
        if (m_responder)
        {
            m_responder->AddStation();
        }
    }
    for (uint8_t link = 0; link < GetNLinks(); ++link)
    {
        TwtRadio planned = radios[link];
        planned.width = m_bss[link].radio.width;
        m_peers.SetRates(*station,
                         link,
                         radios[link],
                         m_rateModels[link].Get(radios[link]),
                         m_rateModels[link].Get(planned));
    }
    m_peers.SetCapabilities(*station, capabilities);
    SetProfile(*station, profile);
    return *station;
}

void
TwtAccessPoint::SetProfile(uint32_t station, const TwtStationProfile& profile)
{
    m_peers.SetProfile(station, profile);
    for (const auto& link : m_links)
    {
        link->NotifyProfile(station);
    }
}

void
TwtAccessPoint::SetRadio(uint8_t link, const TwtRadio& radio)
{
    TwtBssParameters& bss = m_bss[link];
    if (radio.streams == bss.radio.streams && radio.maxPower == bss.radio.maxPower &&
        radio.maxDensity == bss.radio.maxDensity)
    {
        return;
    }
    bss.radio = radio;
    bss.rateModel = m_rateModels[link].Get(radio);
    m_peers.SetRateModel(link, bss.rateModel);
    bss.largestPacket = m_peers.GetProblem(link).FindLargestPacket();
}

void
TwtAccessPoint::SetChannel(uint8_t link, const TwtPeerTable::Channel& channel)
{
    m_peers.SetChannel(link, channel);
}

void
TwtAccessPoint::SetSchedule(TwtBroadcastSchedule schedule)
{
    std::swap(m_schedule, schedule);
    for ([[maybe_unused]] const auto& group :
         TwtSubtract(m_schedule.GetGroups(), schedule.GetGroups()))
    {
        NS_LOG_INFO(m_mac->GetAddress() << " announces " << group.ToString());
    }
    for (const auto& link : m_links)
    {
        link->NotifySchedule(schedule.GetGroups());
    }
    for (uint32_t station = 0; m_responder && station < m_peers.GetN(); ++station)
    {
        m_responder->FollowSchedule(station);
    }
}

void
TwtAccessPoint::Place(uint32_t station, uint32_t group)
{
    m_schedule.SetMemberships(station, {group});
    if (m_responder)
    {
        m_responder->FollowSchedule(station);
    }
}

void
TwtAccessPoint::Invite(uint32_t station, const std::vector<uint32_t>& groups, bool exclusive)
{
    m_schedule.SetMemberships(station, groups);
    m_schedule.SetSuspended(station, false);
    m_responder->Invite(station, exclusive);
}

void
TwtAccessPoint::Assign(uint32_t station, std::vector<TwtAgreement> agreements, bool keepOwn)
{
    if (m_links.empty())
    {
        m_firstAgreements[station] = std::move(agreements);
    }
    else if (keepOwn)
    {
        m_responder->Propose(station, std::move(agreements));
    }
    else
    {
        m_responder->Assign(station, std::move(agreements));
    }
}

void
TwtAccessPoint::Dismiss(uint32_t station, bool all)
{
    m_schedule.SetSuspended(station, true);
    all ? m_responder->Teardown(station) : m_responder->FollowSchedule(station);
}

void
TwtAccessPoint::SetServedTids(uint32_t station, const TwtTidToLink& tids)
{
    m_selector.SetServedTids(station, tids);
}

void
TwtAccessPoint::NotifyAssociation(uint8_t link, Ptr<const WifiMpdu> mpdu, double rssi)
{
    if (GetNLinks() == 1)
    {
        ReadAssociation(link, *mpdu, rssi);
        return;
    }
    // The queues can be given back to all links only while the old association stands, and the MLD
    // address of a new one is known only once stock code has read the frame.
    if (const auto station =
            m_peers.Find(twtcompat::GetPeerAddress(m_mac, mpdu->GetHeader().GetAddr2())))
    {
        m_responder->Reset(*station);
    }
    Simulator::ScheduleNow([this, link, mpdu, rssi] { ReadAssociation(link, *mpdu, rssi); });
}

void
TwtAccessPoint::ReadAssociation(uint8_t link, const WifiMpdu& mpdu, double rssi)
{
    const WifiMacHeader& header = mpdu.GetHeader();
    const Mac48Address address = twtcompat::GetPeerAddress(m_mac, header.GetAddr2());
    const TwtManagementBody body(header, mpdu.GetPacket());
    const bool supported = body.HasTwtSupport(false);
    NS_LOG_INFO(address << (header.IsDisassociation() ? " disassociates"
                            : supported               ? " associates with TWT support"
                                                      : " associates without TWT support"));
    m_peers.SetTwtSupport(address, supported ? std::optional(rssi) : std::nullopt);
    const TwtTidToLink mapping = twtcompat::GetTidToLink(m_mac, address);
    for (uint8_t id = 0; id < GetNLinks(); ++id)
    {
        // A station cannot intrude on the periods of a link that it has left, or that it does not
        // use.
        const bool absent = header.IsDisassociation() || (id != link && mapping[id].IsEmpty());
        m_peers.SetAwareness(address,
                             id,
                             absent || body.HasRestrictedTwtSupport(),
                             body.HasSpectrumManagement());
        if (supported)
        {
            m_links[id]->Manage(address, body.GetListenInterval());
        }
    }
    if (const auto station = m_peers.Find(address))
    {
        m_links[link]->Calibrate(*station, rssi);
        m_responder->Reset(*station);
        m_scsResponder.Reset(*station);
    }
}

void
TwtAccessPoint::NotifyHeld(uint32_t station)
{
    for (const auto& link : m_links)
    {
        link->UpdateDelivery(station);
    }
}

std::optional<uint32_t>
TwtAccessPoint::FindOrAdd(Mac48Address address)
{
    if (!m_peers.Find(address))
    {
        m_listener.NotifyUnknownStation(address);
    }
    return m_peers.Find(address);
}

void
TwtAccessPoint::NotifyRequest(Mac48Address from, uint8_t link, double rssi, bool broadcast)
{
    // TWT may have been installed on the station after it associated.
    m_peers.SetTwtSupport(from, rssi);
    const auto station = FindOrAdd(from);
    for (uint8_t id = 0; id < GetNLinks(); ++id)
    {
        m_peers.SetAwareness(from, id, true, false);
        if (station && !m_links[id]->GetPowerState(*station).IsManaged())
        {
            m_links[id]->Manage(from, m_peers.GetProfile(*station).listenInterval.value_or(1));
        }
    }
    if (station)
    {
        m_links[link]->Calibrate(*station, rssi);
        m_schedule.SetSuspended(*station, m_schedule.IsSuspended(*station) && !broadcast);
    }
}

void
TwtAccessPoint::NotifyAgreements(uint32_t station, const std::vector<TwtAgreement>& agreements)
{
    m_selector.SetAgreements(station, agreements);
    for (uint8_t id = 0; id < GetNLinks(); ++id)
    {
        m_links[id]->SetAgreements(station, TwtSelectLink(agreements, id));
    }
}

TwtScsHeader
TwtAccessPoint::ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request)
{
    return m_scsResponder.Respond(FindOrAdd(from), request);
}

} // namespace ns3
