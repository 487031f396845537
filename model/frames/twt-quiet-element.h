// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QUIET_ELEMENT_H
#define TWT_QUIET_ELEMENT_H

#include "ns3/header.h"
#include "ns3/nstime.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// A Quiet element: an interval in which stations that support spectrum management do not transmit.
class TwtQuietElement : public Header
{
  public:
    /// The Element ID.
    static constexpr uint8_t ID = 40;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are not a whole Quiet element.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /// Returns the element that covers one time unit (TU, 1024 us) from `start`. It goes in the
    /// beacon before the last target beacon transmission time (TBTT) ahead of that start.
    static TwtQuietElement Cover(Time start, Time tbtt);
    /// The start and the end of its first interval, in the beacon of a TBTT.
    std::pair<Time, Time> GetInterval(Time tbtt, Time beaconInterval) const;

    uint8_t count{1};     ///< TBTTs until the beacon interval that holds the quiet interval
    uint8_t period{0};    ///< beacon intervals between repeats; 0 for none
    uint16_t duration{0}; ///< length of the quiet interval, in TU
    uint16_t offset{0};   ///< from that beacon interval's TBTT to the quiet interval, in TU
};

/// @}

} // namespace ns3

#endif /* TWT_QUIET_ELEMENT_H */
