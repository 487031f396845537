// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ru-fading.h"

#include "ns3/spectrum-signal-parameters.h"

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

TwtRuFading::TwtRuFading(Ptr<const TwtUplinkChannel> uplink)
    : m_uplink(uplink)
{
}

Ptr<SpectrumValue>
TwtRuFading::DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b) const
{
    // ns-3 sums the power over an RU, so one factor serves for all its subcarriers.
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
