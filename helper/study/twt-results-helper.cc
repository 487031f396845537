// SPDX-License-Identifier: GPL-2.0-only

#include "twt-results-helper.h"

#include "../../model/compat/twt-multi-link.h"
#include "../stats/twt-battery-notes.h"
#include "../stats/twt-summary.h"
#include "twt-air-episode.h"
#include "twt-program-aps.h"
#include "twt-program-notes.h"
#include "twt-result-folder.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cstdlib>

namespace ns3
{

namespace
{

using Managers = std::vector<Ptr<TwtSchedulerManager>>;

Ptr<WifiNetDevice>
RequireWifi(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        TwtRefuse("TwtResultsHelper was given a device that is not Wi-Fi; pass the stations' Wi-Fi "
                  "devices");
    }
    return wifi;
}

/// All Wi-Fi devices that are not APs, and the managers of those APs that have TWT.
std::pair<NetDeviceContainer, Managers>
FindDevices()
{
    std::pair<NetDeviceContainer, Managers> found;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto wifi = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
            if (wifi && wifi->GetMac()->GetTypeOfStation() != AP)
            {
                found.first.Add(wifi);
            }
            else if (wifi && wifi->GetMac()->GetObject<TwtSchedulerManager>())
            {
                found.second.push_back(wifi->GetMac()->GetObject<TwtSchedulerManager>());
            }
        }
    }
    return found;
}

/// A station as one of the APs knows it.
struct Peer
{
    Ptr<TwtSchedulerManager> manager;
    uint32_t number;
    std::optional<uint32_t> group; ///< among those of all APs
};

/// The stations that the APs know, by their addresses. Of several APs, it takes the station's own.
std::map<Address, Peer>
ListPeers(const Managers& managers, const NetDeviceContainer& stations)
{
    std::map<Address, Address> bssids;
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        const Ptr<WifiMac> mac = RequireWifi(*station)->GetMac();
        bssids[(*station)->GetAddress()] =
            twtcompat::GetPeerAddress(mac, twtcompat::ListFeManagers(mac).front()->GetBssid());
    }
    std::map<Address, Peer> peers;
    uint32_t groups = 0;
    for (const auto& manager : managers)
    {
        const auto statuses = manager->GetStationStatus();
        for (uint32_t i = 0; i < statuses.size(); ++i)
        {
            const TwtStationStatus& status = statuses[i];
            if (peers.count(status.address) == 0 ||
                bssids[status.address] == Address(manager->GetObject<WifiMac>()->GetAddress()))
            {
                peers[status.address] = {manager,
                                         i,
                                         status.groups.empty()
                                             ? std::nullopt
                                             : std::optional(groups + status.groups.front())};
            }
        }
        groups += manager->GetSchedule().groups.size();
    }
    return peers;
}

Time
CheckDeadline(Time deadline)
{
    if (!deadline.IsStrictlyPositive())
    {
        TwtRefuse("a deadline of ", TwtFormat(deadline), " cannot be met; give a positive one");
    }
    return deadline;
}

void
Write(const TwtResults& results, TwtResultFolder& folder)
{
    const bool twt =
        std::any_of(results.stations.begin(),
                    results.stations.end(),
                    [](const TwtStationResult& station) { return station.profile.twt; });
    TwtJsonValue summary = TwtMakeSummary(results, "packet", twt ? "twt" : "stock", true);
    summary["program"] = results.program;
    summary["seed"] = RngSeedManager::GetRun();
    std::ostream& file = folder.Open("summary.json");
    summary.Write(file);
    file << '\n';
    folder.WriteTables(summary, !results.aps.empty());
    if (const auto earlier = folder.Commit(); !earlier.empty())
    {
        std::cerr << "twt: the earlier results are now in " << earlier.string() << '\n';
    }
}

std::string
GetProgramName()
{
    std::error_code error;
    const std::string name = std::filesystem::read_symlink("/proc/self/exe", error).filename();
    return name.empty() ? "an ns-3 program" : name;
}

} // namespace

struct TwtResultsHelper::Run
{
    Time start;
    bool finished{false};
    std::optional<TwtResultFolder> folder{};
    NetDeviceContainer stations{};
    std::optional<TwtAirEpisode> episode{};
    std::optional<TwtMonitor> monitor{};
};

TwtResultsHelper::TwtResultsHelper() = default;

TwtResultsHelper::~TwtResultsHelper()
{
    if (m_run && m_run->monitor && !m_run->finished && std::uncaught_exceptions() == 0)
    {
        std::cerr << "twt: no results were written; call TwtResultsHelper::Finish() after "
                     "Simulator::Run()\n";
    }
}

void
TwtResultsHelper::CheckEarly() const
{
    if (m_run && m_run->monitor)
    {
        TwtRefuse("the TwtResultsHelper has started to measure; set it up before Simulator::Run()");
    }
}

void
TwtResultsHelper::SetDeadline(Time deadline)
{
    CheckEarly();
    m_deadlines.all = CheckDeadline(deadline);
}

void
TwtResultsHelper::SetDeadline(uint16_t port, Time deadline)
{
    CheckEarly();
    m_deadlines.byPort[port] = CheckDeadline(deadline);
}

void
TwtResultsHelper::SetName(const NetDeviceContainer& stations, const std::string& name)
{
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        m_names[RequireWifi(*station)] = name;
    }
}

void
TwtResultsHelper::SetBattery(const NetDeviceContainer& stations, double joules)
{
    if (!(joules > 0 && std::isfinite(joules)))
    {
        TwtRefuse("a battery cannot hold ", joules, " J; give a positive number");
    }
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        m_batteries[RequireWifi(*station)] = joules;
    }
}

void
TwtResultsHelper::SetDevice(const NetDeviceContainer& stations, const TwtDeviceProfile& device)
{
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        for (const auto& phy : RequireWifi(*station)->GetPhys())
        {
            if (!TwtDeviceModel::Get(phy)->FindProfile())
            {
                TwtDeviceModel::Install(phy, device);
            }
        }
    }
}

void
TwtResultsHelper::EnableTraces(bool enabled)
{
    CheckEarly();
    m_traces = enabled;
}

void
TwtResultsHelper::Install(const std::string& folder, Time start)
{
    if (m_run || start < Simulator::Now())
    {
        TwtRefuse(m_run ? "the TwtResultsHelper is installed already; install it once for each run"
                        : "the start of the measurement has passed; give "
                          "TwtResultsHelper::Install() a later one");
    }
    auto run = std::make_unique<Run>();
    run->start = start;
    const char* given = std::getenv("TWT_OUT");
    if (const std::string path = given != nullptr ? given : folder; !path.empty())
    {
        run->folder.emplace(path);
    }
    // By then the program has made its devices and applications.
    Simulator::ScheduleNow(&TwtResultsHelper::Start, this);
    m_run = std::move(run);
}

std::vector<TwtStationProfile>
TwtResultsHelper::MakeProfiles() const
{
    const auto peers = ListPeers(FindDevices().second, m_run->stations);
    std::vector<TwtStationProfile> profiles;
    for (auto station = m_run->stations.Begin(); station != m_run->stations.End(); ++station)
    {
        const auto peer = peers.find((*station)->GetAddress());
        TwtStationProfile& profile = profiles.emplace_back(
            peer != peers.end() ? peer->second.manager->GetProfile(peer->second.number)
                                : TwtStationProfile());
        profile.twt = bool(TwtHelper::GetStationManager(*station));
        profile.device = TwtDeviceModel::Get(RequireWifi(*station)->GetPhy())->FindProfile();
        profile.battery =
            m_batteries.count(*station) > 0 ? m_batteries.at(*station) : profile.battery;
        for (const std::string& name : {m_names.count(*station) > 0 ? m_names.at(*station) : "",
                                        profile.name,
                                        Names::FindName((*station)->GetNode()),
                                        TwtJoin("node ", (*station)->GetNode()->GetId())})
        {
            if (!name.empty())
            {
                profile.name = name;
                break;
            }
        }
    }
    return profiles;
}

void
TwtResultsHelper::Start()
{
    Run& run = *m_run;
    const auto [stations, managers] = FindDevices();
    if (stations.GetN() == 0)
    {
        TwtRefuse(
            "TwtResultsHelper finds no Wi-Fi station to measure; install Wi-Fi before the run");
    }
    run.stations = stations;
    const char* wanted = std::getenv("TWT_TRACE");
    const bool traces = std::getenv("TWT_OUT") != nullptr
                            ? wanted != nullptr && std::string(wanted) == "1"
                            : m_traces;
    TwtObservers observers =
        run.folder && traces ? run.folder->OpenTraces(true, true) : TwtObservers();
    TwtWatchAllocations(managers, run.stations, run.start, observers.allocation);
    if (TwtAgentLink::IsWanted())
    {
        if (managers.size() != 1)
        {
            TwtRefuse("an agent sets the schedule of one AP with TWT, and this program has ",
                      managers.size(),
                      "; call TwtHelper::Install() for just one, before the run");
        }
        run.episode.emplace(managers.front(), run.stations, MakeProfiles());
        observers.packet = run.episode->CountPackets(observers.packet);
    }
    run.monitor.emplace(run.stations, run.start, m_deadlines, observers);
    if (run.episode)
    {
        run.episode->Start(*run.monitor, run.start);
    }
}

TwtResults
TwtResultsHelper::Finish(std::ostream& os)
{
    if (!m_run || !m_run->monitor || m_run->finished || Simulator::Now() <= m_run->start)
    {
        TwtRefuse("the TwtResultsHelper has measured nothing; call Install(), run beyond its "
                  "start, and call Finish() once, before Simulator::Destroy()");
    }
    Run& run = *m_run;
    run.finished = true;
    auto stats = run.monitor->Finish();
    if (run.episode)
    {
        run.episode->Finish();
    }
    TwtResults results{run.start, Simulator::Now() - run.start, {}, {}, {}};
    results.program = GetProgramName();
    const Managers managers = FindDevices().second;
    const auto peers = ListPeers(managers, run.stations);
    const auto profiles = MakeProfiles();
    for (uint32_t i = 0; i < run.stations.GetN(); ++i)
    {
        const Ptr<WifiMac> mac = RequireWifi(run.stations.Get(i))->GetMac();
        const auto sta = DynamicCast<StaWifiMac>(mac);
        TwtStationResult& station = results.stations.emplace_back(
            TwtStationResult{profiles[i],
                             0,
                             std::move(stats[i]),
                             TwtJoin(mac->GetAddress()),
                             sta && sta->IsAssociated() ? sta->GetAssociationId() : uint16_t{0}});
        const auto manager = mac->GetObject<TwtStationManager>();
        const auto peer = peers.find(mac->GetAddress());
        station.SetAgreements(manager ? manager->GetAgreements() : std::vector<TwtAgreement>(),
                              peer != peers.end() ? peer->second.group : std::nullopt);
    }
    TwtAddProgramAps(run.stations, results);
    for (const auto& more : {TwtAuditProgram(results, run.stations), TwtAuditBatteries(results)})
    {
        results.notes.insert(results.notes.end(), more.begin(), more.end());
    }
    if (run.folder)
    {
        Write(results, *run.folder);
    }
    results.Print(os);
    return results;
}

} // namespace ns3
