// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NETWORK_CHANNEL_H
#define TWT_NETWORK_CHANNEL_H

#include "../../model/phy/twt-operating-channel.h"
#include "twt-scenario.h"

#include "ns3/node-container.h"

#include <map>

namespace ns3
{

class SpectrumChannel;

/// @addtogroup twt-scenario
/// @{

/// The dB that free space takes over the first metre.
double TwtGetReferenceLoss(WifiPhyBand band);

/// The channel of a scenario's AP. Throws TwtConfigError if its band has no such channel.
TwtOperatingChannel TwtGetChannel(const TwtScenario& scenario);

/// Throws TwtConfigError if a scenario lacks positions that its loss needs.
void TwtCheckPositions(const TwtScenario& scenario);

/// Each station's SNR per watt against a noise, without fading, for a scenario that has a loss.
std::vector<double> TwtListGains(const TwtScenario& scenario, double noise);

/// Lists a scenario's AP in its results, with the places of all, unless it is a plain lone one.
void TwtListAp(const TwtScenario& scenario, TwtResults& results);

/// The other BSSs whose channels overlap that of one, and of which it receives some device.
std::vector<std::size_t> TwtListNeighbours(const std::vector<TwtScenario>& bsss, std::size_t own);

/// Makes the nodes of the BSS at a place in a network's list: its AP's, then its stations'.
NodeContainer TwtMakeNodes(const TwtScenario& scenario, std::size_t index);

/// A spectrum channel for each band that is in use.
using TwtBandChannels = std::map<WifiPhyBand, Ptr<SpectrumChannel>>;

/// Makes the channels of some BSSs, given the nodes of each.
TwtBandChannels TwtMakeSpectrumChannels(const std::vector<TwtScenario>& bsss,
                                        const std::vector<NodeContainer>& nodes);

/// Does something for one of some BSSs. If there are several, a refusal is given its AP's name.
void TwtBlameAp(const std::vector<TwtScenario>& bsss,
                std::size_t index,
                const std::function<void()>& action);

/// @}

} // namespace ns3

#endif /* TWT_NETWORK_CHANNEL_H */
