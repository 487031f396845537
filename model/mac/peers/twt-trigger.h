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
        uint32_t ru;         ///< index of the resource unit (RU) among those of its size, from 0
        int mcs;             ///< modulation and coding scheme (MCS)
        int targetRssi;      ///< the signal strength that the AP wants to receive, in dBm
        double power;        ///< the watts that the target stands for
        uint32_t tones{0};   ///< the size of the RU
        uint32_t packets{0}; ///< packets that the grant has room for; none in a poll
        uint8_t tid{0};      ///< the traffic identifier whose access category is preferred
    };

    /// The index of the group, from 0. For an individual agreement it is the number of groups plus
    /// the index of the station.
    uint32_t group{0};
    bool poll{false};        ///< a Buffer Status Report Poll, not a Basic Trigger
    double airtime{0};       ///< length of the trigger-based PPDUs that answer it, in seconds
    std::vector<User> users; ///< at least one
    bool more{true};         ///< the More TF subfield; if false, the other members may sleep
    uint16_t width{0};       ///< channel width of those PPDUs in MHz, which all its users have
    uint8_t link{0};         ///< the ID of the link that it goes on
};

/// A multi-user downlink transmission (HE MU PPDU) as the scheduler wants it.
struct TwtDownlinkPpdu
{
    /// One station's part.
    struct User
    {
        uint32_t station;  ///< index among all stations
        uint32_t ru;       ///< index of the RU among those of its size, from 0
        uint32_t tones;    ///< subcarriers in the RU
        int mcs;           ///< the HE MCS
        uint32_t packets;  ///< the most packets to send
        int ackMcs;        ///< MCS of its BlockAck
        int ackTargetRssi; ///< signal strength at which its BlockAck should arrive, in dBm
        uint8_t tid{0};    ///< traffic identifier of the packets
    };

    double airtime{0};       ///< the PPDU's greatest length, in seconds
    std::vector<User> users; ///< their RUs fill its width
    uint16_t width{0};       ///< channel width in MHz, which all its users have
};

/// @}

} // namespace ns3

#endif /* TWT_TRIGGER_H */
