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
constexpr std::size_t MAX_USERS = 256; // 144 RUs, and MU-MIMO on the larger ones
constexpr uint32_t AID_PADDING = 4095;
constexpr uint32_t AID_SPECIAL = 2007;

/// The inverse of equation 27-11, in tenths of a microsecond so that it rounds exactly. An EHT TB
/// PPDU has a preamble of the same length, and no Doppler mode.
std::optional<double>
GetTbAirtime(uint64_t common, bool eht)
{
    const uint32_t guard = TwtGetBits(common, 20, 2);
    const bool doppler = !eht && TwtGetBits(common, 53) != 0;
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
ReadUser(uint64_t field, bool eht)
{
    User user{TwtCapturedRu::From(TwtGetBits(field, 13, 7),
                                  TwtGetBits(field, 12) + (eht ? 2 * TwtGetBits(field, 39) : 0),
                                  eht)};
    user.aid = TwtGetBits(field, 0, 12);
    user.mcs = TwtGetBits(field, 21, 4);
    const bool random = !eht && (user.aid == 0 || user.aid == 2045);
    user.count = random ? TwtGetBits(field, 26, 5) + 1 : 1;
    const unsigned firstBits = eht ? 4 : 3; // of the six, which name the first stream
    user.streams = random ? 0xff
                          : ((2U << TwtGetBits(field, 26 + firstBits, 6 - firstBits)) - 1)
                                << TwtGetBits(field, 26, firstBits);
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

bool
Overlap(const User& a, const User& b)
{
    const bool mimo =
        a.tones == b.tones && a.ru == b.ru && a.tones >= 106 && (a.streams & b.streams) == 0;
    return !mimo && (a.GetSlots() & b.GetSlots()).any();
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
    TwtBytes rest = frame.body.Slice(COMMON_BYTES + (trigger.type == GCR_MU_BAR ? 4 : 0));
    // An HE variant should set B55, but some leave all of those reserved bits at 0.
    const bool eht =
        TwtGetBits(common, 55) == 0 && TwtGetBits(rest.Read(0, 2), 0, 12) == AID_SPECIAL;
    if (const auto airtime = GetTbAirtime(common, eht); airtime && trigger.type != MU_RTS)
    {
        trigger.airtimeUs = *airtime + frame.radio.GetSignalExtension();
    }
    const std::size_t special =
        eht ? USER_BYTES + GetDependentSize(trigger.type, rest.Slice(USER_BYTES)) : 0;
    if (frame.clipped || frame.body.size < COMMON_BYTES || trigger.type > NFRP ||
        special > rest.size)
    {
        return std::nullopt;
    }
    if (const uint32_t extension = TwtGetBits(rest.Read(0, 4), 15, 2); eht && extension != 0)
    {
        trigger.widthMhz = extension == 1 ? 160 : 320;
    }
    rest = rest.Slice(special);
    // With B54, the primary 160 MHz are for HE TB PPDUs, and only the secondary for EHT ones.
    const bool heInPrimary = TwtGetBits(common, 54) != 0;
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
        const uint64_t field = rest.Read(0, USER_BYTES);
        trigger.users.push_back(
            ReadUser(field, eht && (!heInPrimary || TwtGetBits(field, 39) != 0)));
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
        if (type != MU_RTS && !user.Fits(widthMhz))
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
