// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_RU_H
#define TWT_CAPTURE_RU_H

#include <bitset>
#include <cstdint>

namespace ns3
{

/// What the RU Allocation subfield of a User Info field names: an RU, or in 802.11be maybe a
/// multiple RU (MRU).
struct TwtCapturedRu
{
    /// A bit for the place of each 26-tone RU of 320 MHz, the primary 80 MHz first.
    using Slots = std::bitset<4 * 37>;

    /**
     * @param index B7 to B1 of the subfield
     * @param quarter of 320 MHz: B0, plus twice the PS160 subfield of an EHT variant
     * @param eht whether the field is an EHT variant
     */
    static TwtCapturedRu From(uint32_t index, uint32_t quarter, bool eht);

    /// Whether it is not reserved, and lies within a width.
    bool Fits(uint32_t widthMhz) const;
    /// What it covers. Empty if it is reserved, or an MRU of more than 80 MHz, whose place
    /// depends on that of the primary channel.
    Slots GetSlots() const;

    uint32_t tones{0};  ///< their sum, as 1992 for 2x996 and 78 for 52+26; 0 for a reserved value
    uint32_t ru{0};     ///< from 1 among those of that size, the primary 80 MHz first
    uint32_t offset{0}; ///< from 0 among those in its 80 MHz
    uint32_t count{1};  ///< of adjacent RUs; more than one only for random access
};

} // namespace ns3

#endif /* TWT_CAPTURE_RU_H */
