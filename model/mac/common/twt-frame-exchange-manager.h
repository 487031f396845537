// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FRAME_EXCHANGE_MANAGER_H
#define TWT_FRAME_EXCHANGE_MANAGER_H

#include "../../compat/twt-base-frame-exchange-manager.h"
#include "../../frames/twt-management-body.h"
#include "twt-action-listener.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// What the frame exchanges of a TWT AP and a TWT station share: TWT frames and capability bits.
class TwtFrameExchangeManager : public TwtBaseFrameExchangeManager
{
  public:
    /// The module's own power save for stations without TWT, at either end.
    class LegacyListener
    {
      public:
        /// What is to become of a received frame.
        enum class Reception
        {
            STOCK,      ///< stock code handles it
            TAKEN,      ///< nothing more is done
            ACKNOWLEDGE ///< it is acknowledged, and nothing more
        };

        virtual ~LegacyListener() = default;

        /// An access category has the channel. Returns whether the listener has started an
        /// exchange.
        virtual bool NotifyAccess(AcIndex ac) = 0;
        /// A frame has been received.
        virtual Reception NotifyRx(const WifiMpdu& mpdu) = 0;
        /// A PSDU is about to be sent, and its headers may still be changed.
        virtual void NotifyTx(const WifiPsdu& psdu) = 0;

        /// An AP is about to choose a frame, so those of sleepers must leave its queues.
        virtual void CollectFrames()
        {
        }
    };

    static TypeId GetTypeId();

    /// The MAC, and the ID and the PHY of the link that this manager serves.
    Ptr<WifiMac> GetMac() const;
    uint8_t GetOwnLinkId() const;
    Ptr<WifiPhy> GetPhy() const;

    /// Queues a TWT or SCS action frame on this link, which may be about another.
    void Send(Mac48Address to, const Header& body, std::optional<uint8_t> about = std::nullopt);
    /// The same for a TWT Setup frame, which is about the link of its terms.
    void Send(Mac48Address to, TwtSetupHeader setup);
    /// Turns TWT on, or off with null. The listener must last until then.
    void SetActionListener(TwtActionListener* listener);

    /// The listener must last until this is called with null.
    void SetLegacyListener(LegacyListener* listener);
    /// Whether there is one.
    bool HasLegacyListener() const;
    /**
     * Sends a frame now, outside ns-3's timers. Returns how long to wait for its response.
     *
     * @param packet its body
     * @param header gets a sequence number, unless it is of a retry
     */
    Time Transmit(Ptr<const Packet> packet, WifiMacHeader& header);
    /// How long such a frame lasts, with a body of so many bytes.
    Time GetTxDuration(uint32_t bytes, const WifiMacHeader& header) const;
    /// Keeps this MAC's other access categories off the channel while it waits for a response.
    void AwaitResponse(Time timeout);

    /// Ends the exchange that LegacyListener::NotifyAccess() started.
    void EndExchange(bool succeeded);
    /// Whether this MAC waits for a response.
    bool AwaitsResponse() const;

  protected:
    bool StartNextFrame(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;
    void DoDispose() override;
    bool IsTwtInstalled() const override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    uint32_t GetPsduSize(Ptr<const WifiMpdu> mpdu, const WifiTxVector& txVector) const override;
    void ForwardMpduDown(Ptr<WifiMpdu> mpdu, WifiTxVector& txVector) override;
    void NotifyPacketDiscarded(Ptr<const WifiMpdu> mpdu) override;
    /// Null if there is none.
    LegacyListener* GetLegacyListener() const;

    /**
     * Shortens an exchange, and with it the TXOP, so that it ends before a time. Returns false if
     * no frame fits.
     *
     * @param edca that has the channel
     * @param end such as the start of a restricted period; Time::Max() for none
     * @param availableTime as for StartNextFrame()
     * @param initialFrame likewise; cleared if the frame might otherwise run over
     */
    bool EndTxopBefore(Ptr<QosTxop> edca, Time end, Time& availableTime, bool& initialFrame) const;
    /// Sends a QoS Null frame that asks for no Ack, now that an EDCA function has the channel.
    void SendQosNull(Mac48Address to, bool endOfPeriod, const WifiTxVector& txVector);

  private:
    /// A management frame's body as it is to be sent; nothing if stock code's own will do.
    std::optional<TwtManagementBody> Amend(const WifiMpdu& mpdu) const;

    /// A received frame as stock code is to see it.
    virtual Ptr<const WifiMpdu> ForStock(Ptr<const WifiMpdu> mpdu) const
    {
        return mpdu;
    }

    /// Sets the fields of a management frame that are particular to this end.
    virtual void AmendManagementBody(const WifiMacHeader& /* header */,
                                     TwtManagementBody& /* body */) const
    {
    }

    void NotifyReceivedNormalAck(Ptr<WifiMpdu> mpdu) override;
    /// Reports the end of a TWT frame; returns false for any other frame.
    bool NotifySent(Ptr<const WifiMpdu> mpdu, bool acknowledged);
    void NotifyExpired(Ptr<const WifiMpdu> mpdu);

    TwtActionListener* m_actionListener{nullptr};
    LegacyListener* m_legacyListener{nullptr};
    std::map<Mac48Address, uint16_t> m_lastSequence; ///< of TWT frames, by sender
    bool m_watchesQueue{false};
    uint64_t m_lastEnded{UINT64_MAX}; ///< the UID of that TWT frame
};

/// @}

} // namespace ns3

#endif /* TWT_FRAME_EXCHANGE_MANAGER_H */
