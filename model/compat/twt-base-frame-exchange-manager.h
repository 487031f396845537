// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BASE_FRAME_EXCHANGE_MANAGER_H
#define TWT_BASE_FRAME_EXCHANGE_MANAGER_H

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

/**
 * A frame exchange manager that can stand in for the stock one on any supported release, with
 * the workarounds that need its protected members. Those for Block Ack are defined in
 * twt-block-ack-workarounds.cc.
 */
class TwtBaseFrameExchangeManager : public TwtStockFrameExchangeManager
{
  public:
    static TypeId GetTypeId();

    /**
     * Takes over the wiring of the stock manager and disposes of it. ns-3 has no way to choose
     * the manager's type, so it is replaced after the MAC is complete.
     *
     * @param stock the manager that the MAC was built with
     * @param mac the MAC, whose link must already point to this manager
     */
    void TakeOver(Ptr<FrameExchangeManager> stock, Ptr<WifiMac> mac);

#if TWT_NS3_SINCE(43)
    using Width = MHz_u;
#else
    using Width = uint16_t;
#endif
    bool StartTransmission(Ptr<Txop> txop, Width allowedWidth) override;

    void NotifyInternalCollision(Ptr<Txop> txop) override;

    /**
     * Asks for the channel for an access category, though its queue may be empty. If its backoff is
     * spent, it draws another when the medium is busy, or when others may be asking at this
     * instant.
     */
    void RequestAccess(AcIndex ac, bool contested = false);
    /// Drops the backoff of an access category, and has it wait for so many slots after SIFS.
    void SkipBackoff(AcIndex ac, uint8_t aifsn);
    /// Completes the Block Ack agreements that a station has shown it holds: of one TID, or all.
    void ConfirmBlockAck(Mac48Address station, std::optional<uint8_t> tid);
    /// Call it before an agreement changes its state: one that is late may need a BlockAckReq.
    void RealignLateBlockAck(Mac48Address recipient, uint8_t tid);
    /// Queues a BlockAckReq or a data frame that was taken out of the queue.
    void Enqueue(Ptr<WifiMpdu> mpdu);

  protected:
    using TwtStockFrameExchangeManager::StartTransmission;
    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;

    /// Whether TWT runs on this MAC. Until it does, the MAC acts as a stock one.
    virtual bool IsTwtInstalled() const = 0;
    /// Acknowledges a frame that stock code is not to see, if it is addressed to this MAC.
    void Acknowledge(const WifiMacHeader& header, const WifiTxVector& txVector, double snr);
    /// Whether one of this MAC's EDCA functions has the channel.
    bool IsInTxop() const;
    /// Whether channel access may be requested now.
    bool MayRequestAccess() const;
    /// Wakes the PHY. Frames that are queued then wait for AIFS and a backoff, as from ns-3.45 on.
    void ResumeWithBackoff();
    /// Lets an EDCA function count down again after DisableEdcaFor().
    void ResumeEdca(AcIndex ac);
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

  private:
    /// Whether data is sent again at once when its BlockAck is missed, as it is after a TB PPDU.
    virtual bool RetriesWithoutRequest(Mac48Address receiver) const = 0;

    /// Keeps the reorder buffers of Block Ack agreements that are still pending in step with a
    /// frame.
    void FollowBlockAck(Ptr<const WifiMpdu> mpdu, bool aggregated);
    /// Whether a frame is an ADDBA Response to a Block Ack agreement that already stands.
    bool RepeatsAddBaResponse(Ptr<const WifiMpdu> mpdu) const;

    /// Called when stock code has filled in the headers of a PSDU that it is about to send.
    virtual void AmendHeaders(Ptr<const WifiPsdu> /* psdu */) const
    {
    }

#if TWT_NS3_SINCE(39)
    void FinalizeMacHeader(Ptr<const WifiPsdu> psdu) override;
#else
    void NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const override;
#endif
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

#endif /* TWT_BASE_FRAME_EXCHANGE_MANAGER_H */
