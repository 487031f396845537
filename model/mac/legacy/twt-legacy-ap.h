// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LEGACY_AP_H
#define TWT_LEGACY_AP_H

#include "../ap/twt-ap-frame-exchange-manager.h"
#include "../common/twt-null-exchange.h"

namespace ns3
{

/// @addtogroup twt-mac-legacy
/// @{

/**
 * The AP's side of power save for stations without TWT. It follows their Power Management bits, and
 * keeps the data of those that sleep in the TwtPowerSaveBuffer. A poll gets one frame. All return
 * to the queues when their station leaves power save, or starts a U-APSD service period.
 */
class TwtLegacyAp : public Object, private TwtFrameExchangeManager::LegacyListener
{
  public:
    static TypeId GetTypeId();

    /// Takes charge of a link of a MAC that TwtMacHelper made, and aggregates itself to the MAC.
    void Attach(Ptr<WifiMac> mac, uint8_t linkId);
    /// Adds a station, with what its association request says. It starts out in power save.
    void AddStation(Mac48Address address, uint16_t listenInterval, bool uapsd);

  private:
    struct Station
    {
        uint16_t listenInterval;
        bool uapsd;
    };

    void DoDispose() override;
    bool NotifyAccess(AcIndex ac) override;
    Reception NotifyRx(const WifiMpdu& mpdu) override;
    void NotifyTx(const WifiPsdu& psdu) override;
    void CollectFrames() override;

    TwtPeerPowerState& GetState(Mac48Address station) const;
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu);
    /// Takes in a data or Null frame of a station's.
    Reception ReceiveData(const WifiMacHeader& header);
    /// Holds a frame that is in no queue, within the limits of the one that it came in.
    void Hold(Ptr<WifiMpdu> mpdu);
    /// Drops the frames that have expired, and comes back for the next.
    void Expire(Mac48Address station);
    /// Returns a station's frames to the queues, if it is awake.
    void Release(Mac48Address station);
    /// Answers a poll.
    void Respond(Mac48Address station);
    /// Asks for the channel until all U-APSD service periods have ended.
    void Contend();
    void EndPeriod(Mac48Address station);
    TwtPowerSaveBuffer::DropListener MakeDropListener();

    Ptr<TwtApFrameExchangeManager> m_feManager;
    Ptr<TwtPowerSaveBuffer> m_buffer;
    std::optional<TwtNullExchange> m_exchange;
    std::map<Mac48Address, Station> m_stations;
    std::set<Mac48Address> m_uncollected; ///< sleepers that may have frames in the queues
    std::map<Mac48Address, uint32_t>
        m_periods;                        ///< that are open, with their frames with EOSP so far
    std::optional<Mac48Address> m_ending; ///< the receiver of the last frame, if that had EOSP
    std::map<Mac48Address, EventId> m_expiries;
    Ptr<WifiMpdu> m_sent; ///< in the last response to a poll
    Time m_ackDue;
    EventId m_contention;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_LEGACY_AP_H */
