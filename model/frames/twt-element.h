// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ELEMENT_H
#define TWT_ELEMENT_H

#include "ns3/header.h"
#include "ns3/twt-air-schedule.h"

namespace ns3
{

/// @addtogroup twt-frames
/// @{

/// The TWT Setup Command subfield (IEEE 802.11ax-2021, 9.4.2.199).
enum class TwtSetupCommand : uint8_t
{
    REQUEST,
    SUGGEST,
    DEMAND,
    GROUPING,
    ACCEPT,
    ALTERNATE,
    DICTATE,
    REJECT
};

/// The command's name in the standard, such as "Accept".
const char* TwtGetName(TwtSetupCommand command);

/// The Broadcast TWT Parameter Set field.
struct TwtBroadcastSet
{
    /// The Broadcast TWT Recommendation of a restricted schedule.
    static constexpr uint8_t RESTRICTED = 4;
    /// The Restricted TWT Schedule Info and the Broadcast TWT ID of another BSS's schedule.
    static constexpr uint8_t OTHER_BSS = 3;
    static constexpr uint8_t OTHER_BSS_ID = 31;

    bool request{false};                              ///< sent by a station, not by the AP
    TwtSetupCommand command{TwtSetupCommand::ACCEPT}; ///< what the sender wants
    bool trigger{true};                               ///< periods hold Trigger frames
    bool unannounced{true};                           ///< the AP assumes that members are awake
    uint8_t recommendation{0}; ///< 0: no limit on the frames in a period; or RESTRICTED
    /// Start of a period: bits 10 to 25 of the timing synchronization function (TSF).
    uint16_t wakeTime{0};
    uint8_t duration{0};      ///< length of a period; see TwtElement::longUnit
    TwtWakeInterval interval; ///< time between the starts of periods
    uint8_t id{0};            ///< the Broadcast TWT ID
    uint8_t persistence{255}; ///< 255: until further notice
    uint8_t scheduleInfo{0};  ///< Restricted TWT Schedule Info: 0 while the schedule has no members
    /// The Restricted TWT Traffic Info field. A bitmap of all TIDs is sent as one that is not
    /// valid.
    std::optional<TwtTidBitmaps> trafficInfo{};

    /// The set for a rounded group whose offset is a TSF time, in a frame built at TSF now.
    static TwtBroadcastSet From(const TwtGroup& group, uint8_t id, bool longUnit, Time now);
    /// The timeline that the set defines, for a frame received at TSF now.
    TwtGroup ToGroup(bool longUnit, Time now) const;
};

/// The Individual TWT Parameter Set field.
struct TwtIndividualSet
{
    bool request{false};                              ///< sent by a station, not by the AP
    TwtSetupCommand command{TwtSetupCommand::ACCEPT}; ///< what the sender wants
    bool trigger{true};                               ///< periods hold Trigger frames
    bool implicit{true};                              ///< periods repeat at the interval
    bool unannounced{true};                           ///< the AP assumes that the station is awake
    uint8_t flow{0};                                  ///< the TWT Flow Identifier
    uint64_t wakeTime{0};                             ///< TSF of the start of a period
    uint8_t duration{0};      ///< length of a period; see TwtElement::longUnit
    TwtWakeInterval interval; ///< time between the starts of periods
    /// The Link ID Bitmap of 802.11be: bit n is set if the agreement is for link n. Without it, the
    /// agreement is for the link that carries the frame.
    std::optional<uint16_t> links{};

    /// The timeline that the set defines.
    TwtGroup ToGroup(bool longUnit) const;
};

/// A TWT element, with either broadcast sets or an individual one.
class TwtElement : public Header
{
  public:
    /// The Element ID.
    static constexpr uint8_t ID = 216;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 if the bytes are not a whole TWT element of either kind.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /// Whether it has a broadcast set that is not another BSS's.
    bool HasOwnSets() const;

    bool membership{false}; ///< Negotiation Type 3, for Setup frames; otherwise 2, for beacons
    bool longUnit{false};   ///< durations count in 1024 us, not 256 us
    std::vector<TwtBroadcastSet> sets;          ///< from 1 to 28, or none in an individual element
    std::optional<TwtIndividualSet> individual; ///< Negotiation Type 0
};

/// @}

} // namespace ns3

#endif /* TWT_ELEMENT_H */
