// SPDX-License-Identifier: GPL-2.0-only

#include "twt-random.h"

#include "ns3/random-variable-stream.h"

namespace ns3
{

TwtRandom
TwtRandom::FromStream(int64_t stream)
{
    auto variable = CreateObject<UniformRandomVariable>();
    variable->SetStream(stream);
    const auto high = static_cast<uint64_t>(variable->GetValue(0, 0x1p32));
    const auto low = static_cast<uint64_t>(variable->GetValue(0, 0x1p32));
    return TwtRandom(high << 32 | low);
}

} // namespace ns3
