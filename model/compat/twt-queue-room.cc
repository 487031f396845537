// SPDX-License-Identifier: GPL-2.0-only

#include "twt-queue-room.h"

#include "ns3/net-device-queue-interface.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

TwtQueueRoom::TwtQueueRoom(Ptr<WifiMac> mac, AcIndex ac)
    : m_queue(mac->GetTxopQueue(ac))
{
    if (const auto interface = mac->GetDevice()->GetObject<NetDeviceQueueInterface>())
    {
        m_flowControl = interface->GetTxQueue(ac);
    }
    m_queue->TraceConnectWithoutContext("Dequeue",
                                        MakeCallback(&TwtQueueRoom::NotifyDequeue, this));
}

TwtQueueRoom::~TwtQueueRoom()
{
    m_queue->TraceDisconnectWithoutContext("Dequeue",
                                           MakeCallback(&TwtQueueRoom::NotifyDequeue, this));
}

void
TwtQueueRoom::Make()
{
    if (const QueueSize limit = m_queue->GetMaxSize(); m_queue->GetCurrentSize() >= limit)
    {
        NS_ASSERT(limit.GetUnit() == QueueSizeUnit::PACKETS);
        m_queue->SetMaxSize({QueueSizeUnit::PACKETS, limit.GetValue() + 1});
        ++m_extra;
    }
}

void
TwtQueueRoom::NotifyDequeue(Ptr<const WifiMpdu> /* mpdu */)
{
    if (m_extra == 0)
    {
        return;
    }
    --m_extra;
    m_queue->SetMaxSize({QueueSizeUnit::PACKETS, m_queue->GetMaxSize().GetValue() - 1});
    // ns-3.37 has already told the queue disc that there is room.
    if (m_flowControl && m_queue->GetCurrentSize() >= m_queue->GetMaxSize())
    {
        m_flowControl->Stop();
    }
}

} // namespace ns3
