// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-model.h"

#include "../compat/radio/twt-energy-state-filter.h"
#include "../compat/twt-compat.h"
#include "twt-energy-model.h"

#include "ns3/ht-phy.h"
#include "ns3/ideal-wifi-manager.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDeviceModel);

namespace
{

/// Takes the higher MCSs out of a PHY's list, and so out of its capabilities.
void
LimitMcs(Ptr<WifiPhy> phy, int maxMcs)
{
    // A constant rate is the user's own choice, and Minstrel's tables need the whole list.
    const Ptr<WifiNetDevice> device = phy->GetDevice();
    if (!device || !DynamicCast<IdealWifiManager>(device->GetRemoteStationManager(0)))
    {
        return;
    }
    constexpr int mandatory = 7; // capabilities cannot state less
    for (const auto& [standard, modulation] : {std::pair{WIFI_STANDARD_80211ax, WIFI_MOD_CLASS_HE},
                                               {WIFI_STANDARD_80211be, WIFI_MOD_CLASS_EHT}})
    {
        if (device->GetStandard() >= standard)
        {
            auto& entity = dynamic_cast<HtPhy&>(*phy->GetPhyEntity(modulation));
            entity.SetMaxSupportedMcsIndexPerSs(
                std::min<int>(entity.GetMaxSupportedMcsIndexPerSs(), std::max(maxMcs, mandatory)));
        }
    }
}

} // namespace

TypeId
TwtDeviceModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtDeviceModel")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddTraceSource(
                "Waking",
                "The radio starts to wake; its PHY sleeps until the waking is complete.",
                MakeTraceSourceAccessor(&TwtDeviceModel::m_wakingTrace),
                "ns3::TwtDeviceModel::WakingCallback")
            .AddTraceSource("Overhearing",
                            "The radio has received the preamble of a PPDU for other devices: the "
                            "time at which that PPDU will end.",
                            MakeTraceSourceAccessor(&TwtDeviceModel::m_overhearingTrace),
                            "ns3::TwtDeviceModel::OverhearingCallback");
    return tid;
}

TwtDeviceModel::TwtDeviceModel() = default;
TwtDeviceModel::~TwtDeviceModel() = default;

Ptr<TwtDeviceModel>
TwtDeviceModel::Get(Ptr<WifiPhy> phy)
{
    if (!phy->GetObject<TwtDeviceModel>())
    {
        const auto model = CreateObject<TwtDeviceModel>();
        phy->AggregateObject(model);
        phy->TraceConnectWithoutContext(
            "PhyRxPayloadBegin",
            Callback<void, WifiTxVector, Time>(
                [model = PeekPointer(model), phy = PeekPointer(phy)](const WifiTxVector& vector,
                                                                     Time payload) {
                    if (const auto end = twtcompat::FindOverheardEnd(phy, vector, payload))
                    {
                        model->m_overhearingTrace(*end);
                    }
                }));
    }
    return phy->GetObject<TwtDeviceModel>();
}

void
TwtDeviceModel::Install(Ptr<WifiPhy> phy, const TwtDeviceProfile& profile)
{
    profile.Check();
    const auto device = Get(phy);
    device->m_profile = profile;
    LimitMcs(phy, profile.maxMcs);
    if (profile.powerError > 0 && !device->m_powerError)
    {
        device->m_powerError = CreateObject<UniformRandomVariable>();
        phy->GetState()->TraceConnectWithoutContext(
            "State",
            Callback<void, Time, Time, WifiPhyState>(
                [device = PeekPointer(device),
                 phy = PeekPointer(phy)](Time /* start */, Time duration, WifiPhyState state) {
                    if (state == WifiPhyState::TX)
                    {
                        device->MissPower(phy, duration);
                    }
                }));
    }
    Simulator::ScheduleNow([phy] {
        if (const auto model = TwtFindUnfittedEnergyModel(phy))
        {
            TwtFitEnergyModel(model, phy);
        }
    });
}

int64_t
TwtDeviceModel::AssignStreams(int64_t stream)
{
    if (!m_powerError)
    {
        return 0;
    }
    m_powerError->SetStream(stream);
    return 1;
}

void
TwtDeviceModel::MissPower(WifiPhy* phy, Time duration)
{
    // The PHY has traced the power that it means to send, and has yet to make the signal.
    const double gain = phy->GetTxGain();
    phy->SetTxGain(gain + m_powerError->GetValue(-m_profile->powerError, m_profile->powerError));
    Simulator::Schedule(duration, [phy, gain] { phy->SetTxGain(gain); });
}

const std::optional<TwtDeviceProfile>&
TwtDeviceModel::FindProfile() const
{
    return m_profile;
}

const TwtDeviceProfile&
TwtDeviceModel::GetProfile() const
{
    return m_profile ? *m_profile : m_ideal;
}

void
TwtDeviceModel::NotifyWaking()
{
    m_wakingTrace();
}

} // namespace ns3
