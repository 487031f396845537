// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEARDOWN_HEADER_H
#define TWT_TEARDOWN_HEADER_H

#include "ns3/header.h"
#include "ns3/twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// The body of a TWT Teardown frame (IEEE 802.11ax-2021, 9.6.24.9), from the Category field on.
class TwtTeardownHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are not a Teardown frame for individual or broadcast TWT.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /// The frame that ends an agreement.
    static TwtTeardownHeader For(const TwtAgreement& agreement);
    /// Whether this frame ends an agreement.
    bool Ends(const TwtAgreement& agreement) const;

    bool individual{false}; ///< false for a broadcast membership
    uint8_t id{0};          ///< the flow identifier or the Broadcast TWT ID
    bool all{false};        ///< ends every agreement between the station and its AP
};

/// @}

} // namespace ns3

#endif /* TWT_TEARDOWN_HEADER_H */
