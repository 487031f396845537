// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FEM_H
#define TWT_FEM_H

#include "../../compat/twt-fem-base.h"

#include "ns3/twt-setup-header.h"
#include "ns3/twt-teardown-header.h"

namespace ns3
{

/// What the frame exchanges of a TWT AP and a TWT station share: TWT frames and capability bits.
class TwtFem : public TwtFemBase
{
  public:
    static TypeId GetTypeId();

    /// Queues a TWT Setup or Teardown frame.
    void Send(Mac48Address to, const Header& body);
    /**
     * Asks for the channel for an access category, though its queue may be empty. If its backoff is
     * spent, it draws another when the medium is busy, or when others may be asking at this
     * instant.
     */
    void RequestAccess(AcIndex ac, bool contested = false);

    /// Called for each new Setup frame, with its RSSI in dBm. While it is unset, TWT is off.
    std::function<void(Mac48Address from, const TwtSetupHeader& setup, double rssi)> onSetup;
    /// Called for each new Teardown frame.
    std::function<void(Mac48Address from, const TwtTeardownHeader& teardown)> onTeardown;
    /// Called when a Setup frame has been acknowledged, or given up.
    std::function<void(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged)>
        onSetupSent;
    /// The same for a Teardown frame.
    std::function<void(Mac48Address to, const TwtTeardownHeader& teardown, bool acknowledged)>
        onTeardownSent;
    /// For association requests, in beacons.
    uint16_t listenInterval{1};

  protected:
    void DoDispose() override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;

    /// Sends a QoS Null frame that asks for no Ack, now that an EDCA function has the channel.
    void SendQosNull(Mac48Address to, bool endOfPeriod, const WifiTxVector& txVector);

  private:
    void NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu) override;
    /// Reports the end of a TWT frame; returns false for any other frame.
    bool NotifySent(Ptr<const WifiMpdu> mpdu, bool acknowledged);
    void NotifyExpired(Ptr<const WifiMpdu> mpdu);

    std::map<Mac48Address, uint16_t> m_lastSequence; ///< of TWT frames, by sender
    bool m_watchesQueue{false};
    uint64_t m_lastEnded{UINT64_MAX}; ///< the UID of that TWT frame
};

} // namespace ns3

#endif /* TWT_FEM_H */
