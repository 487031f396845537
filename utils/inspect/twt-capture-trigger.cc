// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-trigger.h"

#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

namespace
{

using User = TwtCapturedTrigger::User;

enum Type
{
    BASIC,
    BFRP,
    MU_BAR,
    MU_RTS,
    BSRP,
    GCR_MU_BAR,
    BQRP,
    NFRP
};

constexpr std::size_t COMMON_BYTES = 8;
constexpr std::size_t USER_BYTES = 5;
constexpr std::size_t MAX_USERS = 256; // 74 RUs, and MU-MIMO on the larger ones
constexpr uint32_t AID_PADDING = 4095;
constexpr uint32_t AID_EHT = 2007;

struct RuSize
{
    uint32_t tones;
    uint32_t in80; ///< how many 80 MHz holds
};

constexpr std::array<RuSize, 7> SIZES{
    {{26, 37}, {52, 16}, {106, 8}, {242, 4}, {484, 2}, {996, 1}, {1992, 1}}};

/// The inverse of equation 27-11, in tenths of a microsecond so that it rounds exactly.
std::optional<double>
GetTbAirtime(uint64_t common)
{
    const uint32_t guard = TwtGetBits(common, 20, 2);
    const bool doppler = TwtGetBits(common, 53) != 0;
    const uint32_t fields = std::max(2 * TwtGetBits(common, 23, doppler ? 2 : 3), 1U);
    const int64_t preamble = 200 + fields * (guard == 0 ? 48 : guard == 1 ? 80 : 160);
    const int64_t symbol = guard < 2 ? 144 : 160;
    const int64_t rest = (TwtGetBits(common, 4, 12) + 5) / 3 * int64_t{40} - preamble;
    if (rest < 0 || guard == 3)
    {
        return std::nullopt;
    }
    const int64_t data = std::max<int64_t>(rest / symbol - TwtGetBits(common, 36), 0) * symbol;
    const int64_t extension = (rest - data) / 40 * 40;
    return static_cast<double>(200 + preamble + data + extension) / 10;
}

User
ReadUser(uint64_t field)
{
    User user;
    user.aid = TwtGetBits(field, 0, 12);
    uint32_t index = TwtGetBits(field, 13, 7);
    for (const RuSize& size : SIZES)
    {
        if (index < size.in80)
        {
            user.tones = size.tones;
            user.offset = index;
            user.ru = 1 + index + (size.tones == 1992 ? 0 : TwtGetBits(field, 12) * size.in80);
            break;
        }
        index -= size.in80;
    }
    user.mcs = TwtGetBits(field, 21, 4);
    const bool random = user.aid == 0 || user.aid == 2045;
    user.count = random ? TwtGetBits(field, 26, 5) + 1 : 1;
    user.streams =
        random ? 0xff : ((2U << TwtGetBits(field, 29, 3)) - 1) << TwtGetBits(field, 26, 3);
    if (const int target = static_cast<int>(TwtGetBits(field, 32, 7)); target != 127)
    {
        user.targetRssi = target - 110;
    }
    return user;
}

/// The size of the Trigger Dependent User Info subfield that starts with these bytes.
std::size_t
GetDependentSize(uint32_t type, TwtBytes bytes)
{
    if (type == MU_BAR)
    {
        const uint64_t control = bytes.Read(0, 2);
        const bool multiTid = TwtGetBits(control, 1, 4) == 3;
        return 2 + (multiTid ? 4 * (TwtGetBits(control, 12, 4) + 1) : 2);
    }
    return type == BASIC || type == BFRP ? 1 : 0;
}

/// Where an RU starts and ends, in 26-tone RUs: nine in 20 MHz, and one more amid each 80 MHz.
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
    case 106:
        return within(i / 2, i % 2 * 5, 4);
    case 242:
        return within(i, 0, 9);
    case 484:
        return within(2 * i, 0, 18);
    default:
        return within(4 * i, 0, tones / 996 * 37);
    }
}

std::pair<uint32_t, uint32_t>
Place(const User& user)
{
    return {Place(user.tones, user.ru).first, Place(user.tones, user.ru + user.count - 1).second};
}

bool
Overlap(const User& a, const User& b)
{
    const bool mimo =
        a.tones == b.tones && a.ru == b.ru && a.tones >= 106 && (a.streams & b.streams) == 0;
    return a.tones != 0 && b.tones != 0 && !mimo && Place(a).first < Place(b).second &&
           Place(b).first < Place(a).second;
}

std::string
Describe(const User& user)
{
    return user.tones == 0 ? TwtJoin("the reserved RU of AID ", user.aid)
                           : TwtJoin(user.tones, "-tone RU ", user.ru, " of AID ", user.aid);
}

} // namespace

std::optional<TwtCapturedTrigger>
TwtCapturedTrigger::Parse(const TwtCapturedFrame& frame)
{
    const uint64_t common = frame.body.Read(0, COMMON_BYTES);
    TwtCapturedTrigger trigger;
    trigger.type = TwtGetBits(common, 0, 4);
    trigger.moreTf = TwtGetBits(common, 16) != 0;
    trigger.widthMhz = 20 << TwtGetBits(common, 18, 2);
    trigger.apPower = static_cast<int>(TwtGetBits(common, 28, 6)) - 20;
    if (const auto airtime = GetTbAirtime(common); airtime && trigger.type != MU_RTS)
    {
        trigger.airtimeUs = *airtime + frame.radio.GetSignalExtension();
    }
    TwtBytes rest = frame.body.Slice(COMMON_BYTES + (trigger.type == GCR_MU_BAR ? 4 : 0));
    const bool eht = TwtGetBits(common, 55) == 0 && TwtGetBits(rest.Read(0, 2), 0, 12) == AID_EHT;
    if (frame.clipped || frame.body.size < COMMON_BYTES || trigger.type > NFRP || eht)
    {
        return std::nullopt;
    }
    // Fewer bytes than a field has are an FCS that the link type does not declare.
    while (trigger.type != NFRP && rest.size >= USER_BYTES &&
           TwtGetBits(rest.Read(0, 2), 0, 12) != AID_PADDING)
    {
        const std::size_t size =
            USER_BYTES + GetDependentSize(trigger.type, rest.Slice(USER_BYTES));
        if (size > rest.size || trigger.users.size() == MAX_USERS)
        {
            return std::nullopt;
        }
        trigger.users.push_back(ReadUser(rest.Read(0, USER_BYTES)));
        rest = rest.Slice(size);
    }
    return trigger;
}

const char*
TwtCapturedTrigger::GetName() const
{
    static constexpr std::array
        names{"Basic", "BFRP", "MU-BAR", "MU-RTS", "BSRP", "GCR MU-BAR", "BQRP", "NFRP"};
    return names.at(type);
}

std::vector<std::string>
TwtCapturedTrigger::FindInvalidRus() const
{
    std::vector<std::string> faults;
    for (const User& user : users)
    {
        // In an MU-RTS the subfield names the channel of the CTS.
        if (type != MU_RTS &&
            (user.tones == 0 || Place(user).second > widthMhz / 20 * 9 + widthMhz / 80))
        {
            faults.push_back(TwtJoin(Describe(user), " is not in ", widthMhz, " MHz"));
        }
    }
    return faults;
}

std::vector<std::string>
TwtCapturedTrigger::FindOverlaps() const
{
    std::vector<std::string> faults;
    for (auto user = users.begin(); type != MU_RTS && user != users.end(); ++user)
    {
        const auto other = std::find_if(users.begin(), user, [user](const User& earlier) {
            return Overlap(earlier, *user);
        });
        if (other != user)
        {
            faults.push_back(TwtJoin(Describe(*user), " overlaps ", Describe(*other)));
        }
    }
    return faults;
}

} // namespace ns3
