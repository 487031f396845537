// SPDX-License-Identifier: GPL-2.0-only

#include "twt-compat.h"
#include "twt-release.h"

#include "ns3/ctrl-headers.h"
#include "ns3/he-phy.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-tx-vector.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3
{

// The part of twtcompat for RUs, multi-user TXVECTORs and Trigger frames.

namespace twtcompat
{
namespace
{

#if TWT_NS3_SINCE(45)
using RuSize = RuType;
#else
using RuSize = HeRu::RuType;
#endif

std::optional<RuSize>
GetRuSize(uint32_t tones)
{
    static const std::map<uint32_t, RuSize> sizes{{26, RuSize::RU_26_TONE},
                                                  {52, RuSize::RU_52_TONE},
                                                  {106, RuSize::RU_106_TONE},
                                                  {242, RuSize::RU_242_TONE},
                                                  {484, RuSize::RU_484_TONE},
                                                  {996, RuSize::RU_996_TONE},
                                                  {1992, RuSize::RU_2x996_TONE}};
    const auto found = sizes.find(tones);
    return found == sizes.end() ? std::nullopt : std::optional(found->second);
}

uint32_t
GetTones(RuSize size)
{
    uint32_t tones = 0;
    for (uint32_t each : {26, 52, 106, 242, 484, 996, 1992})
    {
        tones = GetRuSize(each) == size ? each : tones;
    }
    return tones;
}

void
SetGuardInterval(WifiTxVector& vector, uint16_t nanoseconds)
{
#if TWT_NS3_SINCE(43)
    vector.SetGuardInterval(NanoSeconds(nanoseconds));
#else
    vector.SetGuardInterval(nanoseconds);
#endif
}

} // namespace

uint32_t
CountRus(uint16_t widthMhz, uint32_t tones, bool eht)
{
    if (eht && tones == 26)
    {
        return 9 * (widthMhz / 20); // none in the middle of 80 MHz
    }
    const auto size = GetRuSize(tones);
    return size && GetRuBandwidthHz(tones) <= widthMhz * 1e6 ? HeRu::GetNRus(widthMhz, *size) : 0;
}

double
GetRuBandwidthHz(uint32_t tones)
{
#if TWT_NS3_SINCE(45)
    return WifiRu::GetBandwidth(GetRuSize(tones).value()) * 1e6;
#else
    return HeRu::GetBandwidth(GetRuSize(tones).value()) * 1e6;
#endif
}

WifiTxVector
MakeTbTxVector(uint16_t widthMhz, bool eht)
{
    WifiTxVector vector;
    vector.SetPreambleType(eht ? WIFI_PREAMBLE_EHT_TB : WIFI_PREAMBLE_HE_TB);
    vector.SetChannelWidth(widthMhz);
    SetGuardInterval(vector, 1600);
    return vector;
}

WifiTxVector
MakeSuTxVector(const WifiMode& mode, uint16_t widthMhz, uint8_t streams)
{
    WifiTxVector vector;
    vector.SetMode(mode);
    vector.SetPreambleType(mode.GetModulationClass() == WIFI_MOD_CLASS_EHT ? WIFI_PREAMBLE_EHT_MU
                                                                           : WIFI_PREAMBLE_HE_SU);
    vector.SetChannelWidth(widthMhz);
    vector.SetNTx(streams);
    vector.SetNss(streams);
    SetGuardInterval(vector, 800);
    return vector;
}

WifiTxVector
MakeMuTxVector(uint16_t widthMhz, bool eht)
{
    WifiTxVector vector = MakeTbTxVector(widthMhz);
    vector.SetPreambleType(eht ? WIFI_PREAMBLE_EHT_MU : WIFI_PREAMBLE_HE_MU);
#if TWT_NS3_SINCE(48)
    if (eht)
    {
        vector.SetEhtPpduType(0); // OFDMA
    }
#endif
    return vector;
}

void
AddUser(WifiTxVector& vector, uint16_t aid, uint32_t tones, uint32_t ru, int mcs, uint8_t streams)
{
#if TWT_NS3_SINCE(48)
    if (ns3::IsEht(vector.GetPreambleType()))
    {
        const auto rus = EhtRu::GetRusOfType(vector.GetChannelWidth(), GetRuSize(tones).value());
        vector.SetHeMuUserInfo(aid, {rus.at(ru), static_cast<uint8_t>(mcs), streams});
        return;
    }
#endif
    const auto spec = HeRu::GetRusOfType(vector.GetChannelWidth(), GetRuSize(tones).value()).at(ru);
#if TWT_NS3_SINCE(38)
    vector.SetHeMuUserInfo(aid, {spec, static_cast<uint8_t>(mcs), streams});
#else
    vector.SetHeMuUserInfo(aid, {spec, HePhy::GetHeMcs(mcs), streams});
#endif
}

std::pair<uint32_t, uint32_t>
GetRu(const WifiTxVector& vector, uint16_t aid)
{
    const auto width = static_cast<uint16_t>(vector.GetChannelWidth());
#if TWT_NS3_SINCE(48)
    const auto spec = vector.GetRu(aid);
    if (const auto* eht = std::get_if<EhtRu::RuSpec>(&spec))
    {
        const auto rus = EhtRu::GetRusOfType(width, eht->GetRuType());
        return {GetTones(eht->GetRuType()), std::find(rus.begin(), rus.end(), *eht) - rus.begin()};
    }
#endif
#if TWT_NS3_SINCE(45)
    const auto ru = std::get<HeRu::RuSpec>(vector.GetRu(aid));
#else
    const auto ru = vector.GetRu(aid);
#endif
    const uint32_t tones = GetTones(ru.GetRuType());
    return {tones, ru.GetIndex() - 1 + (ru.GetPrimary80MHz() ? 0 : CountRus(width, tones) / 2)};
}

std::optional<int>
GetTargetRssi(const CtrlTriggerUserInfoField& user)
{
#if TWT_NS3_SINCE(46)
    return user.IsUlTargetRxPowerMaxTxPower() ? std::nullopt
                                              : std::optional<int>(user.GetUlTargetRxPower());
#else
    return user.IsUlTargetRssiMaxTxPower() ? std::nullopt
                                           : std::optional<int>(user.GetUlTargetRssi());
#endif
}

void
SetTargetRssi(CtrlTriggerUserInfoField& user, int dbm)
{
#if TWT_NS3_SINCE(46)
    user.SetUlTargetRxPower(static_cast<int8_t>(dbm));
#else
    user.SetUlTargetRssi(static_cast<int8_t>(dbm));
#endif
}

void
SetCoding(CtrlTriggerHeader& trigger)
{
    for (CtrlTriggerUserInfoField& user : trigger)
    {
        const uint32_t tones =
            GetRu(trigger.GetHeTbTxVector(user.GetAid12()), user.GetAid12()).first;
        user.SetUlFecCodingType(tones > 242 || user.GetUlMcs() > 9 || user.GetNss() > 4);
    }
}

void
CorrectTargetRssi(Ptr<WifiPhy> phy,
                  CtrlTriggerHeader& trigger,
                  CtrlTriggerUserInfoField& user,
                  double rssi)
{
    // Stock code truncates the RSSI, goes 1 dB above the maximum for any target out of range and,
    // where levels count from 1, lands a level low. It has no hook, so it is given a trigger
    // that leads it to the right level: the lowest that meets the target (27.3.15.2).
    const double lowest = phy->GetTxPowerStart();
    const double highest = phy->GetTxPowerEnd();
    const auto target = GetTargetRssi(user);
    const double wanted = target ? *target + std::round(trigger.GetApTxPower() - rssi) : highest;
    const double step = std::ceil(std::clamp(wanted, lowest, highest) - lowest - 1e-6);
    const int sum = static_cast<int>(std::floor(lowest + step + 1e-9)) + GetLowestPowerLevel() +
                    static_cast<int>(rssi);
    const int newTarget = std::clamp(sum - trigger.GetApTxPower(), -110, -20);
    SetTargetRssi(user, newTarget);
    trigger.SetApTxPower(static_cast<int8_t>(std::clamp(sum - newTarget, -20, 40)));
}

bool
NeedsHeTrigger(uint16_t widthMhz)
{
    return widthMhz > 20;
}

} // namespace twtcompat

} // namespace ns3
