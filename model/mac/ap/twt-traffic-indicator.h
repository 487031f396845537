// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_INDICATOR_H
#define TWT_TRAFFIC_INDICATOR_H

#include "../../frames/twt-management-body.h"

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/qos-utils.h"

#include <deque>

namespace ns3
{

class QosTxop;
class TwtApFrameExchangeManager;
class WifiMpdu;

/// @addtogroup twt-mac-ap
/// @{

/**
 * Writes the TIM of an AP's beacons. While any station sleeps, it also holds the group-addressed
 * frames, and sends them after the next DTIM.
 */
class TwtTrafficIndicator
{
  public:
    /// The manager owns this object.
    explicit TwtTrafficIndicator(TwtApFrameExchangeManager& feManager);
    ~TwtTrafficIndicator();

    /// Sets the beacons from one DTIM to the next, unless ns-3 itself counts them.
    void SetDtimPeriod(uint8_t beacons);
    /// The period that the last beacon has stated.
    uint8_t GetDtimPeriod() const;
    /// Writes the TIM of a beacon, for the held frames and for some further stations.
    void AmendBeacon(TwtManagementBody& beacon, const std::vector<Mac48Address>& awaited) const;
    /// A beacon is being sent, which ns-3 had made with this body.
    void NotifyBeacon(const TwtManagementBody& beacon);

    /// The next frame of an EDCA function, once any group-addressed ones before it are held.
    Ptr<WifiMpdu> Peek(Ptr<QosTxop> edca);
    /// Uses an access to send a frame that a DTIM has announced, if there is one and it fits.
    bool Send(AcIndex ac, Time availableTime);
    /// Drops all frames, and does nothing more.
    void Stop();

  private:
    /// The TIM that ns-3 has written, or else an empty one.
    TwtTim GetStockTim(const TwtManagementBody& beacon) const;
    /// Asks for the channel until all announced frames have gone.
    void Contend();

    TwtApFrameExchangeManager& m_feManager;
    uint8_t m_dtimPeriod{1};
    uint8_t m_dtimCount{0};      ///< of the next beacon
    bool m_stockDelivers{false}; ///< ns-3 has itself held the frames that follow the last beacon
    std::deque<Ptr<WifiMpdu>> m_frames;
    std::size_t m_announced{0}; ///< so many of those, from the first on
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_TRAFFIC_INDICATOR_H */
