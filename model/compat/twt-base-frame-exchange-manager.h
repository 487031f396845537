// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BASE_FRAME_EXCHANGE_MANAGER_H
#define TWT_BASE_FRAME_EXCHANGE_MANAGER_H

#include "twt-block-ack-frame-exchange-manager.h"

namespace ns3
{

/// @addtogroup twt-compat
/// @{

/**
 * A frame exchange manager that can stand in for the stock one on any supported release, with
 * the workarounds that need its protected members.
 */
class TwtBaseFrameExchangeManager : public TwtBlockAckFrameExchangeManager
{
  public:
    static TypeId GetTypeId();

    /**
     * Takes over the wiring of the stock manager and disposes of it. ns-3 has no way to choose
     * the manager's type, so it is replaced after the MAC is complete.
     *
     * @param stock the manager that the MAC was built with
     * @param mac the MAC, whose link must already point to this manager
     * @param linkId that link
     */
    void TakeOver(Ptr<FrameExchangeManager> stock, Ptr<WifiMac> mac, uint8_t linkId);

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

  protected:
    using TwtStockFrameExchangeManager::StartTransmission;
    /// Chooses the next frame of an access category, and starts its exchange if there is one. The
    /// arguments are those of ns-3's StartFrameExchange().
    virtual bool StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame);
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;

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

  private:
    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) final;

    /// Called when stock code has filled in the headers of a PSDU that it is about to send.
    virtual void AmendHeaders(Ptr<const WifiPsdu> /* psdu */) const
    {
    }

#if TWT_NS3_SINCE(39)
    void FinalizeMacHeader(Ptr<const WifiPsdu> psdu) override;
#else
    void NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const override;
#endif

    /// Set during StartNextFrame(). A frame that it drops may queue a BlockAckReq, for which older
    /// releases grant the channel again before the first grant has been used.
    bool m_choosingFrame{false};
};

/// @}

} // namespace ns3

#endif /* TWT_BASE_FRAME_EXCHANGE_MANAGER_H */
