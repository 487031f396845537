// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-information.h"

#include "twt-setup-header.h"

#include <array>

namespace ns3
{

namespace
{

/// The Element ID, the Length and the Element ID Extension. The Link ID Bitmap follows.
constexpr std::array<uint8_t, 3> LINK_INFORMATION{255, 3, 133};

} // namespace

void
TwtAddLinkInformation(Packet& body, uint8_t link)
{
    const auto [id, length, extension] = LINK_INFORMATION;
    const std::array<uint8_t, 5> bytes{id,
                                       length,
                                       extension,
                                       static_cast<uint8_t>(1 << link),
                                       static_cast<uint8_t>(1 << link >> 8)};
    body.AddAtEnd(Create<Packet>(bytes.data(), bytes.size()));
}

std::optional<TwtSetupHeader>
TwtReadSetup(const Packet& body, uint8_t carrier)
{
    TwtSetupHeader setup;
    const uint32_t size = body.PeekHeader(setup);
    if (size == 0)
    {
        return std::nullopt;
    }
    uint16_t links = setup.element.individual ? setup.element.individual->links.value_or(0) : 0;
    if (std::array<uint8_t, 5> rest{}; body.GetSize() >= size + rest.size())
    {
        body.CreateFragment(size, rest.size())->CopyData(rest.data(), rest.size());
        links = std::equal(LINK_INFORMATION.begin(), LINK_INFORMATION.end(), rest.begin())
                    ? rest[3] | rest[4] << 8
                    : links;
    }
    setup.link = links == 0 ? carrier : 0;
    while (links != 0 && (links >> setup.link & 1) == 0)
    {
        ++setup.link;
    }
    return setup;
}

} // namespace ns3
