// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TIM_H
#define TWT_TIM_H

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// The TIM element (IEEE 802.11-2020, 9.4.2.5), which ns-3 lacks in most releases.
struct TwtTim
{
    static constexpr uint8_t ID = 5;

    uint8_t dtimCount{0};      ///< beacons until the next DTIM; 0 in that itself
    uint8_t dtimPeriod{1};     ///< beacons from one DTIM to the next
    bool group{false};         ///< group-addressed frames follow this beacon
    std::set<uint16_t> aids{}; ///< of the stations for which the AP holds frames

    /// Reads a whole element; nothing if it is too short.
    static std::optional<TwtTim> From(const uint8_t* element);
    /// The whole element.
    std::vector<uint8_t> ToBytes() const;
};

/// @}

} // namespace ns3

#endif /* TWT_TIM_H */
