// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BEACON_ELEMENTS_H
#define TWT_BEACON_ELEMENTS_H

#include "../../schedule/twt-neighbour-table.h"

#include "ns3/ptr.h"
#include "ns3/twt-agreement.h"

namespace ns3
{

class Packet;
class TwtManagementBody;
class TwtPeriodProtector;

/// @addtogroup twt-mac-ap
/// @{

/**
 * The elements that an AP appends to a beacon that it is about to send.
 *
 * @param beacon as ns-3 has made it
 * @param groups go into the TWT element
 * @param protector knows the restricted periods that have members, and those of neighbours to
 * protect
 * @param quiet whether to cover the starts of those periods with Quiet elements
 */
Ptr<Packet> TwtMakeBeaconElements(const TwtManagementBody& beacon,
                                  const std::vector<TwtAgreement>& groups,
                                  const TwtPeriodProtector& protector,
                                  bool quiet);

/// What the beacon of another AP announces, which has come on a link.
TwtNeighbourTable::Beacon TwtReadBeaconElements(const TwtManagementBody& beacon, uint8_t link);

/// @}

} // namespace ns3

#endif /* TWT_BEACON_ELEMENTS_H */
