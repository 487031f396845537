// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MANAGEMENT_BODY_H
#define TWT_MANAGEMENT_BODY_H

#include "twt-element.h"
#include "twt-quiet-element.h"
#include "twt-tim.h"

#include "ns3/packet.h"

namespace ns3
{

class WifiMacHeader;

/// @addtogroup twt-frames
/// @{

/// The bytes of a management frame, for the fields that ns-3's headers cannot read or write.
class TwtManagementBody
{
  public:
    TwtManagementBody(const WifiMacHeader& header, Ptr<const Packet> body);

    /**
     * Marks the HE Capabilities element with Broadcast TWT Support and either TWT Responder
     * Support or TWT Requester Support, and the Extended Capabilities element, which grows, with
     * the latter. Returns false if the frame has no such element.
     */
    bool SetTwtSupport(bool responder);
    /// Whether the frame claims TWT Responder Support, or else TWT Requester Support.
    bool HasTwtSupport(bool responder) const;
    /// Marks the EHT Capabilities element, if any, with Restricted TWT Support and, if TWT is
    /// installed, with support for SCS traffic descriptions. HE has no such bit, so there
    /// Broadcast TWT Support stands for it.
    void SetRestrictedTwtSupport(bool scs);
    /// Whether the frame claims that.
    bool HasRestrictedTwtSupport() const;
    /// Sets the Spectrum Management bit of an association request, for a station that keeps quiet
    /// intervals.
    void SetSpectrumManagement();
    /// Whether it is set.
    bool HasSpectrumManagement() const;
    /// Lowers the TXOP limits of the EDCA Parameter Set element, those of 0 too, to at most one.
    void LimitTxops(Time limit);
    /// The TXOP limit of AC_BE in that element; 0 for none.
    Time GetTxopLimit() const;
    /// Writes the AIFSN of AC_VO in that element.
    void SetVoiceAifsn(uint8_t aifsn);
    /// Writes the Listen Interval field of an association request.
    void SetListenInterval(uint16_t beacons);
    /// Reads that field.
    uint16_t GetListenInterval() const;
    /// Marks a station's frame as asking for U-APSD in all access categories, or an AP's as
    /// offering it.
    void SetUapsd(bool ap);

    /// Writes the TIM of a beacon, in place of any that it has.
    void SetTim(const TwtTim& tim);
    /// Reads it.
    std::optional<TwtTim> FindTim() const;
    /// Adds whole elements behind all others, where ns-3's parsers ignore them.
    void Append(const Packet& elements);

    /// The first TWT element with broadcast sets.
    std::optional<TwtElement> FindTwtElement() const;
    /// All Quiet elements.
    std::vector<TwtQuietElement> FindQuietElements() const;
    /// The Timestamp field of a beacon.
    Time GetTimestamp() const;
    /// The Beacon Interval field of a beacon.
    Time GetBeaconInterval() const;
    /// How many bytes there now are.
    uint32_t GetSize() const;
    /// The bytes as they now are.
    Ptr<Packet> ToPacket() const;

  private:
    /// Where the content of an element with an Element ID Extension starts, if it has so many
    /// bytes.
    std::optional<std::size_t> FindExtension(uint8_t extension, uint8_t bytes) const;
    /// Where the first element with an ID starts.
    std::optional<std::size_t> FindElement(uint8_t id) const;
    /// Replaces so many bytes from a place on, and finds the elements anew.
    void Replace(std::size_t at, std::size_t count, const std::vector<uint8_t>& bytes);
    std::optional<std::size_t> FindHeMacCapabilities() const;
    std::optional<std::size_t> FindEhtMacCapabilities() const;
    /// Where the first AC Parameter Record starts.
    std::optional<std::size_t> FindEdcaRecords() const;
    void SetExtendedCapability(uint8_t bit);
    uint64_t Read(std::size_t at, std::size_t bytes) const;

    std::vector<uint8_t> m_bytes;
    std::size_t m_fixedBytes;            ///< before the elements
    std::vector<std::size_t> m_elements; ///< where each whole element starts
};

/// @}

} // namespace ns3

#endif /* TWT_MANAGEMENT_BODY_H */
