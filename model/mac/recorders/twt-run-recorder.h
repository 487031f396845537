// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RUN_RECORDER_H
#define TWT_RUN_RECORDER_H

#include "../../audit/twt-run-record.h"

#include "ns3/mac48-address.h"
#include "ns3/object.h"
#include "ns3/twt-queue-status.h"

#include <memory>
#include <set>

namespace ns3
{

/// @addtogroup twt-mac-recorders
/// @{

class Packet;
class TwtAccessPoint;
class WifiMac;
class WifiPhyStateHelper;

/**
 * Follows the traces of an AP's stations for the audit of a run. It is an observer: nothing that it
 * sees steers the AP. What it has counted can still be read while the nodes are being disposed of.
 */
class TwtRunRecorder : public Object
{
  public:
    static TypeId GetTypeId();

    /// Follows the frames that an AP sends. Aggregate it to that MAC, so that its neighbours find
    /// it.
    explicit TwtRunRecorder(Ptr<WifiMac> ap);
    ~TwtRunRecorder() override;

    /// Notes that a station has been declared to the AP, which may not have started.
    void NotifyDeclared(Mac48Address station);
    /// Lets this and the recorders of the started APs in range see each other's stations.
    void Start();
    /// Follows a station from now on, or takes in its new profile. Stations come in their order.
    void SetStation(uint32_t station, Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Sets the largest payload that a grant can carry. A station that is given more stops the run.
    void SetLargestPacket(uint32_t bytes);
    /// Notes that the AP has dropped a packet that it held for a station.
    void NotifyHeldDrop(uint32_t station, Ptr<const Packet> packet);
    /// Whether a station has dropped any packet of its own.
    bool HasDropped(uint32_t station) const;

    /// Whether any of the AP's declared stations has been declared to another AP too.
    bool SharesStations() const;
    /// What has become of the packets in a station's own queues.
    TwtQueueStatus GetUplink(uint32_t station) const;

    /// The run so far, from the traces alone.
    TwtRunRecord MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const;
    /// The last so many seconds by a monitor's counts, and the packets that it does not follow. It
    /// may have counts for the declared stations alone.
    TwtRunRecord MakeRecord(const TwtProblem& problem,
                            const TwtAccessPoint& ap,
                            const std::vector<TwtStationStats>& stats,
                            double seconds) const;

  private:
    struct Bss;

    /// What the MACs have counted of a station's packets.
    std::vector<TwtFlowRecord> ListFlows(uint32_t station, const TwtAccessPoint& ap) const;
    /// Adds the agreements, and what the AP has counted, to a record.
    void Complete(TwtRunRecord& run, const TwtProblem& problem, const TwtAccessPoint& ap) const;
    /// When the traffic of the BSS began.
    Time FindFirstPacket(const TwtAccessPoint& ap) const;
    /// Whether the periods of a neighbour's station keep meeting some.
    bool MeetsNeighbour(const TwtGroup& periods) const;

    WifiMac* m_ap; ///< to which this is aggregated
    bool m_started{false};
    std::set<Mac48Address> m_declared;
    /// Shared with the AP's traces, and with neighbours, which may be audited after this has gone.
    std::shared_ptr<Bss> m_bss;
    std::vector<std::shared_ptr<const Bss>> m_neighbours;
    /// By station. The traces of these hold the stations, which therefore must not hold them.
    std::vector<std::vector<Ptr<WifiPhyStateHelper>>> m_phyStates;
};

/// @}

} // namespace ns3

#endif /* TWT_RUN_RECORDER_H */
