// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STA_FRAME_EXCHANGE_MANAGER_H
#define TWT_STA_FRAME_EXCHANGE_MANAGER_H

#include "../common/twt-frame-exchange-manager.h"
#include "twt-more-data-ack.h"
#include "twt-restricted-times.h"
#include "twt-sta-listeners.h"

#include <set>

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/// A station's frame exchanges: exact uplink power, and data that contends only when it may.
class TwtStaFrameExchangeManager : public TwtFrameExchangeManager
{
  public:
    static TypeId GetTypeId();

    /// Sets the station, or none with null, and the beacons that it asks to sleep for when it
    /// associates.
    void Connect(TwtStaListener* listener, uint16_t listenInterval = 1);
    /// Has the station end its TXOPs before its AP's restricted periods. One with TWT always does.
    void SupportRestrictedTwt();
    /// Has it keep its AP's quiet intervals.
    void SupportQuiet();
    /// Sets what a station without TWT asks for when it associates.
    void AskForPowerSave(uint16_t listenInterval, bool uapsd);
    /// Sets the Power Management bit of its data and action frames from now on.
    void SetPowerManagement(bool set);
    /// Whether the TIM of a beacon says that the AP holds frames for it.
    bool IsIndicated(const TwtManagementBody& beacon) const;
    /// Set while the AP sends this station its own copy of each group-addressed frame.
    void IgnoreGroupAddressed(bool ignore);

    bool StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;

    /// Lets data contend until a time: Time::Max() with no agreement, and a past one to hold it.
    void AllowDataUntil(Time end);
    /// Contends for data if that is allowed and the PHY is awake.
    void ResumeData();
    /// Wakes the PHY, and lets data contend if it may.
    void ResumeFromSleep();
    /// Tells the AP, at the next access, that the station is awake.
    void Announce();
    /// Sets whether the More Data bit of all the AP's frames counts, that of its Acks included.
    void EnableMoreDataAck(bool enable);
    /// Sets whether to send a QoS Null frame, whose Ack has that bit.
    void AskForMoreData(bool ask);
    /// Leaves the medium to others for a contention window beyond a time.
    void DeferBeyond(Time end);

    /// Notes that the TID needs a Block Ack agreement, without which it cannot be triggered.
    void RequireBlockAck(uint8_t tid);
    /// Whether all those TIDs have one.
    bool HasBlockAck() const;
    /// Contends for the missing Block Ack agreements and for queued management frames.
    void SendManagement();
    /// Notes that the station has lost its AP.
    void NotifyApLost();
    /// Whether sleep would now break off an exchange.
    bool IsInExchange() const;

  private:
    void DoDispose() override;

    /// Frames that wait for a BlockAckReq stay in flight, where their deadlines cannot reach them.
    bool RetriesWithoutRequest(Mac48Address /* receiver */) const override
    {
        return m_listener != nullptr;
    }

    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;

    void EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                         const RxSignalInfo& rxSignalInfo,
                         const WifiTxVector& txVector,
                         const std::vector<bool>& perMpduStatus) override;
    void AmendManagementBody(const WifiMacHeader& header, TwtManagementBody& body) const override;
    /// Writes the Power Management bit, and the Queue Size subfields in the HE encoding; ns-3's own
    /// ends at 64,768 bytes.
    void AmendHeaders(Ptr<const WifiPsdu> psdu) const override;
    void PreProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector) override;
    /// Returns the trigger to hand to the stock code, or null if it is not to be answered.
    Ptr<const WifiMpdu> PrepareResponse(Ptr<const WifiMpdu> mpdu, double rssi);
    std::optional<uint8_t> FindTidWithoutBlockAck(AcIndex ac) const;
    bool NeedsChannel(AcIndex ac) const;

    /// StartNextFrame(), once the time is limited to what the AP allows.
    bool StartInTime(Ptr<QosTxop> edca, Time availableTime, bool initialFrame);
    bool HoldsData() const;
    bool SendData(Ptr<QosTxop> edca, Time availableTime, bool initialFrame);

    TwtStaListener* m_listener{nullptr};
    uint16_t m_listenInterval{1};
    bool m_uapsd{false};
    bool m_powerManagement{false};
    TwtRestrictedTimes m_restricted;
    bool m_ignoresGroupAddressed{false};
    Time m_dataUntil{Time::Max()};
    bool m_hasSent{false}; ///< since data was allowed
    bool m_announce{false};
    std::unique_ptr<TwtMoreDataAck> m_moreDataAck; ///< made when it is first enabled
    std::set<uint8_t> m_tids;
    Time m_responseDue; ///< the start of the last immediate response that this station owed
};

/// @}

} // namespace ns3

#endif /* TWT_STA_FRAME_EXCHANGE_MANAGER_H */
