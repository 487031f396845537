// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_FEM_H
#define TWT_STA_FEM_H

#include "twt-fem.h"

#include <set>

namespace ns3
{

/// A station's frame exchanges: exact uplink power, and no contention for data while a member.
class TwtStaFem : public TwtFem
{
  public:
    static TypeId GetTypeId();

    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;

    /// Holds data back from EDCA, or lets it contend again.
    void HoldData(bool hold);
    /// Notes that the TID needs a Block Ack agreement, without which it cannot be triggered.
    void WantAgreement(uint8_t tid);
    /// Whether all those agreements stand.
    bool HasAgreements() const;
    /// Contends for the missing agreements and for queued management frames.
    void SendManagement();
    /// Whether sleep would now break off an exchange.
    bool IsInExchange() const;

    /// Called for each beacon of the station's own AP.
    std::function<void(Ptr<const WifiMpdu> beacon)> onBeacon;
    /// Says whether to answer a trigger, given the time at which the answer would end.
    std::function<bool(Time end)> onTrigger;
    /// Says whether an access category has a management frame queued.
    std::function<bool(AcIndex ac)> hasManagement;

  private:
    void DoDispose() override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    /// Returns the trigger to hand to the stock code, or null if it is not to be answered.
    Ptr<const WifiMpdu> PrepareResponse(Ptr<const WifiMpdu> mpdu, double rssi);
    void CorrectPower(CtrlTriggerHeader& trigger,
                      CtrlTriggerUserInfoField& user,
                      double rssi) const;
    std::optional<uint8_t> FindMissingAgreement(AcIndex ac) const;
    bool NeedsChannel(AcIndex ac) const;

    bool m_holdData{false};
    std::set<uint8_t> m_tids;
    Time m_responseDue; ///< the start of the last immediate response that this station owed
};

} // namespace ns3

#endif /* TWT_STA_FEM_H */
