// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-save-buffer.h"

#include "ns3/log.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtPowerSaveBuffer");

TwtPowerSaveBuffer::TwtPowerSaveBuffer(WifiMac* mac)
    : m_mac(mac)
{
}

TwtHeldFrames&
TwtPowerSaveBuffer::Get(Mac48Address station)
{
    return m_frames[station];
}

void
TwtPowerSaveBuffer::Hold(Ptr<WifiMpdu> mpdu,
                         const TwtHeldFrames::Lifetime& lifetime,
                         bool full,
                         const DropListener& dropped)
{
    TwtHeldFrames& held = Get(mpdu->GetHeader().GetAddr1());
    if (full)
    {
        const TwtHeldFrames::Frame* oldest = held.FindOldestWithDeadline();
        Drop(oldest != nullptr ? held.Remove(*oldest) : mpdu, TwtOutcome::OVERFLOWED, dropped);
        if (oldest == nullptr)
        {
            return;
        }
    }
    NS_LOG_DEBUG("Holding a new frame for " << mpdu->GetHeader().GetAddr1());
    held.Add(mpdu, lifetime);
    m_holding.insert(mpdu->GetHeader().GetAddr1());
}

void
TwtPowerSaveBuffer::Return(Ptr<WifiMpdu> mpdu)
{
    Get(mpdu->GetHeader().GetAddr1()).Add(mpdu);
    m_holding.insert(mpdu->GetHeader().GetAddr1());
}

const std::set<Mac48Address>&
TwtPowerSaveBuffer::ListStations()
{
    for (auto station = m_holding.begin(); station != m_holding.end();)
    {
        station = Get(*station).GetSize() > 0 ? std::next(station) : m_holding.erase(station);
    }
    return m_holding;
}

void
TwtPowerSaveBuffer::Drop(Ptr<WifiMpdu> mpdu, TwtOutcome reason, const DropListener& dropped) const
{
    NS_LOG_INFO("Dropping a frame for "
                << mpdu->GetHeader().GetAddr1() << ": "
                << (reason == TwtOutcome::EXPIRED ? "it has been held too long"
                                                  : "the buffer is at its limit"));
    dropped(mpdu, reason);
    m_mac->NotifyTxDrop(mpdu->GetPacket());
}

} // namespace ns3
