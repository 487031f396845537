// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ru-fading.h"

#include "ns3/spectrum-channel.h"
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

void
TwtRuFading::Install(Ptr<const TwtUplinkChannel> uplink, SpectrumChannel& channel)
{
    const auto fading = CreateObject<TwtRuFading>();
    fading->m_uplink = uplink;
    fading->m_earlier = channel.GetSpectrumPropagationLossModel();
    channel.AddSpectrumPropagationLossModel(fading);
    fading->SetNext(nullptr); // of a chain, ns-3 keeps only the last model's result
}

Ptr<SpectrumPropagationLossModel>
TwtRuFading::FindOther(SpectrumChannel& channel)
{
    Ptr<SpectrumPropagationLossModel> model = channel.GetSpectrumPropagationLossModel();
    while (const auto fading = DynamicCast<TwtRuFading>(model))
    {
        model = fading->m_earlier;
    }
    return model;
}

Ptr<SpectrumValue>
TwtRuFading::DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b) const
{
    // ns-3 sums the power over an RU, so one factor serves for all its subcarriers.
    const double fade = m_uplink->GetFade(PeekPointer(a), PeekPointer(b));
    auto psd = m_earlier ? m_earlier->CalcRxPowerSpectralDensity(params, a, b) : params->psd;
    if (fade == 1)
    {
        return psd;
    }
    psd = psd->Copy();
    *psd *= fade;
    return psd;
}

} // namespace ns3
