// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCS_HEADER_H
#define TWT_SCS_HEADER_H

#include "twt-qos-characteristics.h"

#include "ns3/header.h"

#include <vector>

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// The body of a stream classification service (SCS) Request or Response frame, from the Category
/// field on. Stations declare their flows in these frames.
class TwtScsHeader : public Header
{
  public:
    /// The Category field: Robust AV Streaming.
    static constexpr uint8_t CATEGORY = 19;
    /// The Status Code of a stream that the AP has accepted.
    static constexpr uint16_t SUCCESS = 0;
    /// The Status Code of a stream that the AP has declined.
    static constexpr uint16_t REQUEST_DECLINED = 37;

    /// The Request Type field.
    enum RequestType : uint8_t
    {
        ADD,
        REMOVE,
        CHANGE
    };

    /// An SCS Descriptor element of a request, or an SCS Status of a response.
    struct Stream
    {
        uint8_t id{0};         ///< the SCSID
        RequestType type{ADD}; ///< in a request
        /// In a request; other elements are not read.
        std::optional<TwtQosCharacteristics> characteristics{};
        uint16_t status{SUCCESS}; ///< in a response
    };

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are neither frame, or not whole.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    bool response{false};        ///< false for a request
    uint8_t dialogToken{0};      ///< a response repeats that of its request
    std::vector<Stream> streams; ///< at least one
};

/// @}

} // namespace ns3

#endif /* TWT_SCS_HEADER_H */
