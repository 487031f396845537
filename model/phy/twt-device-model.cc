// SPDX-License-Identifier: GPL-2.0-only

#include "twt-device-model.h"

#include "../compat/twt-energy-state-filter.h"
#include "twt-energy-model.h"

#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDeviceModel);

TypeId
TwtDeviceModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtDeviceModel")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddTraceSource("Waking",
                            "The radio starts to wake; its PHY sleeps until it is up.",
                            MakeTraceSourceAccessor(&TwtDeviceModel::m_wakingTrace),
                            "ns3::TwtDeviceModel::WakingCallback");
    return tid;
}

Ptr<TwtDeviceModel>
TwtDeviceModel::Get(Ptr<WifiPhy> phy)
{
    if (!phy->GetObject<TwtDeviceModel>())
    {
        phy->AggregateObject(CreateObject<TwtDeviceModel>());
    }
    return phy->GetObject<TwtDeviceModel>();
}

void
TwtDeviceModel::Install(Ptr<WifiPhy> phy, const TwtDeviceProfile& profile)
{
    profile.Check();
    Get(phy)->m_profile = profile;
    Simulator::ScheduleNow([phy] {
        if (const auto model = TwtFindUnfilteredEnergyModel(phy))
        {
            TwtFitEnergyModel(model, phy);
        }
    });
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
