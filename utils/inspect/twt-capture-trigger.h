// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_TRIGGER_H
#define TWT_CAPTURE_TRIGGER_H

#include "../common/twt-capture-frame.h"

#include <string>
#include <vector>

namespace ns3
{

/// An HE Trigger frame (IEEE 802.11ax-2021, 9.3.1.22). CtrlTriggerHeader would abort on some.
struct TwtCapturedTrigger
{
    /// A User Info field.
    struct User
    {
        uint16_t aid{0};               ///< 0 and 2045 offer random access; 2046 leaves an RU empty
        uint32_t tones{0};             ///< 1992 for 2x996; 0 for a reserved value
        uint32_t ru{0};                ///< from 1 among RUs of that size, the primary 80 MHz first
        uint32_t offset{0};            ///< from 0 among those in its 80 MHz
        uint32_t count{1};             ///< of adjacent RUs; more than one only for random access
        uint32_t streams{0};           ///< a bit for each spatial stream
        uint32_t mcs{0};               ///< of the answer
        std::optional<int> targetRssi; ///< in dBm; nothing stands for "maximum power"
    };

    /// Nothing if the body is not a whole HE trigger.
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
    std::vector<User> users;         ///< none in an NFRP trigger
};

} // namespace ns3

#endif /* TWT_CAPTURE_TRIGGER_H */
