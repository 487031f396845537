// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MORE_DATA_ACK_H
#define TWT_MORE_DATA_ACK_H

#include "../common/twt-null-exchange.h"
#include "twt-sta-listeners.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/**
 * A station's side of More Data Ack (IEEE 802.11ax-2021, 26.8.5): it reads from each of the AP's
 * frames whether more follow, and sends a QoS Null frame if it has no other to ask with.
 */
class TwtMoreDataAck
{
  public:
    /// The listener must outlive this object.
    TwtMoreDataAck(Ptr<TwtFrameExchangeManager> feManager, TwtStaListener& listener);

    /// While this is off, the listener is told nothing.
    void Enable(bool enable);
    /// Sets whether a QoS Null frame is due.
    void SetAsking(bool asking);
    bool IsAsking() const;
    /// Whether its Ack is awaited.
    bool IsOpen() const;

    /// An access category has the channel. Returns whether this has started an exchange.
    bool NotifyAccess(AcIndex ac);
    void NotifyTx(const WifiMacHeader& header);
    /// Takes in any PSDU, whoever it is for.
    void NotifyPsdu(const WifiMacHeader& header);
    /// Takes in a frame for the station. Returns whether it is the Ack of the QoS Null frame.
    bool NotifyRx(const WifiMacHeader& header);
    /// Some frames of an A-MPDU for the station were lost.
    void NotifyLoss();

  private:
    TwtFrameExchangeManager& m_feManager;
    TwtStaListener& m_listener;
    TwtNullExchange m_exchange;
    bool m_enabled{false};
    bool m_asking{false};
};

/// @}

} // namespace ns3

#endif /* TWT_MORE_DATA_ACK_H */
