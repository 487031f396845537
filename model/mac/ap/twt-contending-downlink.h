// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CONTENDING_DOWNLINK_H
#define TWT_CONTENDING_DOWNLINK_H

#include "../peers/twt-downlink-meter.h"
#include "twt-frame-delivery.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * Orders and limits the frames that the AP sends by EDCA to stations with TWT. Those that are in a
 * service period go before all other stations, the one that has had the least airtime first. Frames
 * with deadlines for stations that end their periods early go even before those, the earliest
 * first.
 */
class TwtContendingDownlink : public TwtApFrameExchangeManager::Downlink
{
  public:
    /// The references must outlive this object. The function is told of a frame that is held for a
    /// station, and that any of its links may have to send.
    TwtContendingDownlink(const TwtPeerTable& peers,
                          Ptr<TwtApFrameExchangeManager> feManager,
                          TwtFrameDelivery& delivery,
                          TwtDownlinkMeter& meter,
                          std::function<void(uint32_t station)> held);

    /// Charges the exchange that has just ended to its station.
    void ChargeAirtime();

  private:
    struct Station
    {
        Time airtime;               ///< that it has been given by contention
        Time lastSent{Time::Min()}; ///< when a frame for it was last admitted
    };

    Ptr<WifiMpdu> SelectFrame(Ptr<QosTxop> edca) override;
    Time GetNextDelivery() const override;
    void HoldAll() override;
    TwtApFrameExchangeManager::TxLimit Admit(Ptr<const WifiMpdu> mpdu) override;
    void Hold(Ptr<WifiMpdu> mpdu, bool tooLong) override;
    void NotifyGroupAddressed(Ptr<const WifiMpdu> mpdu, bool sent) override;

    bool HasTwt(uint32_t station) const;
    /// The first of those frames, after dropping the bursts that would be late; null if there is
    /// none.
    Ptr<WifiMpdu> SelectByDeadline(Ptr<QosTxop> edca);
    /// The frame that an EDCA function could send to a station in its period now, if any.
    Ptr<WifiMpdu> PeekFrame(uint32_t station, Ptr<QosTxop> edca) const;

    const TwtPeerTable& m_peers;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    Ptr<WifiMac> m_mac;
    uint8_t m_linkId;
    const TwtPeerPowerStates& m_states;
    TwtFrameDelivery& m_delivery;
    TwtDownlinkMeter& m_meter;
    std::function<void(uint32_t)> m_held;
    std::map<uint32_t, Station> m_stations;
    /// For each group-addressed packet that waits for a DTIM, the stations that have their copy.
    std::map<const Packet*, std::set<uint32_t>> m_copied;
    std::optional<std::pair<uint32_t, Time>>
        m_selected;      ///< the station being served, and since when
    Time m_leastAirtime; ///< among the stations that had frames when one was last selected
};

/// @}

} // namespace ns3

#endif /* TWT_CONTENDING_DOWNLINK_H */
