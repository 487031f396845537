// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_DROPPER_H
#define TWT_BURST_DROPPER_H

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-flow-stats.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

class Packet;
class WifiMac;
class WifiMpdu;

/**
 * Lets a MAC without TWT drop what is left of a burst, once it could no longer send all of that by
 * the deadline. The packets need a TwtDeadlineTag.
 */
class TwtBurstDropper : public Object
{
  public:
    static TypeId GetTypeId();
    TwtBurstDropper();
    ~TwtBurstDropper() override;

    /// Takes charge of a MAC's queues, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);

  private:
    using Key = std::tuple<uint32_t, uint32_t, uint64_t>; ///< a burst's node, flow and number

    void DoDispose() override;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Drops a burst, or comes back when it would have to.
    void Check(Key key, Time deadline);

    Ptr<WifiMac> m_mac;
    std::map<Key, std::vector<Ptr<const WifiMpdu>>> m_bursts;
    std::map<Mac48Address, double> m_rates; ///< bytes a second of the last data to each receiver
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_DROPPER_H */
