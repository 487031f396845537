// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ru-fading.h"

#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-spectrum-signal-parameters.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtRuFading);

TypeId
TwtRuFading::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtRuFading").SetParent<SpectrumPropagationLossModel>().SetGroupName("Twt");
    return tid;
}

TwtRuFading::TwtRuFading(Ptr<const TwtUplink> uplink)
    : m_uplink(uplink)
{
}

Ptr<SpectrumValue>
TwtRuFading::DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b) const
{
    const auto wifi = DynamicCast<const WifiSpectrumSignalParameters>(params);
    if (!wifi || wifi->ppdu->GetType() != WIFI_PPDU_TYPE_UL_MU)
    {
        return params->psd;
    }
    // A TB PPDU occupies one RU, so one factor serves for all its subcarriers.
    const double fade = m_uplink->GetFade(PeekPointer(a), PeekPointer(b));
    if (fade == 1)
    {
        return params->psd;
    }
    auto psd = params->psd->Copy();
    *psd *= fade;
    return psd;
}

} // namespace ns3
