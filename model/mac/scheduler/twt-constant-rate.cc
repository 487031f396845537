// SPDX-License-Identifier: GPL-2.0-only

#include "twt-constant-rate.h"

#include "../../compat/twt-multi-link.h"
#include "../common/twt-device-setup.h"

#include "ns3/constant-rate-wifi-manager.h"
#include "ns3/he-configuration.h"
#include "ns3/twt-error.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

std::optional<WifiMode>
FindConstantMode(Ptr<WifiPhy> phy)
{
    const auto manager = phy ? DynamicCast<ConstantRateWifiManager>(
                                   phy->GetDevice()->GetMac()->GetWifiRemoteStationManager(
                                       twtcompat::GetLinkId(phy)))
                             : nullptr;
    WifiModeValue mode;
    return manager && manager->GetAttributeFailSafe("DataMode", mode) ? std::optional(mode.Get())
                                                                      : std::nullopt;
}

/// Why service periods cannot have a mode; empty if they can.
std::string
FindObjection(const WifiMode& mode, TwtProblem problem, TwtRadio radio)
{
    if (mode.GetModulationClass() < WIFI_MOD_CLASS_HE || (mode.GetMcsValue() > 11 && !radio.eht))
    {
        return "a Trigger frame cannot ask for that rate; give an HE MCS";
    }
    radio.mcs = mode.GetMcsValue();
    for (uint32_t i = 0; i < problem.stations.size(); ++i)
    {
        if (problem.stations[i].twt && problem.stations[i].GetDevice().maxMcs < *radio.mcs)
        {
            return TwtJoin("that rate is above the maxMcs of ",
                           problem.Describe(i),
                           "; lower the rate");
        }
    }
    problem.link = radio.MakeLinkModel(problem.block);
    problem.channel = Create<TwtFixedChannel>(std::vector<double>(problem.stations.size(), 1));
    try
    {
        problem.CheckStations();
    }
    catch (const TwtConfigError& error)
    {
        return TwtJoin("at that rate ", error.what());
    }
    return "";
}

} // namespace

TwtConstantRate::TwtConstantRate(Ptr<WifiPhy> ap,
                                 const std::vector<Ptr<WifiMac>>& stations,
                                 const TwtProblem& problem,
                                 TwtRadio radio)
{
    const auto mode = FindConstantMode(ap);
    if (const std::string objection = mode ? FindObjection(*mode, problem, radio) : "";
        !objection.empty())
    {
        notes.push_back(TwtJoin("the allocator chooses the MCS in place of the AP's constant rate ",
                                *mode,
                                ", since ",
                                objection));
        return;
    }
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        if (const auto own = FindConstantMode(TwtFindPhy(stations[i], ap));
            problem.stations[i].twt && own && !(own == mode))
        {
            notes.push_back(TwtJoin("triggers set the MCS of ",
                                    problem.Describe(i),
                                    " in place of its constant rate ",
                                    *own,
                                    "; for one MCS throughout, give the AP that rate too"));
            break;
        }
    }
    if (!mode)
    {
        return;
    }
    mcs = mode->GetMcsValue();
    TimeValue guard;
    ap->GetDevice()->GetHeConfiguration()->GetAttribute("GuardInterval", guard);

    if (guard.Get() == NanoSeconds(800))
    {
        notes.emplace_back("service periods have a guard interval of 1.6 us in place of the 0.8 us "
                           "that is set, since triggered uplink frames (TB PPDUs) allow none "
                           "shorter; that lowers the constant rate by 5.6%");
    }
    else if (guard.Get() == NanoSeconds(3200))
    {
        notes.emplace_back("service periods have a guard interval of 1.6 us in place of the AP's "
                           "3.2 us, which raises the constant rate by 11%; set a GuardInterval of "
                           "1.6 us to compare with stock Wi-Fi");
    }
}

} // namespace ns3
