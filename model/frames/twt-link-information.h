// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_INFORMATION_H
#define TWT_LINK_INFORMATION_H

#include "ns3/packet.h"

#include <optional>

namespace ns3
{

/// @addtogroup twt-frames
/// @{

class TwtSetupHeader;

/// Ends the body of an action frame with an MLO Link Information element, which names the link that
/// the frame is about.
void TwtAddLinkInformation(Packet& body, uint8_t link);

/**
 * Reads a TWT Setup frame with the link that its terms are for. That is the first of its Link ID
 * Bitmap or of its MLO Link Information element, or else the one that carries the frame.
 */
std::optional<TwtSetupHeader> TwtReadSetup(const Packet& body, uint8_t carrier);

/// @}

} // namespace ns3

#endif /* TWT_LINK_INFORMATION_H */
