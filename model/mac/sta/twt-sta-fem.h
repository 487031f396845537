// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_FEM_H
#define TWT_STA_FEM_H

#include "../common/twt-fem.h"

#include <set>

namespace ns3
{

/// A station's frame exchanges: exact uplink power, and data that contends only when it may.
class TwtStaFem : public TwtFem
{
  public:
    static TypeId GetTypeId();

    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;

    /// Lets data contend until a time: Time::Max() with no agreement, and a past one to hold it.
    void AllowDataUntil(Time end);
    /// Contends for data if that is allowed and the PHY is awake; ns-3.37 would grant it asleep.
    void ResumeData();
    /// Tells the AP, at the next access, that the station is awake.
    void Announce();
    /// Notes that the TID needs a Block Ack agreement, without which it cannot be triggered.
    void WantAgreement(uint8_t tid);
    /// Whether all those agreements stand.
    bool HasAgreements() const;
    /// Contends for the missing agreements and for queued management frames.
    void SendManagement();
    /// Notes that the station has lost its AP.
    void NotifyApLost();
    /// Whether sleep would now break off an exchange.
    bool IsInExchange() const;

    /// Called for each beacon of the station's own AP.
    std::function<void(Ptr<const WifiMpdu> beacon)> onBeacon;
    /// Says whether to answer a trigger, given the time at which the answer would end.
    std::function<bool(Time end)> onTrigger;
    /// Called when the AP ends the station's service period, or that of all its members.
    std::function<void(bool all)> onPeriodEnd;
    /// Set while the AP sends this station its own copy of each group-addressed frame.
    bool ignoresGroupData{false};
    /// Says whether an access category has a management frame queued.
    std::function<bool(AcIndex ac)> hasManagement;

  private:
    void DoDispose() override;

    /// Frames that wait for a BlockAckReq stay in flight, where their deadlines cannot reach them.
    bool RetriesWithoutRequest(Mac48Address /* receiver */) const override
    {
        return bool(hasManagement);
    }

    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void PreProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector) override;
    /// Returns the trigger to hand to the stock code, or null if it is not to be answered.
    Ptr<const WifiMpdu> PrepareResponse(Ptr<const WifiMpdu> mpdu, double rssi);
    void CorrectPower(CtrlTriggerHeader& trigger,
                      CtrlTriggerUserInfoField& user,
                      double rssi) const;
    std::optional<uint8_t> FindMissingAgreement(AcIndex ac) const;
    bool NeedsChannel(AcIndex ac) const;

    bool HoldsData() const;
    /// Lets an EDCA function count down again.
    void Unpark(AcIndex ac);
    bool SendData(Ptr<QosTxop> edca, Time availableTime, bool initialFrame);

    Time m_dataUntil{Time::Max()};
    bool m_hasSent{false}; ///< since data was allowed
    bool m_announce{false};
    std::set<uint8_t> m_tids;
    Time m_responseDue; ///< the start of the last immediate response that this station owed
};

} // namespace ns3

#endif /* TWT_STA_FEM_H */
