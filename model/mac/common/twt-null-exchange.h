// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NULL_EXCHANGE_H
#define TWT_NULL_EXCHANGE_H

#include "twt-frame-exchange-manager.h"

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// Sends the frames without a body by which power save is signalled, and waits for their responses.
class TwtNullExchange
{
  public:
    /// How an exchange has ended.
    enum class Outcome
    {
        ANSWERED,
        MISSED,  ///< the frame is to be sent again
        GIVEN_UP ///< so many in a row have had no response
    };

    explicit TwtNullExchange(Ptr<TwtFrameExchangeManager> feManager);
    ~TwtNullExchange();

    /// A Null or QoS Null frame to a peer, which asks for an Ack.
    WifiMacHeader MakeHeader(WifiMacType type, Mac48Address to) const;
    /// Sends one, now that an EDCA function has the channel, and reports the outcome later.
    void Start(WifiMacHeader header, std::function<void(Outcome)> ended);
    /// Whether a response is awaited.
    bool IsOpen() const;
    /// That response has arrived.
    void NotifyResponse();

  private:
    void TimeOut();
    void End(bool answered);

    Ptr<TwtFrameExchangeManager> m_feManager;
    std::function<void(Outcome)> m_ended;
    uint32_t m_failures{0}; ///< in a row
    EventId m_timeout;
};

/// @}

} // namespace ns3

#endif /* TWT_NULL_EXCHANGE_H */
