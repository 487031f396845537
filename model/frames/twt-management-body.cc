// SPDX-License-Identifier: GPL-2.0-only

#include "twt-management-body.h"

#include "ns3/wifi-mac-header.h"

namespace ns3
{

namespace
{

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
    : m_bytes(body->GetSize())
{
    body->CopyData(m_bytes.data(), m_bytes.size());
    const std::size_t size = m_bytes.size();
    for (std::size_t at = GetFixedBytes(header).value_or(size);
         at + 2 <= size && at + 2 + m_bytes[at + 1] <= size;
         at += 2 + m_bytes[at + 1])
    {
        m_elements.push_back(at);
    }
}

std::optional<std::size_t>
TwtManagementBody::FindHeMacCapabilities() const
{
    constexpr uint8_t extension = 255;
    constexpr uint8_t heCapabilities = 35;
    for (std::size_t at : m_elements)
    {
        if (m_bytes[at] == extension && m_bytes[at + 1] >= 7 && m_bytes[at + 2] == heCapabilities)
        {
            return at + 3;
        }
    }
    return std::nullopt;
}

bool
TwtManagementBody::SetTwtSupport(bool responder)
{
    const auto at = FindHeMacCapabilities();
    if (at)
    {
        // B1, B2 and B20 of HE MAC Capabilities Information (IEEE 802.11ax-2021, 9.4.2.248.2)
        m_bytes[*at] |= responder ? 1 << 2 : 1 << 1;
        m_bytes[*at + 2] |= 1 << 4;
    }
    return at.has_value();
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
