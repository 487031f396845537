// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_LINKS_H
#define TWT_INSPECT_LINKS_H

#include "../common/twt-capture-bytes.h"

#include <optional>
#include <vector>

namespace ns3
{

/// An AP's place in its multi-link device.
struct TwtCapturedLink
{
    /// The ID of elements that have a second one, as the Multi-Link element does.
    static constexpr uint8_t EXTENSION = 255;

    /// From the Basic Multi-Link element among some elements of that ID; nothing without one that
    /// names the link.
    static std::optional<TwtCapturedLink> Find(const std::vector<TwtBytes>& elements);

    Mac48Address device; ///< the MLD address
    uint8_t id;          ///< the Link ID, from 0
};

} // namespace ns3

#endif /* TWT_INSPECT_LINKS_H */
