// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QOS_CHARACTERISTICS_H
#define TWT_QOS_CHARACTERISTICS_H

#include "ns3/buffer.h"
#include "ns3/twt-traffic.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// A QoS Characteristics element (IEEE 802.11be-2024, 9.4.2.326), in which a station declares one
/// flow.
struct TwtQosCharacteristics
{
    uint8_t direction{0};           ///< 0 uplink, 1 downlink, 2 direct link
    uint8_t tid{0};                 ///< also the user priority
    uint32_t minServiceInterval{0}; ///< in microseconds
    uint32_t maxServiceInterval{0}; ///< in microseconds; equal to the minimum for a periodic flow
    uint32_t minDataRate{0};        ///< in kb/s
    uint32_t delayBound{0};         ///< in microseconds; 0 for none
    std::optional<uint32_t> maxMsduSize{};  ///< in bytes
    std::optional<uint32_t> meanDataRate{}; ///< in kb/s
    std::optional<uint32_t> burstSize{};    ///< in bytes
    /// The low 32 bits of the time, in microseconds, at which a period could next start
    std::optional<uint32_t> serviceStartTime{};

    /**
     * Describes a flow. Throws TwtConfigError if a field cannot hold its value.
     *
     * @param flow one with bursts, or a saturated one
     * @param ipv6 whether its packets have IPv6's header
     */
    static TwtQosCharacteristics From(const TwtTraffic& flow, bool ipv6 = false);
    /**
     * The flow to plan for, in payloads over IPv4: constant or video if it is periodic, and
     * otherwise Poisson; saturated without a delay bound. Null if the fields describe none of
     * these.
     */
    Ptr<TwtTraffic> ToTraffic() const;

    /// The bytes of the element, from its ID on.
    uint32_t GetSerializedSize() const;
    /// Writes the element, and moves the iterator past it.
    void Serialize(Buffer::Iterator& out) const;
    /// Reads an element of `bytes` bytes. Returns nothing if it is another kind of element, or is
    /// incomplete.
    static std::optional<TwtQosCharacteristics> Deserialize(Buffer::Iterator in, uint32_t bytes);
};

/// @}

} // namespace ns3

#endif /* TWT_QOS_CHARACTERISTICS_H */
