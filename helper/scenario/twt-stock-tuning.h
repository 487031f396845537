// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_TUNING_H
#define TWT_STOCK_TUNING_H

#include "ns3/twt-radio.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// Tuning of stock Wi-Fi, that is, of stations without TWT, for a fair comparison with TWT.
/// Whatever is left unset follows from the TwtAccess.
struct TwtStockSettings
{
    /// Bytes of the longest PSDU that is sent without a request to send (RTS).
    std::optional<uint32_t> rtsThreshold{};
    std::optional<uint32_t> cwMin{}; ///< minimum contention window for AC_BE and AC_BK: 2^n - 1
    std::optional<double> txPower{}; ///< watts of the stations; the AP keeps the radio's maximum
    /// If set, each station lowers its power to this many dB above what its modulation and coding
    /// scheme (MCS) needs.
    std::optional<double> powerMargin{};
    bool amsdu{false}; ///< senders aggregate several packets in one frame (A-MSDU)
    /// Senders know the present fading, as a TWT AP with ideal knowledge does, and choose each
    /// transmission's MCS to suit it.
    bool oracle{false};
    /// The most stations in one trigger or multi-user downlink PPDU.
    std::optional<uint32_t> ofdmaUsers{};
    /// The bytes that a trigger solicits from a station whose buffer is unknown. The default is a
    /// mean burst if every flow's bursts fit in a grant, and otherwise one packet.
    std::optional<uint32_t> ofdmaBytes{};
    /// Under TwtAccess::OFDMA, stations send only when triggered and never contend. By default that
    /// is so if every flow's bursts fit in a grant.
    std::optional<bool> triggeredOnly{};
    /// The fraction of its deadline for which a station holds a burst back, to send it with later
    /// ones and wake less often.
    double hold{0};
    /// For dynamic power save, in place of TwtDeviceProfile::idleTimeout.
    std::optional<Time> idleTimeout{};

    /// Throws a TwtConfigError that names the field if a setting is out of range for the radio.
    void Check(const TwtRadio& radio) const;
};

/// @}

} // namespace ns3

#endif /* TWT_STOCK_TUNING_H */
