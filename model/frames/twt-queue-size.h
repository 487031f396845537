// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_QUEUE_SIZE_H
#define TWT_QUEUE_SIZE_H

#include <cstdint>

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// The Queue Size subfield as an HE station sends it to an HE AP (IEEE 802.11ax-2021, 9.2.4.5.6).
struct TwtQueueSize
{
    uint8_t field{0}; ///< a scaling factor of two bits above a value of six

    /// The subfield for so many bytes, which it rounds up.
    static TwtQueueSize From(uint32_t bytes);
    /// The fewest bytes that the subfield can stand for.
    uint32_t GetLeast() const;
    /// The most bytes that the subfield can stand for, though a station with over 2,147,328 may
    /// hold any number.
    uint32_t GetMost() const;
};

/// @}

} // namespace ns3

#endif /* TWT_QUEUE_SIZE_H */
