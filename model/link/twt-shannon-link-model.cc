// SPDX-License-Identifier: GPL-2.0-only

#include "twt-shannon-link-model.h"

#include <cmath>

namespace ns3
{

TwtShannonLinkModel::TwtShannonLinkModel(TwtRuLayout layout, TwtPowerSet powers, double block)
    : TwtLinkModel(layout, std::move(powers), block)
{
}

std::vector<TwtRate>
TwtShannonLinkModel::GetRates(uint32_t bytes, double airtime) const
{
    constexpr double toneHz = 78125;
    constexpr double maxBitsPerHz = 50; // an SNR of 150 dB
    // Lets the floor of the rate at the least power give the count back, whatever the rounding.
    constexpr double margin = 1 + 1e-12;

    const double bitsPerHz = 8.0 * bytes / (GetLayout().tones * toneHz * airtime);
    std::vector<TwtRate> rates;
    for (uint32_t packets = 1; packets * bitsPerHz <= maxBitsPerHz; ++packets)
    {
        rates.push_back({packets, std::expm1(packets * bitsPerHz * M_LN2) * margin, -1});
    }
    return rates;
}

double
TwtShannonLinkModel::GetAirtime(uint32_t /* bytes */, int /* mcs */, uint32_t /* packets */) const
{
    return GetMaxAirtime();
}

} // namespace ns3
