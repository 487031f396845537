// SPDX-License-Identifier: GPL-2.0-only

#include "twt-rate-models.h"

namespace ns3
{

TwtRateModels::TwtRateModels(Time block)
    : m_block(block)
{
}

Ptr<const TwtMcsLinkModel>
TwtRateModels::Get(const TwtRadio& radio)
{
    auto& model = m_models[{radio.streams,

                            radio.maxPower,
                            radio.maxDensity,
                            radio.width}];
    return model = model ? model : Ptr<const TwtMcsLinkModel>(radio.MakeLinkModel(m_block));
}

} // namespace ns3
