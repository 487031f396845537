// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_FEM_H
#define TWT_AP_FEM_H

#include "../common/twt-fem.h"

namespace ns3
{

/**
 * The AP's frame exchanges: the TWT element in beacons, what it hears of its stations, frames that
 * must wait for one to wake, and the frames that end a service period.
 */
class TwtApFem : public TwtFem
{
  public:
    /// How long a frame's exchange may last.
    struct Leave
    {
        Time until; ///< now if the frame must be held, and Time::Max() for no limit
        bool first; ///< one frame may run over
    };

    static TypeId GetTypeId();

    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;
    void SetTargetRssi(CtrlTriggerHeader& trigger) const override;
    using TwtFem::ConfirmBlockAck;
    using TwtFem::PutBack;

    /// Takes a station's data frames out of the queues, but for those on the air.
    std::vector<Ptr<WifiMpdu>> TakeData(Mac48Address station);
    /// Uses the access that is being granted to end the service period of a station, or of all.
    void EndPeriod(Mac48Address to, const WifiTxVector& txVector);

    /// Supplies the element for a beacon that is about to be sent; it may have no sets.
    std::function<TwtElement()> makeAnnouncement;
    /// Called for each frame to the AP that names its sender, with its RSSI in dBm.
    std::function<void(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi)> onFrame;
    /// Asked before a data frame or a BlockAckReq is sent.
    std::function<Leave(Ptr<const WifiMpdu> mpdu)> admit;
    /// Takes such a frame, which has left the queue because it may not go or did not fit.
    std::function<void(Ptr<WifiMpdu> mpdu, bool tooLong)> hold;
    /// Called for each group-addressed data frame that is sent.
    std::function<void(Ptr<const WifiMpdu> mpdu)> onGroupData;
    /// Says whether a station has an agreement.
    std::function<bool(Mac48Address station)> isMember;

  private:
    void DoDispose() override;
    void NotifyInternalCollision(Ptr<Txop> txop) override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;
    uint32_t GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    bool RetriesWithoutRequest(Mac48Address receiver) const override;
    /// The announcement, if the frame is a beacon that gets one.
    std::optional<TwtElement> FindAnnouncement(Ptr<const WifiMpdu> mpdu) const;

    std::optional<std::pair<Mac48Address, WifiTxVector>> m_periodEnd;
};

} // namespace ns3

#endif /* TWT_AP_FEM_H */
