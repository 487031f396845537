// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SHANNON_LINK_MODEL_H
#define TWT_SHANNON_LINK_MODEL_H

#include "twt-link-model.h"

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// A link model with the Shannon capacity and no overhead: tones * 78,125 Hz * log2(1 + SNR) for
/// the whole block, where SNR is the signal-to-noise ratio.
class TwtShannonLinkModel : public TwtLinkModel
{
  public:
    /// The block is in seconds.
    TwtShannonLinkModel(TwtRuLayout layout, TwtPowerSet powers, double block);

    std::vector<TwtRate> GetRates(uint32_t bytes, double airtime) const override;
    double GetAirtime(uint32_t bytes, int mcs, uint32_t packets) const override;
};

/// @}

} // namespace ns3

#endif /* TWT_SHANNON_LINK_MODEL_H */
