// SPDX-License-Identifier: GPL-2.0-only

#include "twt-access-point.h"

#include "../../compat/twt-compat.h"
#include "../../frames/twt-management-body.h"

#include "ns3/wifi-mac.h"

namespace ns3
{

TwtAccessPoint::TwtAccessPoint(TwtApContext& context,
                               Ptr<WifiMac> mac,
                               uint32_t holdLimit,
                               TwtEnroller::ChangeCallback onChange)
    : m_context(context),
      m_mac(mac),
      m_sender(mac->GetObject<TwtTriggerSender>()),
      m_downlink(context, mac, holdLimit),
      m_enroller(
          context,
          StaticCast<TwtApFem>(mac->GetFrameExchangeManager()),
          [this, onChange = std::move(onChange)](uint32_t station,
                                                 const std::optional<TwtAgreement>& earlier) {
              m_context.stations[station].asleepUntil = Time();
              m_context.stations[station].missed = 0;
              m_sender->Serve(station);
              m_downlink.Wake(station);
              onChange(station, earlier);
          })
{
    context.countTids = [this](uint32_t station) { return CountTids(station); };
    context.hasDownlink = [this](uint32_t station) { return m_downlink.HasData(station); };
    const auto fem = StaticCast<TwtApFem>(mac->GetFrameExchangeManager());
    fem->makeAnnouncement = [this] { return MakeAnnouncement(); };
    fem->onFrame = [this](Ptr<const WifiMpdu> mpdu, bool triggered, double rssi) {
        Hear(mpdu, triggered, rssi);
    };
    fem->isMember = [this](Mac48Address address) {
        const auto station = m_context.Find(address);
        return station && m_context.stations[*station].membership.GetCurrent();
    };
    m_sender->onTxopEnd = [this] { m_downlink.TopUp(); };
    m_sender->Start(context);
}

void
TwtAccessPoint::Declare(uint32_t station)
{
    TwtApStation& known = m_context.stations[station];
    known.backlog.Declare(known.profile.traffic->GetPacketSize(),
                          known.profile.traffic->GetDeadline());
    if (const auto found = m_context.capable.find(known.address);
        found != m_context.capable.end() && !known.membership.GetCurrent())
    {
        m_context.view->Calibrate(station, found->second);
    }
    m_sender->Serve(station);
}

uint32_t
TwtAccessPoint::CountTids(uint32_t station) const
{
    const Mac48Address address = m_context.stations[station].address;
    uint32_t count = 0;
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        count += twtcompat::CanReceive(m_mac, address, tid) ? 1 : 0;
    }
    return m_mac->GetWifiRemoteStationManager()->IsAssociated(address) ? count : 0;
}

TwtElement
TwtAccessPoint::MakeAnnouncement() const
{
    const Time now = Simulator::Now();
    TwtElement element;
    element.longUnit = std::any_of(
        m_context.groups.begin(),
        m_context.groups.end(),
        [](const TwtAgreement& group) { return TwtNeedsLongUnit(group.periods.duration); });
    for (const TwtAgreement& group : m_context.groups)
    {
        if (TwtGetNamingTime(group.periods, now) == now)
        {
            element.sets.push_back(
                TwtBroadcastSet::From(group.periods, group.id, element.longUnit, now));
        }
    }
    return element;
}

void
TwtAccessPoint::Hear(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    const auto index = m_context.Find(header.GetAddr2());
    if (header.IsAssocReq() || header.IsReassocReq() || header.IsDisassociation())
    {
        m_context.capable.erase(header.GetAddr2());
        if (TwtManagementBody(header, mpdu->GetPacket()).HasTwtSupport(false))
        {
            m_context.capable[header.GetAddr2()] = rssi;
        }
        if (index)
        {
            m_context.view->Calibrate(*index, rssi);
            m_enroller.Forget(*index);
        }
    }
    if (!index)
    {
        return;
    }
    TwtApStation& station = m_context.stations[*index];
    station.lastHeard = Simulator::Now();
    // In a station's frame, the EOSP bit says that the Queue Size subfield is present.
    if (triggered && header.IsQosData() && header.IsQosEosp())
    {
        station.backlog.Hear(station.lastHeard,
                             m_context.exchange,
                             header.GetQosTid(),
                             {header.GetQosQueueSize()},
                             header.HasData() ? mpdu->GetSize() : 0);
        station.delivered += header.HasData() ? 1 : 0;
        station.rssi = rssi;
    }
    m_downlink.Wake(*index); // it may have announced itself, or agreed to Block Ack
}

} // namespace ns3
