// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_HEADER_H
#define TWT_SETUP_HEADER_H

#include "twt-element.h"

namespace ns3
{

/**
 * The body of a TWT Setup frame (IEEE 802.11-2020, 9.6.24.8). It includes the Category and
 * Action fields, because WifiActionHeader aborts on this category.
 */
class TwtSetupHeader : public Header
{
  public:
    /// The Category field of all TWT frames: Unprotected S1G.
    static constexpr uint8_t CATEGORY = 22;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are not a Setup frame with broadcast sets.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    uint8_t dialogToken{0}; ///< a response repeats that of its request
    TwtElement element;     ///< what is asked or answered
};

} // namespace ns3

#endif /* TWT_SETUP_HEADER_H */
