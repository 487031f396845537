// SPDX-License-Identifier: GPL-2.0-only

#include "twt-management-body.h"

#include "ns3/wifi-mac-header.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// The QoS Capability element, and the U-APSD flags of all access categories in its QoS Info field
/// (IEEE 802.11-2020, 9.4.2.34 and 9.4.1.17).
constexpr uint8_t QOS_CAPABILITY = 46;
constexpr uint8_t UAPSD_FLAGS = 0x0f;

/// The fields before the elements (IEEE 802.11-2020, 9.3.3); nothing for other frames.
std::optional<std::size_t>
GetFixedBytes(const WifiMacHeader& header)
{
    switch (header.GetType())
    {
    case WIFI_MAC_MGT_PROBE_REQUEST:
        return 0;
    case WIFI_MAC_MGT_ASSOCIATION_REQUEST:
        return 4;
    case WIFI_MAC_MGT_ASSOCIATION_RESPONSE:
    case WIFI_MAC_MGT_REASSOCIATION_RESPONSE:
        return 6;
    case WIFI_MAC_MGT_REASSOCIATION_REQUEST:
        return 10;
    case WIFI_MAC_MGT_BEACON:
    case WIFI_MAC_MGT_PROBE_RESPONSE:
        return 12;
    default:
        return std::nullopt;
    }
}

} // namespace

TwtManagementBody::TwtManagementBody(const WifiMacHeader& header, Ptr<const Packet> body)
    : m_fixedBytes(GetFixedBytes(header).value_or(body->GetSize()))
{
    Append(*body);
}

void
TwtManagementBody::Replace(std::size_t at, std::size_t count, const std::vector<uint8_t>& bytes)
{
    const auto from = m_bytes.begin() + static_cast<std::ptrdiff_t>(at);
    m_bytes.insert(m_bytes.erase(from, from + static_cast<std::ptrdiff_t>(count)),
                   bytes.begin(),
                   bytes.end());
    m_elements.clear();
    const std::size_t size = m_bytes.size();
    for (std::size_t next = m_fixedBytes; next + 2 <= size && next + 2 + m_bytes[next + 1] <= size;
         next += 2 + m_bytes[next + 1])
    {
        m_elements.push_back(next);
    }
}

void
TwtManagementBody::Append(const Packet& elements)
{
    std::vector<uint8_t> bytes(elements.GetSize());
    elements.CopyData(bytes.data(), bytes.size());
    Replace(m_bytes.size(), 0, bytes);
}

std::optional<std::size_t>
TwtManagementBody::FindElement(uint8_t id) const
{
    const auto found = std::find_if(m_elements.begin(), m_elements.end(), [&](std::size_t at) {
        return m_bytes[at] == id;
    });
    return found == m_elements.end() ? std::nullopt : std::optional(*found);
}

std::optional<std::size_t>
TwtManagementBody::FindExtension(uint8_t extension, uint8_t bytes) const
{
    for (std::size_t at : m_elements)
    {
        if (m_bytes[at] == 255 && m_bytes[at + 1] > bytes && m_bytes[at + 2] == extension)
        {
            return at + 3;
        }
    }
    return std::nullopt;
}

std::optional<std::size_t>
TwtManagementBody::FindHeMacCapabilities() const
{
    return FindExtension(35, 6);
}

std::optional<std::size_t>
TwtManagementBody::FindEhtMacCapabilities() const
{
    return FindExtension(108, 2);
}

std::optional<std::size_t>
TwtManagementBody::FindEdcaRecords() const
{
    for (std::size_t at : m_elements)
    {
        if (m_bytes[at] == 12 && m_bytes[at + 1] == 18)
        {
            return at + 4;
        }
    }
    return std::nullopt;
}

void
TwtManagementBody::SetRestrictedTwtSupport(bool scs)
{
    if (const auto at = FindHeMacCapabilities())
    {
        m_bytes[*at + 2] |= 1 << 4; // B20
    }
    if (const auto at = FindEhtMacCapabilities())
    {
        m_bytes[*at] |= 1 << 4 | (scs ? 1 << 5 : 0);
    }
}

bool
TwtManagementBody::HasRestrictedTwtSupport() const
{
    const auto eht = FindEhtMacCapabilities();
    const auto he = FindHeMacCapabilities();
    return (eht || he) && (m_bytes[eht ? *eht : *he + 2] & 1 << 4) != 0;
}

void
TwtManagementBody::SetSpectrumManagement()
{
    m_bytes.at(1) |= 1; // B8 of Capability Information
}

bool
TwtManagementBody::HasSpectrumManagement() const
{
    return (Read(1, 1) & 1) != 0;
}

void
TwtManagementBody::LimitTxops(Time limit)
{
    const auto units = static_cast<uint64_t>(std::max<int64_t>(limit.GetMicroSeconds() / 32, 1));
    const auto records = FindEdcaRecords();
    for (std::size_t ac = 0; records && ac < 4; ++ac)
    {
        const std::size_t at = *records + 4 * ac + 2;
        if (const uint64_t own = Read(at, 2); own == 0 || own > units)
        {
            m_bytes[at] = units & 0xff;
            m_bytes[at + 1] = units >> 8;
        }
    }
}

Time
TwtManagementBody::GetTxopLimit() const
{
    const auto records = FindEdcaRecords();
    return MicroSeconds(records ? 32 * Read(*records + 2, 2) : 0);
}

void
TwtManagementBody::SetVoiceAifsn(uint8_t aifsn)
{
    if (const auto records = FindEdcaRecords())
    {
        m_bytes[*records + 12] = (m_bytes[*records + 12] & 0xf0) | (aifsn & 0x0f);
    }
}

std::vector<TwtQuietElement>
TwtManagementBody::FindQuietElements() const
{
    std::vector<TwtQuietElement> found;
    for (std::size_t at : m_elements)
    {
        if (TwtQuietElement element;
            m_bytes[at] == TwtQuietElement::ID &&
            Packet(&m_bytes[at], 2 + m_bytes[at + 1]).PeekHeader(element) != 0)
        {
            found.push_back(element);
        }
    }
    return found;
}

bool
TwtManagementBody::SetTwtSupport(bool responder)
{
    const auto at = FindHeMacCapabilities();
    if (at)
    {
        // B1 and B2 of HE MAC Capabilities Information (IEEE 802.11ax-2021, 9.4.2.248.2)
        m_bytes[*at] |= responder ? 1 << 2 : 1 << 1;
        SetRestrictedTwtSupport(true);
        // B13, B74 and B75 of the PHY's (9.4.2.248.3): LDPC, and 1024-QAM on narrow RUs, as grants
        // use
        if (const std::size_t phy = *at + 6; m_bytes[*at - 2] >= 18)
        {
            m_bytes[phy + 1] |= 1 << 5;
            m_bytes[phy + 9] |= 1 << 2 | 1 << 3;
        }
        SetExtendedCapability(responder ? 78 : 77);
        if (FindEhtMacCapabilities())
        {
            SetExtendedCapability(54); // SCS
        }
    }
    return at.has_value();
}

void
TwtManagementBody::SetExtendedCapability(uint8_t bit)
{
    constexpr uint8_t extendedCapabilities = 127;
    if (const auto at = FindElement(extendedCapabilities))
    {
        const int length = m_bytes[*at + 1];
        const int missing = std::max(bit / 8 + 1 - length, 0);
        m_bytes[*at + 1] += missing;
        Replace(*at + 2 + length, 0, std::vector<uint8_t>(missing));
        m_bytes[*at + 2 + bit / 8] |= 1 << bit % 8;
    }
}

uint32_t
TwtManagementBody::GetSize() const
{
    return m_bytes.size();
}

bool
TwtManagementBody::HasTwtSupport(bool responder) const
{
    const auto at = FindHeMacCapabilities();
    return at && (m_bytes[*at] & (responder ? 1 << 2 : 1 << 1)) != 0;
}

void
TwtManagementBody::SetListenInterval(uint16_t beacons)
{
    m_bytes.at(2) = beacons & 0xff;
    m_bytes.at(3) = beacons >> 8;
}

uint16_t
TwtManagementBody::GetListenInterval() const
{
    return Read(2, 2);
}

void
TwtManagementBody::SetUapsd(bool ap)
{
    if (ap)
    {
        // B11 of Capability Information, which ends a beacon's fields and starts a response's
        constexpr std::size_t beaconFields = 12;
        m_bytes.at(m_fixedBytes == beaconFields ? beaconFields - 1 : 1) |= 1 << 3;
        return;
    }
    Replace(m_bytes.size(), 0, {QOS_CAPABILITY, 1, UAPSD_FLAGS});
}

void
TwtManagementBody::SetTim(const TwtTim& tim)
{
    // A stock station that knows no TIM reads no element that follows one, so it goes last.
    const auto at = FindElement(TwtTim::ID);
    Replace(at.value_or(m_bytes.size()), at ? 2 + m_bytes[*at + 1] : 0, tim.ToBytes());
}

std::optional<TwtTim>
TwtManagementBody::FindTim() const
{
    const auto at = FindElement(TwtTim::ID);
    return at ? TwtTim::From(&m_bytes[*at]) : std::nullopt;
}

std::optional<TwtElement>
TwtManagementBody::FindTwtElement() const
{
    for (std::size_t at : m_elements)
    {
        if (m_bytes[at] != TwtElement::ID)
        {
            continue;
        }
        if (TwtElement element;
            Packet(&m_bytes[at], 2 + m_bytes[at + 1]).PeekHeader(element) != 0 &&
            !element.individual)
        {
            return element;
        }
    }
    return std::nullopt;
}

Time
TwtManagementBody::GetTimestamp() const
{
    return MicroSeconds(Read(0, 8));
}

Time
TwtManagementBody::GetBeaconInterval() const
{
    return MicroSeconds(1024 * Read(8, 2));
}

Ptr<Packet>
TwtManagementBody::ToPacket() const
{
    return Create<Packet>(m_bytes.data(), m_bytes.size());
}

uint64_t
TwtManagementBody::Read(std::size_t at, std::size_t bytes) const
{
    uint64_t value = 0;
    for (std::size_t i = at + bytes; i-- > at;)
    {
        value = value << 8 | (i < m_bytes.size() ? m_bytes[i] : 0);
    }
    return value;
}

} // namespace ns3
