// SPDX-License-Identifier: GPL-2.0-only

#include "twt-compat.h"
#include "twt-multi-link.h"
#include "twt-release.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/he-phy.h"
#include "ns3/interference-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"
#include "ns3/yans-error-rate-model.h"

#include <cmath>
#include <memory>
#include <utility>

namespace ns3
{

// The part of twtcompat for a PHY's powers, noise and states.

namespace twtcompat
{
namespace
{

/// WifiPhy has setters for its noise figure and error model, but only a subclass can read them.
struct PhyAccessor : WifiPhy
{
    static const InterferenceHelper& GetHelper(Ptr<WifiPhy> phy)
    {
        return *((*phy).*&PhyAccessor::m_interference);
    }

    static const Event& GetEvent(Ptr<WifiPhy> phy)
    {
        return *((*phy).*&PhyAccessor::m_currentEvent);
    }

    static void Clear(Ptr<WifiPhy> phy)
    {
        ((*phy).*&PhyAccessor::m_currentPreambleEvents).clear();
        (*phy).*& PhyAccessor::m_currentEvent = nullptr;
    }

    static void SleepAtOnce(Ptr<WifiPhy> phy)
    {
        ((*phy).*&PhyAccessor::Reset)();
        phy->GetState()->SwitchToSleep();
    }
};

/// Before ns-3.39, YansErrorRateModel aborts on the payload of a multi-user PPDU. This gives it
/// the user's part as an SU PPDU.
class MultiUserErrorModel : public ErrorRateModel
{
  public:
    explicit MultiUserErrorModel(Ptr<ErrorRateModel> model)
        : m_model(model)
    {
    }

  private:
    double DoGetChunkSuccessRate(WifiMode mode,
                                 const WifiTxVector& vector,
                                 double snr,
                                 uint64_t bits,
                                 uint8_t antennas,
                                 WifiPpduField field,
                                 uint16_t staId) const override
    {
        if (!vector.IsMu() || staId == SU_STA_ID)
        {
            return m_model->GetChunkSuccessRate(mode, vector, snr, bits, antennas, field, staId);
        }
        const WifiTxVector single = MakeSuTxVector(vector.GetMode(staId),
                                                   static_cast<uint16_t>(vector.GetChannelWidth()),
                                                   vector.GetNss(staId));
        return m_model->GetChunkSuccessRate(mode, single, snr, bits, antennas, field);
    }

    Ptr<ErrorRateModel> m_model;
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

/// Whether all of a node's Wi-Fi radios are on frequencies apart from a PHY's.
bool
IsOnOtherChannel(uint32_t sender, const WifiPhy& phy)
{
    const Ptr<Node> node = NodeList::GetNode(sender);
    bool apart = false;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (const auto device = DynamicCast<WifiNetDevice>(node->GetDevice(i)))
        {
            const WifiPhy& other = *device->GetPhy();
            apart = device->GetNPhys() == 1 &&
                    2 * std::abs(other.GetFrequency() - phy.GetFrequency()) >=
                        other.GetChannelWidth() + phy.GetChannelWidth();
            if (!apart)
            {
                break;
            }
        }
    }
    return apart;
}

/// Has a function called with the sender's node and the dBm of each signal, just before a PHY
/// decides what to do with that signal.
template <typename Function>
void
ConnectSignalArrival(Ptr<WifiPhy> phy, Function function)
{
    if (!DynamicCast<SpectrumWifiPhy>(phy))
    {
        return; // it has no multi-user PPDUs, and in newer releases another trace of the same name
    }
#if TWT_NS3_SINCE(42)
    using Signal = Ptr<const SpectrumSignalParameters>;
#else
    using Signal = bool;
#endif
    phy->TraceConnectWithoutContext(
        "SignalArrival",
        Callback<void, Signal, uint32_t, double, Time>(
            [function](const Signal&, uint32_t node, double dbm, const Time&) {
                function(node, dbm);
            }));
}

/**
 * The payload of a multi-user PPDU is a signal of its own, and so has its own fade. A PHY that has
 * decoded the preamble and then ignores the payload as too weak never ends that reception.
 */
void
HearWeakPayload(WifiPhy* phy, WifiPpduType type, double dbm)
{
    struct Accessor : WifiPhy
    {
        static bool IsReceiving(WifiPhy& phy, WifiPpduType type)
        {
            const Ptr<Event> event = phy.*&Accessor::m_currentEvent;
            return event && event->GetPpdu()->GetType() == type;
        }
    };

    constexpr double widest = 10; // dB by which the threshold grows up to 160 MHz
    if (const double sensitivity = phy->GetRxSensitivity(); dbm < sensitivity + widest &&
                                                            Accessor::IsReceiving(*phy, type) &&
                                                            std::isfinite(sensitivity))
    {
        phy->SetRxSensitivity(-HUGE_VAL);
        Simulator::ScheduleNow([phy, sensitivity] { phy->SetRxSensitivity(sensitivity); });
    }
}

} // namespace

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

bool
SkipsLossInOnePlace(Ptr<WifiPhy> phy)
{
    return TWT_NS3_SINCE(43) && DynamicCast<MultiModelSpectrumChannel>(phy->GetChannel());
}

bool
TrySleep(Ptr<WifiPhy> phy, Time& lastIdle)
{
    if (std::exchange(lastIdle, Simulator::Now()) != Simulator::Now() - TimeStep(1))
    {
        return false;
    }
#if !TWT_NS3_SINCE(41)
    // The PHY counts as idle while it detects a preamble, and aborts if that ends in sleep.
    const bool dsss = phy->GetPhyBand() == WIFI_PHY_BAND_2_4GHZ;
    for (auto modulation : {dsss ? WIFI_MOD_CLASS_DSSS : WIFI_MOD_CLASS_OFDM,
                            dsss ? WIFI_MOD_CLASS_ERP_OFDM : WIFI_MOD_CLASS_VHT,
                            WIFI_MOD_CLASS_HT,
                            WIFI_MOD_CLASS_HE})
    {
        phy->GetPhyEntity(modulation)->CancelRunningEndPreambleDetectionEvents(true);
    }
#elif !TWT_NS3_SINCE(43)
    // These releases sleep in a later event, and abort if a signal arrives before it.
    PhyAccessor::SleepAtOnce(phy);
#endif
    phy->SetSleepMode();
    return true;
}

std::optional<Time>
FindOverheardEnd(Ptr<WifiPhy> phy, const WifiTxVector& vector, Time payload)
{
    // No trace tells a PPDU's receiver, or the length of one that is filtered out, at its start.
    const Event& event = PhyAccessor::GetEvent(phy);
    if (payload.IsZero())
    {
        return event.GetStartTime() + event.GetPpdu()->GetTxDuration();
    }
    if (vector.IsMu())
    {
        return std::nullopt; // the PHY has found its own part
    }
    const Mac48Address receiver = event.GetPpdu()->GetPsdu()->GetHeader(0).GetAddr1();
    return receiver.IsGroup() || HasAddress(*phy, receiver)
               ? std::nullopt
               : std::optional(Simulator::Now() + payload);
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
GuardTbReception(Ptr<WifiPhy> ap)
{
    ConnectSignalArrival(ap,
                         [phy = PeekPointer(ap),
                          disabled = std::make_shared<bool>(false)](uint32_t node, double dbm) {
                             if (const bool foreign = IsOnOtherChannel(node, *phy);
                                 std::exchange(*disabled, foreign) != foreign)
                             {
                                 phy->SetAttribute("DisableWifiReception", BooleanValue(foreign));
                             }
                             HearWeakPayload(phy, WIFI_PPDU_TYPE_UL_MU, dbm);
                         });
}

void
PrepareForMuPpdus(Ptr<WifiPhy> phy)
{
    ConnectSignalArrival(phy, [phy = PeekPointer(phy)](uint32_t /* node */, double dbm) {
        HearWeakPayload(phy, WIFI_PPDU_TYPE_DL_MU, dbm);
    });
    if (!TWT_NS3_SINCE(39) && DynamicCast<YansErrorRateModel>(GetErrorModel(phy)))
    {
        phy->SetErrorRateModel(CreateObject<MultiUserErrorModel>(GetErrorModel(phy)));
    }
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

} // namespace twtcompat

} // namespace ns3
