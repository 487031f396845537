// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_FRAME_H
#define TWT_CAPTURE_FRAME_H

#include "twt-capture-radiotap.h"
#include "twt-pcap-reader.h"

#include <optional>

namespace ns3
{

/// A captured 802.11 frame. WifiMacHeader would abort on the kinds that ns-3 does not send.
struct TwtCapturedFrame
{
    /// Type * 16 + Subtype, as Wireshark numbers them.
    enum Kind : uint8_t
    {
        ASSOCIATION_REQUEST = 0x00,
        ASSOCIATION_RESPONSE = 0x01,
        REASSOCIATION_REQUEST = 0x02,
        REASSOCIATION_RESPONSE = 0x03,
        PROBE_RESPONSE = 0x05,
        BEACON = 0x08,
        DISASSOCIATION = 0x0a,
        DEAUTHENTICATION = 0x0c,
        ACTION = 0x0d,
        TRIGGER = 0x12,
        BLOCK_ACK = 0x19,
        PS_POLL = 0x1a,
        CTS = 0x1c,
        ACK = 0x1d,
        CF_END = 0x1e
    };

    /// Whether packets of a link type can be 802.11 frames.
    static bool IsLinkType(uint32_t linkType);
    /// Reads a packet, and gives it a number.
    static TwtCapturedFrame From(const TwtPcapReader::Record& record, uint64_t number);

    /// Whether its type is Data, as that of a Null frame is too.
    bool IsDataType() const;
    /// Whether it is a Null or a QoS Null frame.
    bool IsNull() const;

    uint64_t number{0}; ///< from 1
    int64_t timeUs{0};  ///< the capture's stamp
    TwtRadiotap radio;  ///< empty under other link types

    bool foreign{false};                ///< of another link type; the rest is then unset
    bool damaged{false};                ///< too short, or with a bad FCS; the rest is then unset
    bool clipped{false};                ///< the snapshot length cut its body
    std::size_t airBytes{0};            ///< with the FCS
    Kind kind{ACK};                     ///< any of the 64 values
    bool retry{false};                  ///< it has been sent before
    bool powerManagement{false};        ///< its sender will be in power save mode
    bool moreData{false};               ///< its sender holds more for the receiver
    bool encrypted{false};              ///< the body cannot be read
    bool uplinkData{false};             ///< to an AP, and not a Null frame
    Mac48Address receiver;              ///< Address 1
    std::optional<Mac48Address> sender; ///< an Ack or a CTS names none
    std::optional<Mac48Address> bssid;  ///< where the header tells it
    uint16_t durationId{0};             ///< a PS-Poll has its sender's AID here
    TwtBytes body;                      ///< of a management or control frame

  private:
    /**
     * Fills in what follows `foreign`.
     *
     * @param bytes as captured, from the MAC header on
     * @param wholeSize how many there were before the capture's snapshot length applied
     * @param known its flags, as in radiotap; nothing if the capture does not tell whether there is
     * an FCS
     */
    void Parse(TwtBytes bytes, std::size_t wholeSize, std::optional<uint64_t> known);
};

} // namespace ns3

#endif /* TWT_CAPTURE_FRAME_H */
