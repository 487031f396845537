// SPDX-License-Identifier: GPL-2.0-only

#include "twt-queue-size.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr uint32_t BASES[] = {0, 1024, 17408, 148480};
constexpr uint32_t STEPS[] = {16, 256, 2048, 32768};
constexpr uint32_t SATURATED = 254;

} // namespace

TwtQueueSize
TwtQueueSize::From(uint32_t bytes)
{
    uint32_t factor = 3;
    while (bytes < BASES[factor])
    {
        --factor;
    }
    // Each range ends one step below the next, so a value of 64 carries over.
    const uint64_t value = (uint64_t{bytes} - BASES[factor] + STEPS[factor] - 1) / STEPS[factor];
    return {static_cast<uint8_t>(std::min<uint64_t>(64 * factor + value, SATURATED))};
}

uint32_t
TwtQueueSize::GetLeast() const
{
    return field == 0 ? 0 : TwtQueueSize{static_cast<uint8_t>(field - 1)}.GetMost() + 1;
}

uint32_t
TwtQueueSize::GetMost() const
{
    return BASES[field >> 6] + STEPS[field >> 6] * (field & 0x3f);
}

} // namespace ns3
