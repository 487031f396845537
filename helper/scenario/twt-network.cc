// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network.h"

#include "../../model/compat/twt-multi-link.h"
#include "../study/twt-air-episode.h"
#include "../study/twt-program-aps.h"
#include "twt-network-bss.h"
#include "twt-network-channel.h"
#include "twt-network-devices.h"

#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/twt-error.h"

namespace ns3
{

TwtNetwork::Session::~Session()
{
    Simulator::Destroy();
}

TwtNetwork::TwtNetwork(const TwtScenario& scenario, const TwtObservers& observers)
    : TwtNetwork(std::vector{scenario}, observers)
{
}

TwtNetwork::TwtNetwork(const TwtMultiBssScenario& scenario, const TwtObservers& observers)
    : TwtNetwork(scenario.Resolve(), observers)
{
}

TwtNetwork::TwtNetwork(std::vector<TwtScenario> scenarios, const TwtObservers& observers)
    : m_scenarios(std::move(scenarios)),
      m_start(TwtGetSettlingTime(m_scenarios))
{
    if (TwtAgentLink::IsWanted())
    {
        AdmitAgent();
    }
    InstallBsss();
    TwtObservers watching = observers;
    if (TwtAgentLink::IsWanted())
    {
        m_episode =
            std::make_unique<TwtAirEpisode>(GetManager(), m_stations, m_scenarios.front().stations);
        watching.packet = m_episode->CountPackets(observers.packet);
    }
    std::vector<Ptr<TwtSchedulerManager>> managers;
    TwtFlowEnds ends;
    for (uint32_t i = 0; i < GetNAps(); ++i)
    {
        managers.insert(managers.end(), GetManager(i) ? 1 : 0, GetManager(i));
        TwtBlameAp(m_scenarios, i, [&] {
            TwtInstallFlows(m_scenarios[i], i, GetAp(i), GetStations(i), m_start, ends);
        });
    }
    TwtWatchAllocations(managers, m_stations, m_start, observers.allocation);
    m_monitor = TwtMonitorFlows(m_stations, ends, m_start, watching);
}

TwtNetwork::~TwtNetwork() = default;

void
TwtNetwork::AdmitAgent()
{
    if (m_scenarios.size() > 1)
    {
        TwtRefuse("an agent sets the schedule of a lone AP, and there are ",
                  m_scenarios.size(),
                  "; keep one entry of \"aps\"");
    }
    if (m_scenarios.front().access != TwtAccess::TWT)
    {
        TwtRefuse("stock access has no schedule for an agent to set; set \"access\" to twt");
    }
    m_scenarios.front().controlled = true;
}

void
TwtNetwork::InstallBsss()
{
    std::vector<NodeContainer> nodes;
    for (std::size_t i = 0; i < m_scenarios.size(); ++i)
    {
        TwtBlameAp(m_scenarios, i, [&] { TwtNetworkBss::Prepare(m_scenarios[i]); });
        nodes.push_back(TwtMakeNodes(m_scenarios[i], i));
    }
    const TwtBandChannels channels = TwtMakeSpectrumChannels(m_scenarios, nodes);
    NetDeviceContainer aps;
    for (uint32_t i = 0; i < m_scenarios.size(); ++i)
    {
        TwtBlameAp(m_scenarios, i, [&] {
            m_bsss.push_back(
                std::make_unique<TwtNetworkBss>(m_scenarios, i, nodes[i], channels, m_start));
        });
        aps.Add(GetAp(i));
        m_stations.Add(GetStations(i));
    }
    if (aps.GetN() > 1)
    {
        TwtSpreadBeacons(aps, m_scenarios[1].firstStream - 1); // the last of the first BSS's
    }
}

uint32_t
TwtNetwork::GetNAps() const
{
    return m_bsss.size();
}

Ptr<NetDevice>
TwtNetwork::GetAp() const
{
    return GetAp(0);
}

Ptr<NetDevice>
TwtNetwork::GetAp(uint32_t ap) const
{
    return m_bsss.at(ap)->GetAp();
}

const NetDeviceContainer&
TwtNetwork::GetStations(uint32_t ap) const
{
    return m_bsss.at(ap)->GetStations();
}

Ptr<TwtSchedulerManager>
TwtNetwork::GetManager() const
{
    return GetManager(0);
}

Ptr<TwtSchedulerManager>
TwtNetwork::GetManager(uint32_t ap) const
{
    return m_bsss.at(ap)->GetManager();
}

void
TwtNetwork::EnablePcap(const std::string& path, uint32_t ap)
{
    SpectrumWifiPhyHelper phy;
    phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    twtcompat::CaptureLinksTogether(phy);
    phy.EnablePcap(path, GetAp(ap), true, true);
}

TwtResults
TwtNetwork::Run()
{
    // Scheduled first, so that whatever else is due at those instants comes after.
    std::vector<std::string> objections;
    Simulator::Schedule(m_start, [this, &objections] {
        for (const auto& bss : m_bsss)
        {
            if (!objections.emplace_back(bss->FindObjection()).empty())
            {
                Simulator::Stop();
                return;
            }
        }
    });
    const Time end = m_start + m_scenarios.front().duration;
    Simulator::Stop(end);
    if (m_episode)
    {
        m_episode->Start(*m_monitor, m_start);
    }
    Simulator::Run();
    if (!objections.empty() && !objections.back().empty())
    {
        TwtBlameAp(m_scenarios, objections.size() - 1, [&] { TwtRefuse(objections.back()); });
    }
    if (Simulator::Now() < end)
    {
        throw std::runtime_error("the run was stopped early, so it has no results");
    }
    auto stats = m_monitor->Finish();
    if (m_episode)
    {
        m_episode->Finish();
    }
    if (m_bsss.size() == 1)
    {
        return m_bsss.front()->MakeResults(std::move(stats));
    }
    TwtResults results{m_start, end - m_start, {}, {}, {}};
    auto next = stats.begin();
    for (const auto& bss : m_bsss)
    {
        const auto first = std::exchange(next, next + bss->GetStations().GetN());
        results.AddBss(bss->MakeResults({first, next}));
    }
    return results;
}

} // namespace ns3
