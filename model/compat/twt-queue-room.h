// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QUEUE_ROOM_H
#define TWT_QUEUE_ROOM_H

#include "ns3/ptr.h"
#include "ns3/qos-utils.h"

namespace ns3
{

class NetDeviceQueue;
class WifiMac;
class WifiMacQueue;
class WifiMpdu;

/// @addtogroup twt-compat
/// @{

/**
 * Makes room in a full MAC queue for frames that must not wait for it. No release lets a frame
 * bypass the limit, so the limit grows by one for each, and shrinks again as frames leave.
 */
class TwtQueueRoom
{
  public:
    /// It must last as long as the MAC's queue for the access category is in use.
    TwtQueueRoom(Ptr<WifiMac> mac, AcIndex ac);
    TwtQueueRoom(const TwtQueueRoom&) = delete;
    TwtQueueRoom& operator=(const TwtQueueRoom&) = delete;
    ~TwtQueueRoom();

    /// Makes sure that one more frame fits. Enqueue it at once.
    void Make();

  private:
    void NotifyDequeue(Ptr<const WifiMpdu> mpdu);

    Ptr<WifiMacQueue> m_queue;
    Ptr<NetDeviceQueue> m_flowControl; ///< null if there is none
    uint32_t m_extra{0};               ///< frames by which the limit has grown
};

/// @}

} // namespace ns3

#endif /* TWT_QUEUE_ROOM_H */
