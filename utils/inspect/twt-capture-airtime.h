// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_AIRTIME_H
#define TWT_CAPTURE_AIRTIME_H

#include "../common/twt-capture-radiotap.h"

#include <optional>

namespace ns3
{

/**
 * The length in microseconds of a single-user PPDU, from DSSS to HE; nothing if the header does
 * not tell. It assumes BCC and no packet extension, so with LDPC it may be short by a symbol.
 * WifiPhy::CalculateTxDuration would abort on much that a capture can claim.
 */
std::optional<double> TwtGetAirtime(const TwtRadiotap& radio, std::size_t psduBytes);

} // namespace ns3

#endif /* TWT_CAPTURE_AIRTIME_H */
