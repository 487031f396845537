// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRIGGER_H
#define TWT_TRIGGER_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// A Trigger frame as the scheduler wants it.
struct TwtTrigger
{
    /// One User Info field.
    struct User
    {
        uint32_t station; ///< index among all stations
        uint32_t ru;      ///< from 0
        int mcs;          ///< the HE MCS
        int targetRssi;   ///< dBm
        double power;     ///< the watts that the target stands for
    };

    uint32_t group{0};       ///< from 0
    bool poll{false};        ///< a Buffer Status Report Poll, not a Basic Trigger
    double airtime{0};       ///< of the TB PPDUs, in seconds
    std::vector<User> users; ///< at least one
};

} // namespace ns3

#endif /* TWT_TRIGGER_H */
