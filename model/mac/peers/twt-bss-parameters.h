// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BSS_PARAMETERS_H
#define TWT_BSS_PARAMETERS_H

#include "ns3/object-factory.h"
#include "ns3/twt-coordination.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-radio.h"

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// What a TWT AP works by on a link, once it has been set up.
struct TwtBssParameters
{
    TwtRadio radio;                       ///< of the BSS
    Ptr<const TwtMcsLinkModel> rateModel; ///< made from the radio; it has the channel's RUs
    Time origin;                          ///< from which offsets, blocks and budgets count
    Time block;                           ///< between Basic Triggers
    double apPower{0};                    ///< of triggers, in dBm
    double dataPower{0};                  ///< of HE MU PPDUs, in dBm
    bool measuredChannel{false};          ///< the AP knows only the gains that it has measured
    bool triggerEarly{true};              ///< members are served before the origin too
    bool triggers{true};                  ///< its PHY can receive TB PPDUs
    bool earlyEnd{true};                  ///< members may sleep once they are done
    uint32_t largestPacket{0};            ///< the payload that a grant can carry at best
    uint32_t holdLimit{0};                ///< the most frames to hold for a sleeping station
    TwtProtection protection;             ///< of restricted periods
    ObjectFactory allocator;              ///< makes one for each group
    TwtCoordination coordination{TwtCoordination::NONE}; ///< with other APs
    uint8_t link{0};                                     ///< the ID of the link that these are for
};

/// @}

} // namespace ns3

#endif /* TWT_BSS_PARAMETERS_H */
