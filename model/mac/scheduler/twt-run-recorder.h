// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RUN_RECORDER_H
#define TWT_RUN_RECORDER_H

#include "../../audit/twt-run-record.h"

#include "ns3/ptr.h"

#include <memory>

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

class Packet;
class TwtAccessPoint;
class WifiMac;
class WifiPhyStateHelper;

/**
 * Follows the traces of an AP's stations for the audit of a run. It is an observer: nothing that it
 * sees steers the AP. What it has counted can still be read while the nodes are being disposed of.
 */
class TwtRunRecorder
{
  public:
    /// Follows the frames that an AP sends.
    explicit TwtRunRecorder(Ptr<WifiMac> ap);
    ~TwtRunRecorder();

    /// Follows a station from now on, with the next number.
    void AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Takes in what a station now declares.
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    /// Lets this and the recorder of an AP in range see the periods of each other's stations.
    void AddNeighbour(TwtRunRecorder& other);
    /// Notes that the AP has dropped a packet that it held for a station.
    void NotifyHeldDrop(uint32_t station, Ptr<const Packet> packet);
    /// Whether a station has dropped any packet of its own.
    bool HasDropped(uint32_t station) const;

    /// The run so far, from the traces alone.
    TwtRunRecord MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const;
    /// The last so many seconds by a monitor's counts, and the packets that it does not follow.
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

    Ptr<WifiMac> m_ap;
    /// Shared with the AP's traces, and with neighbours, which may be audited after this has gone.
    std::shared_ptr<Bss> m_bss;
    std::vector<std::shared_ptr<const Bss>> m_neighbours;
    /// By station. The traces of these hold the stations, which therefore must not hold them.
    std::vector<Ptr<WifiPhyStateHelper>> m_phyStates;
};

/// @}

} // namespace ns3

#endif /* TWT_RUN_RECORDER_H */
