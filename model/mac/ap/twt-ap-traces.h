// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_TRACES_H
#define TWT_AP_TRACES_H

#include "twt-ap-link.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// Follows the queues and TXOPs of an AP's MAC, which its links share, and tells the parts that
/// need to know.
class TwtApTraces
{
  public:
    /// The references must outlive it.
    TwtApTraces(Ptr<WifiMac> mac,
                TwtPeerTable& peers,
                TwtDownlinkMeter& meter,
                const std::vector<std::unique_ptr<TwtApLink>>& links);
    ~TwtApTraces();
    TwtApTraces(const TwtApTraces&) = delete;
    TwtApTraces& operator=(const TwtApTraces&) = delete;

  private:
    /// Connects to the MAC's traces, or disconnects from them.
    void ConnectTraces(bool connect);
    /// The station to which a frame carries data, if it is one of this AP's.
    std::optional<uint32_t> FindReceiver(const WifiMpdu& mpdu) const;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    void NotifyDequeue(Ptr<const WifiMpdu> mpdu);
    void NotifyAcked(Ptr<const WifiMpdu> mpdu);
    void NotifyDropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);
    void NotifyTxopEnd(Time start, Time duration, uint8_t linkId);
    void NotifyBlockAckState(Mac48Address recipient, uint8_t tid);

    Ptr<WifiMac> m_mac;
    std::vector<Ptr<QosTxop>> m_edcas;       ///< kept to disconnect from, after the MAC has let go
    std::vector<Ptr<WifiMacQueue>> m_queues; ///< likewise
    TwtPeerTable& m_peers;
    TwtDownlinkMeter& m_meter;
    const std::vector<std::unique_ptr<TwtApLink>>& m_links;
};

/// @}

} // namespace ns3

#endif /* TWT_AP_TRACES_H */
