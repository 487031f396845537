// SPDX-License-Identifier: GPL-2.0-only

#include "twt-compat.h"

#include "twt-release.h"

#include "ns3/boolean.h"
#include "ns3/channel-access-manager.h"
#include "ns3/ctrl-headers.h"
#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/he-configuration.h"
#include "ns3/he-phy.h"
#include "ns3/ht-frame-exchange-manager.h"
#include "ns3/interference-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/qos-txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

#if TWT_NS3_SINCE(48)
#include "ns3/power-save-manager.h"
#include "ns3/sta-wifi-mac.h"
#endif

#include <utility>

namespace ns3
{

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

/// WifiPhy has setters for its noise figure and error model, but only a subclass can read them.
struct PhyAccessor : WifiPhy
{
    static const InterferenceHelper& GetHelper(Ptr<WifiPhy> phy)
    {
        return *((*phy).*&PhyAccessor::m_interference);
    }

    static void Clear(Ptr<WifiPhy> phy)
    {
        ((*phy).*&PhyAccessor::m_currentPreambleEvents).clear();
        (*phy).*& PhyAccessor::m_currentEvent = nullptr;
    }
};

/// The noise follows from the SNR of a known signal.
struct NoiseAccessor : InterferenceHelper
{
    static double GetSnr(const InterferenceHelper& helper)
    {
        return Call(helper, &NoiseAccessor::CalculateSnr);
    }

    template <typename Width>
    static double Call(const InterferenceHelper& helper,
                       double (InterferenceHelper::*snr)(double, double, Width, uint8_t) const)
    {
        return (helper.*snr)(1, 0, 20, 1); // one watt in 20 MHz
    }
};

} // namespace

const char*
GetRelease()
{
    return TWT_NS3_NAME;
}

bool
HasEht()
{
    return TWT_NS3_SINCE(48);
}

bool
IsEht(Ptr<WifiMac> mac)
{
    return mac->GetDevice()->GetStandard() == WIFI_STANDARD_80211be;
}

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
#if TWT_NS3_SINCE(43)
    vector.SetGuardInterval(NanoSeconds(1600));
#else
    vector.SetGuardInterval(1600);
#endif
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

bool
MayRespond(Time end, Time beaconLoss)
{
    // Stock code asserts if the station leaves its AP in the middle of an exchange.
    return end + MilliSeconds(1) < beaconLoss;
}

uint8_t
GetLowestPowerLevel()
{
    return TWT_NS3_SINCE(47) ? 1 : 0;
}

double
GetPowerDbm(Ptr<WifiPhy> phy, uint8_t level)
{
#if TWT_NS3_SINCE(43)
    return phy->GetPower(level);
#else
    return phy->GetPowerDbm(level);
#endif
}

double
GetMaxDensity(Ptr<WifiPhy> phy)
{
    DoubleValue limit; // EIRP, in dBm/MHz
    phy->GetAttribute("PowerDensityLimit", limit);
    return DbmToW(limit.Get() - phy->GetTxGain()) / 1e6;
}

double
GetNoiseDensity(Ptr<WifiPhy> phy)
{
    return 1 / (NoiseAccessor::GetSnr(PhyAccessor::GetHelper(phy)) * 20e6);
}

Ptr<ErrorRateModel>
GetErrorModel(Ptr<WifiPhy> phy)
{
    return PhyAccessor::GetHelper(phy).GetErrorRateModel();
}

double
GetPropagationGain(Ptr<PropagationLossModel> loss, Ptr<MobilityModel> from, Ptr<MobilityModel> to)
{
    // From ns-3.43 on, channels apply no loss between nodes that share a position.
    const bool skipped = TWT_NS3_SINCE(43) && from->GetDistanceFrom(to) == 0;
    return loss && !skipped ? loss->CalcRxPower(0, from, to) : 0;
}

bool
TrySleep(Ptr<WifiPhy> phy, Time& lastIdle)
{
    if (std::exchange(lastIdle, Simulator::Now()) != Simulator::Now() - TimeStep(1))
    {
        return false;
    }
#if !TWT_NS3_SINCE(43)
    // The PHY counts as idle while it detects a preamble, and aborts if that ends in sleep.
    const bool dsss = phy->GetPhyBand() == WIFI_PHY_BAND_2_4GHZ;
    for (auto modulation : {dsss ? WIFI_MOD_CLASS_DSSS : WIFI_MOD_CLASS_OFDM,
                            dsss ? WIFI_MOD_CLASS_ERP_OFDM : WIFI_MOD_CLASS_VHT,
                            WIFI_MOD_CLASS_HT,
                            WIFI_MOD_CLASS_HE})
    {
#if TWT_NS3_SINCE(41)
        phy->GetPhyEntity(modulation)->CancelRunningEndPreambleDetectionEvents();
#else
        phy->GetPhyEntity(modulation)->CancelRunningEndPreambleDetectionEvents(true);
#endif
    }
#endif
    phy->SetSleepMode();
    return true;
}

void
RecoverFromApLoss([[maybe_unused]] Ptr<WifiPhy> phy)
{
#if !TWT_NS3_SINCE(41)
    // The MAC turns the PHY off and on. A preamble that was under way then leaves it deaf for good.
    PhyAccessor::Clear(phy);
#endif
}

void
ForgetMuPpdus([[maybe_unused]] Ptr<WifiPhy> phy)
{
#if !TWT_NS3_SINCE(40)
    // The responses have the UID of the PPDU, which these releases remember until the next one.
    struct Accessor : HePhy
    {
        static void Forget(
            PhyEntity* entity,
            WifiTxVector vector,
            Time /* length */) // NOLINT(performance-unnecessary-value-param): the trace's signature
        {
            if (vector.IsDlMu())
            {
                dynamic_cast<HePhy&>(*entity).*& Accessor::m_currentMuPpduUid = UINT64_MAX;
            }
        }
    };

    phy->TraceConnectWithoutContext(
        "PhyRxPayloadBegin",
        MakeBoundCallback(&Accessor::Forget, PeekPointer(phy->GetPhyEntity(WIFI_MOD_CLASS_HE))));
#endif
}

bool
HasPowerSaveManager([[maybe_unused]] Ptr<WifiMac> station)
{
#if TWT_NS3_SINCE(48)
    return bool(StaticCast<StaWifiMac>(station)->GetPowerSaveManager());
#else
    return false;
#endif
}

void
RetryRefusedAccess(Ptr<WifiMac> mac)
{
    mac->GetChannelAccessManager()->SetAttributeFailSafe("GenerateBackoffIfTxopWithoutTx",
                                                         BooleanValue(true));
}

void
DisableExpiry(Ptr<WifiMacQueue> queue)
{
    queue->SetMaxDelay(Days(10000));
}

bool
StockStationTakesQosNull()
{
    // That of ns-3.37 aborts. All releases are treated alike, so that their results agree.
    return false;
}

bool
StockApAborts(WifiPhyBand band, uint16_t widthMhz)
{
    return band == WIFI_PHY_BAND_2_4GHZ && widthMhz > 20;
}

Time
GetUncheckedTxTime()
{
    return MicroSeconds(200);
}

void
SetBlockAckWindow(Ptr<WifiMac> mac, uint16_t mpdus)
{
#if TWT_NS3_SINCE(41)
    mac->SetMpduBufferSize(mpdus);
#else
    mac->GetHeConfiguration()->SetMpduBufferSize(mpdus);
#endif
}

bool
HasBlockAckAsRecipient(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
#if TWT_NS3_SINCE(38)
    return mac->GetBaAgreementEstablishedAsRecipient(peer, tid).has_value();
#else
    return StaticCast<HtFrameExchangeManager>(mac->GetFrameExchangeManager())
        ->GetBaAgreementEstablished(peer, tid);
#endif
}

bool
HasBlockAckAsOriginator(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
#if TWT_NS3_SINCE(38)
    return mac->GetBaAgreementEstablishedAsOriginator(peer, tid).has_value();
#else
    return mac->GetQosTxop(tid)->GetBaAgreementEstablished(peer, tid);
#endif
}

bool
MayRequestBlockAck(Ptr<WifiMac> mac, const Mac48Address& peer, uint8_t tid)
{
    const auto manager = mac->GetQosTxop(tid)->GetBaManager();
#if TWT_NS3_SINCE(38)
    const auto agreement = manager->GetAgreementAsOriginator(peer, tid);
    return !agreement || agreement->get().IsReset();
#else
    return !manager->ExistsAgreement(peer, tid) ||
           manager->ExistsAgreementInState(peer, tid, OriginatorBlockAckAgreement::RESET);
#endif
}

void
AbandonBlockAckRequest([[maybe_unused]] Ptr<WifiMac> mac,
                       [[maybe_unused]] const Mac48Address& peer,
                       [[maybe_unused]] uint8_t tid)
{
#if !TWT_NS3_SINCE(38)
    // After lost ADDBA frames the peer's data can stay blocked, with no timer left to free it.
    if (const auto manager = mac->GetQosTxop(tid)->GetBaManager();
        manager->ExistsAgreement(peer, tid) && !HasBlockAckAsOriginator(mac, peer, tid))
    {
        manager->NotifyAgreementNoReply(peer, tid);
        manager->NotifyAgreementReset(peer, tid);
    }
#endif
}

bool
AwaitsBlockAck(Ptr<WifiMac> mac, const WifiMacHeader& header)
{
    return header.IsQosData() &&
           !HasBlockAckAsOriginator(mac, header.GetAddr1(), header.GetQosTid()) &&
           !MayRequestBlockAck(mac, header.GetAddr1(), header.GetQosTid());
}

} // namespace twtcompat

} // namespace ns3
