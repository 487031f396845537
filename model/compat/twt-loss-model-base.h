// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LOSS_MODEL_BASE_H
#define TWT_LOSS_MODEL_BASE_H

#include "twt-release.h"

#include "ns3/spectrum-propagation-loss-model.h"

namespace ns3
{

/// @addtogroup twt-compat
/// @{

/// A spectrum loss model that owns no random stream.
class TwtLossModelBase : public SpectrumPropagationLossModel
{
#if TWT_NS3_SINCE(41)
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif
};

/// @}

} // namespace ns3

#endif /* TWT_LOSS_MODEL_BASE_H */
