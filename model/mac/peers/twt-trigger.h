// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRIGGER_H
#define TWT_TRIGGER_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// A Trigger frame as the scheduler wants it.
struct TwtTrigger
{
    /// One User Info field.
    struct User
    {
        uint32_t station;    ///< index among all stations
        uint32_t ru;         ///< from 0, among the channel's RUs of its size
        int mcs;             ///< the HE MCS
        int targetRssi;      ///< dBm
        double power;        ///< the watts that the target stands for
        uint32_t tones{0};   ///< the size of the RU
        uint32_t packets{0}; ///< that it has room for; none in a poll
        uint8_t tid{0};      ///< whose access category is preferred
    };

    /// From 0. An individual agreement has the number of groups plus that of its station.
    uint32_t group{0};
    bool poll{false};        ///< a Buffer Status Report Poll, not a Basic Trigger
    double airtime{0};       ///< of the TB PPDUs, in seconds
    std::vector<User> users; ///< at least one
    bool more{true};         ///< the More TF subfield; if false, the other members may sleep
    uint16_t width{0};       ///< of the TB PPDUs in MHz, which is that of all its users
    uint8_t link{0};         ///< the ID of the link that it goes on
};

/// An HE MU PPDU as the scheduler wants it.
struct TwtDownlinkPpdu
{
    /// One station's part.
    struct User
    {
        uint32_t station;  ///< index among all stations
        uint32_t ru;       ///< from 0, among the channel's RUs of its size
        uint32_t tones;    ///< that size
        int mcs;           ///< the HE MCS
        uint32_t packets;  ///< at most
        int ackMcs;        ///< of its BlockAck
        int ackTargetRssi; ///< likewise, in dBm
        uint8_t tid{0};    ///< of the packets
    };

    double airtime{0};       ///< in seconds, at most
    std::vector<User> users; ///< their RUs fill its width
    uint16_t width{0};       ///< in MHz, which is that of all its users
};

/// @}

} // namespace ns3

#endif /* TWT_TRIGGER_H */
