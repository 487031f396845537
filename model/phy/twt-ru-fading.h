// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RU_FADING_H
#define TWT_RU_FADING_H

#include "../compat/twt-loss-model-base.h"
#include "twt-uplink-channel.h"

namespace ns3
{

class SpectrumChannel;

/// @addtogroup twt-phy
/// @{

/// Applies a TwtUplinkChannel's fading in the spectrum channel, so ns-3's error model decides
/// reception.
class TwtRuFading : public TwtLossModelBase
{
  public:
    static TypeId GetTypeId();
    /// Puts the fading on a spectrum channel, on top of any such model that it has.
    static void Install(Ptr<const TwtUplinkChannel> uplink, SpectrumChannel& channel);
    /// The model on a spectrum channel that is not one of these; null if there is none.
    static Ptr<SpectrumPropagationLossModel> FindOther(SpectrumChannel& channel);

  private:
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

    Ptr<const TwtUplinkChannel> m_uplink;
    Ptr<SpectrumPropagationLossModel> m_earlier; ///< on the channel
};

/// @}

} // namespace ns3

#endif /* TWT_RU_FADING_H */
