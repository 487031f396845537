// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RATE_MODELS_H
#define TWT_RATE_MODELS_H

#include "ns3/twt-radio.h"

#include <map>
#include <tuple>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/// Makes the rate models of a BSS's stations, one for all whose radios are alike.
class TwtRateModels
{
  public:
    /// The block is the time between triggers.
    explicit TwtRateModels(Time block);

    /// The radios may differ in their streams, highest power and width alone.
    Ptr<const TwtMcsLinkModel> Get(const TwtRadio& radio);

  private:
    Time m_block;
    std::map<std::tuple<uint8_t, double, double, uint16_t>, Ptr<const TwtMcsLinkModel>> m_models;
};

/// @}

} // namespace ns3

#endif /* TWT_RATE_MODELS_H */
