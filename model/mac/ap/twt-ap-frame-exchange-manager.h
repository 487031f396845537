// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AP_FRAME_EXCHANGE_MANAGER_H
#define TWT_AP_FRAME_EXCHANGE_MANAGER_H

#include "../common/twt-frame-exchange-manager.h"
#include "../peers/twt-peer-power-state.h"
#include "../peers/twt-power-save-buffer.h"
#include "twt-traffic-indicator.h"

#include "ns3/multi-user-scheduler.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * The AP's frame exchanges: the TWT element in beacons, the frames of its stations, frames that
 * must wait for one to wake, and the frames that end or protect a service period.
 */
class TwtApFrameExchangeManager : public TwtFrameExchangeManager
{
  public:
    /// The AP, as its frame exchanges need it.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// The elements to add to a beacon that is about to be sent.
        virtual Ptr<Packet> MakeBeaconElements(const TwtManagementBody& beacon) const = 0;
        /// The AP is sending one.
        virtual void NotifyBeaconSent(const TwtManagementBody& beacon) = 0;
        /// A beacon of another AP has arrived, with an RSSI in dBm.
        virtual void ReceiveBeacon(const WifiMpdu& beacon, double rssi) = 0;
        /// The stations to which a management frame is due.
        virtual std::vector<Mac48Address> ListAwaited() const = 0;
        /// Whether one is due to a station, or on its way.
        virtual bool IsAwaited(Mac48Address station) const = 0;
        /// The TXOP limit to announce; 0 to leave the AP's own.
        virtual Time GetTxopLimit() const = 0;
        /// The next start of a restricted period that TXOPs must not cross; Time::Max() if there is
        /// none.
        virtual Time GetNextRestrictedStart() const = 0;
        /// Whether the AP has set the NAV for one.
        virtual bool IsReserved() const = 0;
        /// Somebody else has sent a CF-End.
        virtual void NotifyCfEnd(Mac48Address sender) = 0;
        /// The medium is in use by somebody else, who may not have heard the last CTS-to-self.
        virtual void NotifyIntrusion() = 0;
        /// When a service period next needs AC_VO: now or later, and Time::Max() if none does.
        virtual Time GetNextStep() const = 0;
        /// A frame to the AP that names its sender has arrived, with an RSSI in dBm.
        virtual void NotifyRx(Ptr<const WifiMpdu> mpdu, bool triggered, double rssi) = 0;
    };

    /// How long a frame's exchange may last.
    struct TxLimit
    {
        Time until;      ///< now if the frame must be held, and Time::Max() for no limit
        bool mayOverrun; ///< one frame may last longer
    };

    /// Decides when frames may go by EDCA to stations that have TWT.
    class Downlink
    {
      public:
        virtual ~Downlink() = default;
        /// The frame that an EDCA function should send before any other data, if there is one.
        virtual Ptr<WifiMpdu> SelectFrame(Ptr<QosTxop> edca) = 0;
        /// When there may next be such a frame: now if there is, and Time::Max() if never.
        virtual Time GetNextDelivery() const = 0;
        /// Takes the frames of all stations with TWT out of the queues.
        virtual void HoldAll() = 0;
        /// Asked before a data frame or a BlockAckReq is sent.
        virtual TxLimit Admit(Ptr<const WifiMpdu> mpdu) = 0;
        /// Takes such a frame, which has left the queue because it may not go or did not fit.
        virtual void Hold(Ptr<WifiMpdu> mpdu, bool tooLong) = 0;
        /// A group-addressed data frame is being sent, or else is held until a DTIM.
        virtual void NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu, bool sent) = 0;
    };

    static TypeId GetTypeId();

    /// Sets both, or neither with null. They must last until then.
    void Connect(Listener* listener, Downlink* downlink);

    /// The power states of the stations on this link, by GetPeerAddress(). They outlast the
    /// manager's disposal.
    TwtPeerPowerStates& GetPowerStates();
    const TwtPeerPowerStates& GetPowerStates() const;
    Ptr<TwtPowerSaveBuffer> GetPowerSaveBuffer() const;
    TwtTrafficIndicator& GetTrafficIndicator();
    /// The indicator has taken a group-addressed frame out of a queue.
    void NotifyHeldForDtim(Ptr<const WifiMpdu> mpdu);
    /// Has the module follow the power mode of a station that wakes for one beacon in so many.
    void Manage(Mac48Address station, uint16_t listenInterval);
    bool IsAssociated(Mac48Address station) const;
    /// Whether a station may send a TID in A-MPDUs, without which it cannot be triggered for it.
    bool HasBlockAckFrom(Mac48Address station, uint8_t tid) const;

    /// Sets the scheduler for service periods, and the user's, if any, for stations without TWT.
    void SetSchedulers(Ptr<MultiUserScheduler> own, Ptr<MultiUserScheduler> stock);
    Ptr<MultiUserScheduler> GetOwnScheduler() const;

    bool StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;
    void SetTargetRssi(CtrlTriggerHeader& trigger) const override;

    /// Whether an exchange with a station that has TWT is under way, which may claim its frames.
    bool IsServing(Mac48Address station) const;
    /// A station's data frames in the queues, but for those in flight.
    std::vector<Ptr<WifiMpdu>> FindData(Mac48Address station) const;
    /// Uses the access that is being granted to end the service period of a station, or of all.
    void EndPeriod(Mac48Address to, const WifiTxVector& txVector);
    /// Uses it to set the NAV of others until a time, but for one receiver; if that is now, to
    /// reset it.
    void SetNav(Time end, Mac48Address to, const WifiTxVector& txVector);
    /// Lets AC_VO take the medium with an AIFSN and no backoff, as an AP may, or else returns it to
    /// its own parameters.
    void SetPriorityAccess(std::optional<uint8_t> aifsn);
    /**
     * Adds a user's first frame to an HE MU PPDU whose PSDUs each end in an MU-BAR Trigger frame.
     * Returns false if it cannot go.
     *
     * @param mpdu the frame
     * @param parameters of the PPDU
     * @param targetRssi for the BlockAck, in dBm
     * @param power the AP's, in dBm
     */
    bool TryAddUser(Ptr<const WifiMpdu> mpdu,
                    WifiTxParameters& parameters,
                    int targetRssi,
                    double power);

  private:
    void DoDispose() override;
    /// Writes the More Data bit.
    void AmendHeaders(Ptr<const WifiPsdu> psdu) const override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    bool RetriesWithoutRequest(Mac48Address receiver) const override;
    bool SendCfEndIfNeeded() override;
    Ptr<const WifiMpdu> ForStock(Ptr<const WifiMpdu> mpdu) const override;
    void AmendManagementBody(const WifiMacHeader& header, TwtManagementBody& body) const override;

    /// The power state of a station by either of its addresses; null if it has none.
    TwtPeerPowerState* FindPowerState(Mac48Address station) const;
    bool HasTwt(Mac48Address station) const;
    /// Whether the AP has further frames for the receiver of a PSDU, held or queued.
    bool HasMoreData(const WifiPsdu& psdu) const;
    /// Starts an exchange for stations without an agreement, in the time that members leave free.
    bool StartForOthers(Ptr<QosTxop> edca, Time availableTime, bool initialFrame);
    /// Starts an exchange for a data frame that need not be at the head of its queue.
    bool StartOutOfTurn(Ptr<WifiMpdu> mpdu, Time availableTime, bool initialFrame);
    /// Sends the frame that EndPeriod() or SetNav() has asked for, if any.
    bool SendPendingFrame();
    /// Sends a CTS, or a CF-End.
    void SendNav(Time end, Mac48Address to, WifiTxVector txVector);
    /// Takes what must wait for legacy power save or a DTIM from the head of an EDCA function.
    void HoldForSleepers(Ptr<QosTxop> edca);

    Listener* m_listener{nullptr};
    Downlink* m_downlink{nullptr};
    mutable TwtPeerPowerStates m_powerStates; ///< they follow the More Data bits of AmendHeaders()
    TwtTrafficIndicator m_indicator{*this};
    Ptr<MultiUserScheduler> m_ownScheduler;
    Ptr<MultiUserScheduler> m_stockScheduler;
    Ptr<WifiAckManager> m_muAckManager;    ///< for our own HE MU PPDUs
    std::map<uint16_t, int> m_targetRssis; ///< of their BlockAcks, by AID
    double m_muPower{0};                   ///< dBm
    bool m_usesStock{false};               ///< for the present exchange
    std::optional<Mac48Address>
        m_receiver; ///< of that exchange, unless it is for stations without TWT
    std::function<void()> m_pendingFrame; ///< sends it
    std::optional<uint8_t> m_voiceAifsn;  ///< its own, during priority access
};

/// @}

} // namespace ns3

#endif /* TWT_AP_FRAME_EXCHANGE_MANAGER_H */
