// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PACKET_RECORDER_H
#define TWT_PACKET_RECORDER_H

#include "../../audit/twt-packet-totals.h"
#include "../../audit/twt-run-record.h"
#include "twt-deadline-watch.h"

#include <deque>

namespace ns3
{

/// @addtogroup twt-mac-recorders
/// @{

class TwtHeldFrames;
class WifiMac;

/// Follows the packets to and from one station of a script, by direction and TID, for the audit.
class TwtPacketRecorder : public SimpleRefCount<TwtPacketRecorder>
{
  public:
    /// Follows the uplink by the traces of a station that has a TwtStationManager.
    void Connect(Ptr<WifiMac> mac);
    /// Takes the deadlines that a profile declares.
    void Declare(const TwtStationProfile& profile);

    /// The AP queues a data frame for the station, which it may have queued before.
    void NotifyDownlinkQueued(const WifiMpdu& mpdu);
    void NotifyDownlinkAcked(const WifiMpdu& mpdu);
    /// The AP's own MAC drops such a frame.
    void NotifyDownlinkDrop(const WifiMpdu& mpdu, TwtOutcome reason);
    /// The AP drops a packet that it held, which its TwtDownlinkMeter counts.
    void NotifyHeldDrop(Ptr<const Packet> packet);

    /// Whether the station has dropped any packet of its own.
    bool HasDropped() const;
    /// When either direction had its first packet, given the AP's counts of the downlink.
    Time FindFirstPacket(const TwtTidTotals& downlink) const;
    /// A record for each direction and TID that has had packets, under the station's last periods.
    std::vector<TwtFlowRecord> MakeRecords(TwtTidTotals downlink,
                                           const TwtHeldFrames& held,
                                           const std::optional<TwtGroup>& periods) const;

  private:
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    void NotifyDequeue(Ptr<const WifiMpdu> mpdu);
    void NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason);

    TwtTidTotals m_uplink;
    std::array<std::deque<Time>, 8> m_queued; ///< by TID, when each frame of the uplink came
    std::optional<TwtOutcome> m_dropping;     ///< why the next frame leaves its queue undelivered
    TwtTidTotals m_downlinkDrops;             ///< beside those of the TwtDownlinkMeter
    TwtDeadlineWatch m_uplinkDeadlines;
    TwtDeadlineWatch m_downlinkDeadlines;
};

/// @}

} // namespace ns3

#endif /* TWT_PACKET_RECORDER_H */
