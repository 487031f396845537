// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-ru.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{

namespace
{

constexpr uint32_t SLOTS_IN_80 = 37;
/// 802.11be has no 26-tone RU amid 80 MHz.
constexpr uint32_t CENTRAL_SLOT = 18;

struct RuSize
{
    uint32_t tones;
    uint32_t values;  ///< of B7 to B1 that name one
    uint32_t spanMhz; ///< the narrowest channel that holds one, if that is above 80 MHz
};

/// In the order of those values. 802.11ax has the first seven.
constexpr std::size_t HE_SIZES = 7;
constexpr std::array<RuSize, 16> SIZES{{{26, 37, 0},
                                        {52, 16, 0},
                                        {106, 8, 0},
                                        {242, 4, 0},
                                        {484, 2, 0},
                                        {996, 1, 0},
                                        {2 * 996, 1, 160},
                                        {4 * 996, 1, 320},
                                        {52 + 26, 12, 0},
                                        {106 + 26, 8, 0},
                                        {484 + 242, 4, 0},
                                        {996 + 484, 2, 160},
                                        {996 + 484 + 242, 4, 160},
                                        {2 * 996 + 484, 4, 320},
                                        {3 * 996, 1, 320},
                                        {3 * 996 + 484, 2, 320}}};

/// Where an RU or a small MRU starts and ends, in 26-tone RUs: nine in 20 MHz, and one more amid
/// each 80 MHz.
std::pair<uint32_t, uint32_t>
Place(uint32_t tones, uint32_t ru)
{
    const uint32_t i = ru - 1;
    const auto within = [](uint32_t channel, uint32_t first, uint32_t size) {
        const uint32_t start = 9 * channel + (channel + 2) / 4 + first;
        return std::pair{start, start + size};
    };
    switch (tones)
    {
    case 26:
        return {i, i + 1};
    case 52:
        return within(i / 4, i % 4 * 2 + i % 4 / 2, 2);
    case 52 + 26:
        return within(i / 3, i % 3 == 2 ? 5 : 1 + i % 3, 3);
    case 106 + 26:
        return within(i / 2, i % 2 * 4, 5);
    case 106:
        return within(i / 2, i % 2 * 5, 4);
    case 242:
        return within(i, 0, 9);
    case 484:
        return within(2 * i, 0, 18);
    default:
        return within(tones / 996 * 4 * i, 0, tones / 996 * SLOTS_IN_80);
    }
}

TwtCapturedRu::Slots
Cover(uint32_t first, uint32_t end)
{
    TwtCapturedRu::Slots slots;
    for (uint32_t slot = first; slot < end && slot < slots.size(); ++slot)
    {
        slots.set(slot);
    }
    return slots;
}

bool
IsWideMru(uint32_t tones)
{
    return tones > 996 && tones != 2 * 996 && tones != 4 * 996;
}

} // namespace

TwtCapturedRu
TwtCapturedRu::From(uint32_t index, uint32_t quarter, bool eht)
{
    for (std::size_t i = 0;
         i < (eht ? SIZES.size() : HE_SIZES) && !(eht && i == 0 && index == CENTRAL_SLOT);
         ++i)
    {
        const auto [tones, values, spanMhz] = SIZES.at(i);
        if (index < values)
        {
            const uint32_t earlier = tones == 2 * 996   ? quarter / 2
                                     : tones == 4 * 996 ? 0
                                                        : quarter;
            return {tones, 1 + index + earlier * values, index};
        }
        index -= values;
    }
    return {};
}

bool
TwtCapturedRu::Fits(uint32_t widthMhz) const
{
    if (IsWideMru(tones))
    {
        const RuSize& size = *std::find_if(SIZES.begin(), SIZES.end(), [this](const RuSize& one) {
            return one.tones == tones;
        });
        return widthMhz >= size.spanMhz && (ru - 1) / size.values < widthMhz / 80;
    }
    const uint32_t end =
        tones == 484 + 242 ? Place(996, (ru + 3) / 4).second : Place(tones, ru + count - 1).second;
    return tones != 0 && end <= widthMhz / 20 * 9 + widthMhz / 80;
}

TwtCapturedRu::Slots
TwtCapturedRu::GetSlots() const
{
    if (tones == 0 || IsWideMru(tones))
    {
        return {};
    }
    if (tones == 484 + 242) // all of its 80 MHz but the 20 MHz with its own number
    {
        const auto [first, end] = Place(996, (ru + 3) / 4);
        const auto [gap, gapEnd] = Place(242, ru);
        return Cover(first, gap) | Cover(gapEnd, end);
    }
    return Cover(Place(tones, ru).first, Place(tones, ru + count - 1).second);
}

} // namespace ns3
