// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FEM_H
#define TWT_FEM_H

#include "../compat/twt-fem-base.h"

#include "ns3/twt-setup-header.h"

#include <functional>

namespace ns3
{

/// What the frame exchanges of a TWT AP and a TWT station share: TWT frames and capability bits.
class TwtFem : public TwtFemBase
{
  public:
    static TypeId GetTypeId();

    /// Queues a TWT Setup frame.
    void SendSetup(Mac48Address to, const TwtSetupHeader& setup);
    /// Asks for the channel for an access category, though its queue may be empty.
    void RequestAccess(AcIndex ac);

    /// Called for each new Setup frame, with its RSSI in dBm. While it is unset, TWT is off.
    std::function<void(Mac48Address from, const TwtSetupHeader& setup, double rssi)> onSetup;
    /// Called when a Setup frame has been acknowledged, or given up.
    std::function<void(Mac48Address to, const TwtSetupHeader& setup)> onSetupSent;

  protected:
    void DoDispose() override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;

    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;

  private:
    void NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu) override;
    /// Reports the end of a TWT frame; returns false for any other frame.
    bool NotifySent(Ptr<const WifiMpdu> mpdu);

    std::map<Mac48Address, uint16_t> m_lastSequence; ///< of TWT frames, by sender
};

} // namespace ns3

#endif /* TWT_FEM_H */
