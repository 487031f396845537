// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FEM_BASE_H
#define TWT_FEM_BASE_H

#include "twt-release.h"

#include "ns3/he-frame-exchange-manager.h"

namespace ns3
{

/// An HE frame exchange manager that can stand in for the stock one on any supported release.
class TwtFemBase : public HeFrameExchangeManager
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

    /// If set, makes the Queue Size subfield of a station's frames from the bytes that it holds.
    uint8_t (*encodeQueueSize)(uint32_t bytes){nullptr};

  protected:
    using HeFrameExchangeManager::StartTransmission;
    /// Sends an ADDBA Request, once the TID's EDCA function has the channel.
    bool RequestBlockAck(uint8_t tid, Time availableTime);

    /// Completes the agreements that a station has shown it holds: that of one TID, or all.
    void ConfirmBlockAck(Mac48Address station, std::optional<uint8_t> tid);

    /// Keeps the reorder buffers of agreements that are still pending in step with a frame.
    void FollowBlockAck(Ptr<const WifiMpdu> mpdu, bool aggregated);

    /// Moves a TID's Block Ack window past the frames that were flushed when the AP was lost.
    void SkipFlushedFrames(uint8_t tid);

    /// Draws a backoff for an EDCA function that has none left.
    void BackOff(Ptr<QosTxop> edca);

    /// The BlockAckReq that an EDCA function would send next, if any.
    Ptr<const WifiMpdu> PeekBlockAckRequest(Ptr<QosTxop> edca);
    /// Takes that frame away.
    Ptr<WifiMpdu> TakeBlockAckRequest(Ptr<QosTxop> edca);
    /// Queues a BlockAckReq or a data frame that was taken away.
    void PutBack(Ptr<WifiMpdu> mpdu);

  private:
    /// Whether data is sent again at once when its BlockAck is missed, as it is after a TB PPDU.
    virtual bool RetriesWithoutRequest(Mac48Address /* receiver */) const
    {
        return false;
    }

    /// Writes a TB PPDU's Queue Size subfields in the HE encoding; ns-3's ends at 64,768 bytes.
    void ReportQueue(Ptr<const WifiPsdu> psdu) const;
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
    bool Requeue(Ptr<WifiPsdu> psdu, const WifiTxVector& txVector);
};

} // namespace ns3

#endif /* TWT_FEM_BASE_H */
