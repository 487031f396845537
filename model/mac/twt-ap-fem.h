// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_FEM_H
#define TWT_AP_FEM_H

#include "twt-fem.h"

namespace ns3
{

/// The AP's frame exchanges: the TWT element in beacons, and buffer reports from TB PPDUs.
class TwtApFem : public TwtFem
{
  public:
    static TypeId GetTypeId();

    void SetTargetRssi(CtrlTriggerHeader& trigger) const override;

    using TwtFem::ConfirmBlockAck;

    /// Supplies the element for a beacon that is about to be sent.
    std::function<TwtElement()> makeAnnouncement;
    /// Called for each QoS frame in a TB PPDU that reports its sender's queue.
    std::function<void(const WifiMacHeader& header)> onReport;

  private:
    void DoDispose() override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;
    uint32_t GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
};

} // namespace ns3

#endif /* TWT_AP_FEM_H */
