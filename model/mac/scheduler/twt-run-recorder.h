// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RUN_RECORDER_H
#define TWT_RUN_RECORDER_H

#include "../../audit/twt-run-record.h"

#include "ns3/ptr.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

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
    TwtRunRecorder();
    ~TwtRunRecorder();

    /// Follows a station from now on, with the next number.
    void AddStation(Ptr<WifiMac> mac);
    /// Counts a packet that the AP has dropped for a station.
    void NotifyDownlinkDrop(uint32_t station, TwtOutcome reason);
    /// Whether a station has dropped any packet of its own.
    bool HasDropped(uint32_t station) const;

    /// The run so far, from the traces alone.
    TwtRunRecord MakeRecord(const TwtProblem& problem, const TwtAccessPoint& ap) const;
    /// Adds the agreements, and what the AP has counted, to the record of the last so many seconds.
    void Complete(TwtRunRecord& run, const TwtProblem& problem, const TwtAccessPoint& ap) const;

  private:
    class Station;

    /// When the traffic of the BSS began.
    Time FindFirstPacket(const TwtAccessPoint& ap) const;

    std::vector<Ptr<Station>> m_stations;
    /// By station. The traces of these hold the stations, which therefore must not hold them.
    std::vector<Ptr<WifiPhyStateHelper>> m_phyStates;
};

/// @}

} // namespace ns3

#endif /* TWT_RUN_RECORDER_H */
