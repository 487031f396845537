// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEADLINE_TAG_H
#define TWT_DEADLINE_TAG_H

#include "ns3/nstime.h"
#include "ns3/tag.h"

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/// A packet tag that identifies a packet and carries its deadline. Any application may add one for
/// the MAC to honour.
class TwtDeadlineTag : public Tag
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    uint32_t node{0};  ///< id of the sending node
    uint32_t flow{0};  ///< index of the sending application on that node
    uint64_t burst{0}; ///< number of the burst, from 0
    uint32_t index{0}; ///< position of the packet in its burst, from 0
    Time deadline;     ///< the last simulation time at which reception is timely
};

/// @}

} // namespace ns3

#endif /* TWT_DEADLINE_TAG_H */
