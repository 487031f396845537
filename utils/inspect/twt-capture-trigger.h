// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_TRIGGER_H
#define TWT_CAPTURE_TRIGGER_H

#include "../common/twt-capture-frame.h"
#include "twt-capture-ru.h"

#include <string>
#include <vector>

namespace ns3
{

/// An HE or EHT Trigger frame (9.3.1.22 of IEEE 802.11ax and 802.11be). CtrlTriggerHeader would
/// abort on some.
struct TwtCapturedTrigger
{
    /// A User Info field.
    struct User : TwtCapturedRu
    {
        uint16_t aid{0};               ///< 0 and 2045 offer random access; 2046 leaves an RU empty
        uint32_t streams{0};           ///< a bit for each spatial stream
        uint32_t mcs{0};               ///< of the answer
        std::optional<int> targetRssi; ///< in dBm; nothing stands for "maximum power"
    };

    /// Nothing if the body is not a whole trigger of a known type.
    static std::optional<TwtCapturedTrigger> Parse(const TwtCapturedFrame& frame);

    /// The name of its type, such as "Basic".
    const char* GetName() const;
    /// The users whose RU the trigger's width does not have, in words.
    std::vector<std::string> FindInvalidRus() const;
    /// The users whose RU overlaps that of an earlier one, other than by MU-MIMO, in words.
    std::vector<std::string> FindOverlaps() const;

    uint32_t type{0};                ///< the Trigger Type subfield
    bool moreTf{false};              ///< another trigger follows in this period
    uint32_t widthMhz{0};            ///< of the answers together
    int apPower{0};                  ///< in dBm
    std::optional<double> airtimeUs; ///< of the TB PPDUs; an MU-RTS asks for none
    std::vector<User> users; ///< without the Special User Info field; none in an NFRP trigger
};

} // namespace ns3

#endif /* TWT_CAPTURE_TRIGGER_H */
