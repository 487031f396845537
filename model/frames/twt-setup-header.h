// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_HEADER_H
#define TWT_SETUP_HEADER_H

#include "twt-element.h"

#include "ns3/twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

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
    /// Returns 0 if the bytes are not a Setup frame with a TWT element that can be read.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /// Returns a frame about an agreement whose periods have been rounded to what frames can carry.
    /// `now` is the time of the timing synchronization function (TSF).
    static TwtSetupHeader Make(TwtSetupCommand command, const TwtAgreement& agreement, Time now);
    /// The frame that rejects this request.
    TwtSetupHeader MakeReject() const;
    /// The command of the element's first set.
    TwtSetupCommand GetCommand() const;
    /// Whether the element's first set is marked as a station's, not as an AP's.
    bool IsRequest() const;
    /// The terms of the element's first set, for a frame received at TSF now.
    TwtAgreement GetAgreement(Time now) const;

    uint8_t dialogToken{0}; ///< a response repeats that of its request
    TwtElement element;     ///< what is asked or answered
    /// The ID of the link that the terms are for. The frame exchange manager encodes and decodes
    /// it.
    uint8_t link{0};
};

/// @}

} // namespace ns3

#endif /* TWT_SETUP_HEADER_H */
