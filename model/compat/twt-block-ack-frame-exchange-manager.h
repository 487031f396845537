// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BLOCK_ACK_FRAME_EXCHANGE_MANAGER_H
#define TWT_BLOCK_ACK_FRAME_EXCHANGE_MANAGER_H

#include "twt-release.h"

#if TWT_NS3_SINCE(48)
#include "ns3/eht-frame-exchange-manager.h"
#else
#include "ns3/he-frame-exchange-manager.h"
#endif

namespace ns3
{

/// @addtogroup twt-compat
/// @{

/// The newest stock manager that TWT can extend. That for EHT serves an HE MAC too.
#if TWT_NS3_SINCE(48)
using TwtStockFrameExchangeManager = EhtFrameExchangeManager;
#else
using TwtStockFrameExchangeManager = HeFrameExchangeManager;
#endif

/// A stock frame exchange manager whose Block Ack agreements survive sleep, loss and held frames.
class TwtBlockAckFrameExchangeManager : public TwtStockFrameExchangeManager
{
  public:
    /// The address under which a peer's frames are queued: its MLD address, if it has one.
    Mac48Address GetPeerAddress(Mac48Address address) const;
    /// The address that a peer has on this link, given either.
    Mac48Address GetLinkAddress(Mac48Address peer) const;
    /// Whether a peer is a multi-link device, and this MAC is one too.
    bool IsMultiLinkPeer(Mac48Address address) const;
    /// A queued data frame with this link's addresses, if they differ.
    Ptr<WifiMpdu> MakeAlias(Ptr<WifiMpdu> mpdu) const;

    /// Completes the Block Ack agreements that a station has shown it holds: of one TID, or all.
    void ConfirmBlockAck(Mac48Address station, std::optional<uint8_t> tid);
    /// Call it before an agreement changes its state: one that is late may need a BlockAckReq.
    void RealignLateBlockAck(Mac48Address recipient, uint8_t tid);
    /// Queues a BlockAckReq or a data frame that was taken out of the queue.
    void Enqueue(Ptr<WifiMpdu> mpdu);

  protected:
    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;

    /// Whether TWT runs on this MAC. Until it does, the MAC acts as a stock one.
    virtual bool IsTwtInstalled() const = 0;
    /// Sends an ADDBA Request, once the TID's EDCA function has the channel, if there is time.
    bool RequestBlockAck(Mac48Address recipient,
                         uint8_t tid,
                         Time availableTime,
                         uint16_t timeout = 0);

    /// Moves a TID's Block Ack window past the frames that were flushed when the AP was lost.
    void SkipFlushedFrames(uint8_t tid);

    /// The BlockAckReq that an EDCA function would send next, if any.
    Ptr<const WifiMpdu> PeekBlockAckRequest(Ptr<QosTxop> edca);
    /// Takes that frame away.
    Ptr<WifiMpdu> TakeBlockAckRequest(Ptr<QosTxop> edca);
    /// Whether data is sent again at once when its BlockAck is missed, as it is after a TB PPDU.
    virtual bool RetriesWithoutRequest(Mac48Address receiver) const = 0;

    /// Keeps the reorder buffers of Block Ack agreements that are still pending in step with a
    /// frame.
    void FollowBlockAck(Ptr<const WifiMpdu> mpdu, bool aggregated);
    /// Whether a frame is an ADDBA Response to a Block Ack agreement that already stands.
    bool RepeatsAddBaResponse(Ptr<const WifiMpdu> mpdu) const;
#if TWT_NS3_SINCE(48)
    void EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                         const RxSignalInfo& rxSignalInfo,
                         const WifiTxVector& txVector,
                         const std::vector<bool>& perMpduStatus) override;
#endif

  private:
#if TWT_NS3_SINCE(44)
    void MissedBlockAck(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector) override;
#else
    void MissedBlockAck(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector, bool& resetCw) override;
#endif
    /// Queues data again whose BlockAck was missed; returns false to leave that to stock code.
    bool Retransmit(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector);
};

/// @}

} // namespace ns3

#endif /* TWT_BLOCK_ACK_FRAME_EXCHANGE_MANAGER_H */
