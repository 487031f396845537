// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RU_FADING_H
#define TWT_RU_FADING_H

#include "../compat/twt-loss-model-base.h"
#include "twt-uplink-channel.h"

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/// Applies a TwtUplinkChannel's fading in the spectrum channel, so ns-3's error model decides
/// reception.
class TwtRuFading : public TwtLossModelBase
{
  public:
    static TypeId GetTypeId();
    explicit TwtRuFading(Ptr<const TwtUplinkChannel> uplink);

  private:
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

    Ptr<const TwtUplinkChannel> m_uplink;
};

/// @}

} // namespace ns3

#endif /* TWT_RU_FADING_H */
