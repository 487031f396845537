// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INFORMATION_HEADER_H
#define TWT_INFORMATION_HEADER_H

#include "ns3/header.h"
#include "ns3/twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/**
 * The body of a TWT Information frame (IEEE 802.11ax-2021, 9.6.24.12), from the Category field on.
 * With a Next TWT it moves an individual agreement's next period, or resumes it there. Without, it
 * suspends the agreement.
 */
class TwtInformationHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are not a TWT Information frame.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /// The frame that suspends a flow or, given a time, has its next period start then.
    static TwtInformationHeader Make(uint8_t flow, std::optional<Time> next);
    /// The Next TWT of a frame that is received at TSF now, if it has one.
    std::optional<Time> GetNextStart(Time now) const;
    /**
     * Suspends, resumes or moves agreements as the frame says.
     * @param running the agreements in force
     * @param suspended the agreements that are suspended
     * @param now the time of the timing synchronization function (TSF)
     */
    void Apply(std::vector<TwtAgreement>& running,
               std::vector<TwtAgreement>& suspended,
               Time now) const;

    uint8_t flow{0}; ///< the TWT Flow Identifier
    /// The frame concerns all individual agreements between the station and its AP.
    bool all{false};
    uint8_t nextOctets{0}; ///< length of the Next TWT subfield: 0, 4, 6 or 8
    uint64_t next{0};      ///< the Next TWT: the lowest nextOctets octets of a TSF time
};

/// @}

} // namespace ns3

#endif /* TWT_INFORMATION_HEADER_H */
