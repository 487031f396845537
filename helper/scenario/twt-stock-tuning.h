// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STOCK_TUNING_H
#define TWT_STOCK_TUNING_H

#include "ns3/twt-radio.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// What an expert could set in stock Wi-Fi. Whatever is left unset follows from the TwtAccess.
struct TwtStockSettings
{
    std::optional<uint32_t> rtsThreshold{}; ///< the bytes of the longest PSDU that goes without RTS
    std::optional<uint32_t> cwMin{};        ///< that the AP announces for AC_BE and AC_BK: 2^n - 1
    std::optional<double> txPower{}; ///< watts of the stations; the AP keeps the radio's most
    /// If set, each station lowers its power until it has just so many dB more than its MCS needs.
    std::optional<double> powerMargin{};
    bool amsdu{false}; ///< senders put several packets in one frame
    /// Senders know the present fades, as a TWT AP with ideal knowledge does, and suit each PPDU's
    /// MCS to them.
    bool oracle{false};
    std::optional<uint32_t> ofdmaUsers{}; ///< the most stations in a trigger or an HE MU PPDU
    /// That a trigger solicits from a station whose buffer is unknown. By default it is a mean
    /// burst if each flow's fit a grant, and else a packet.
    std::optional<uint32_t> ofdmaBytes{};
    /// Under OFDMA, stations never contend. By default that is so if each flow's bursts fit a
    /// grant.
    std::optional<bool> triggeredOnly{};
    /// The share of its deadline for which a station's burst waits for later ones, to save wakings.
    double hold{0};
    std::optional<Time> idleTimeout{}; ///< of dynamic power save, in place of the devices'

    /// Throws TwtConfigError, which names the field, if a radio could not be set so.
    void Check(const TwtRadio& radio) const;
};

/// @}

} // namespace ns3

#endif /* TWT_STOCK_TUNING_H */
