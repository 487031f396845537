// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DECLARATION_H
#define TWT_DECLARATION_H

#include "ns3/mac48-address.h"
#include "ns3/object.h"

#include <map>
#include <optional>

namespace ns3
{

class WifiMac;

/// @addtogroup twt-mac-common
/// @{

/**
 * What a user has declared about a station that both it and its APs must know, and that no frame
 * carries. It is configuration, aggregated to the station's MAC: the set-up gives each end the same
 * facts, and an AP at work never touches it.
 */
class TwtDeclaration : public Object
{
  public:
    static TypeId GetTypeId();

    /// The declaration of a station's MAC, which is made when it is first asked for.
    static Ptr<TwtDeclaration> Get(Ptr<WifiMac> station);

    /// For each AP that the station was added to, whether its profile there only sends.
    std::map<Mac48Address, bool> onlySends;
    std::optional<bool> skipsPeriods; ///< the attribute SkipPeriods, if the user has set it
    /// Its policy ends periods early. This stands for the More Data Ack bit of its QoS Info field.
    bool moreDataAck{false};
    bool dropsBursts{false};   ///< the attribute DropBursts, which its AP follows too
    bool hasFlows{false};      ///< an AP has been told of its flows, in a profile or on the air
    bool readsDeadlines{true}; ///< the attribute ReadDeadlines, which its AP follows too
    bool radioIsSetUp{false};  ///< its power steps have been set, for an AP or by default
};

/// @}

} // namespace ns3

#endif /* TWT_DECLARATION_H */
