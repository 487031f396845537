// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../../schedule/twt-agreement-state.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-error.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStation");

TwtStation::TwtStation(const TwtStaSettings& settings, const Traces& traces)
    : m_settings(settings),
      m_traces(traces),
      m_scs(settings)
{
}

TwtStation::~TwtStation() = default;

void
TwtStation::Attach(Ptr<WifiMac> mac)
{
    std::vector<Ptr<TwtStaFrameExchangeManager>> feManagers;
    for (const auto& each : twtcompat::ListFeManagers(mac))
    {
        feManagers.push_back(DynamicCast<TwtStaFrameExchangeManager>(each));
    }
    const auto feManager = feManagers.front();
    if (!feManager || TwtFindStationManager(mac))
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " cannot become a TWT station; make it an ns3::StaWifiMac with TwtMacHelper, and "
                  "install TWT on it once");
    }
    if (twtcompat::HasPowerSaveManager(mac) || feManager->HasLegacyListener())
    {
        TwtRefuse("the station ",
                  mac->GetAddress(),
                  " has a PowerSaveManager or the module's stand-in for one, which could put it to "
                  "sleep in its service periods; give that only to stations without TWT");
    }
    m_mac = mac;
    m_declaration = TwtDeclaration::Get(mac);
    mac->TraceConnectWithoutContext("DeAssoc",
                                    MakeCallback(&TwtStation::NotifyDisassociation, this));
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&TwtStation::NotifyTx, this));
    mac->TraceConnectWithoutContext("MacRx", MakeCallback(&TwtStation::NotifyRx, this));
    TwtQueueListener& queueListener = *this;
    m_queue.emplace(mac, m_settings.buffer, queueListener);
    m_uplink = TwtQueueMeter::FollowStation(mac);
    TwtStaLink::Listener& linkListener = *this;
    TwtStationSetup::Listener& setupListener = *this;
    m_setup.emplace(m_settings, feManagers, *m_queue, m_scs, setupListener);
    for (const auto& link : feManagers)
    {
        m_links.push_back(
            std::make_unique<TwtStaLink>(m_settings, link, *m_queue, *m_setup, linkListener));
    }
    Configure();
    for (const auto& action : std::exchange(m_earlyActions, {}))
    {
        Tell(action);
    }
}

void
TwtStation::Start()
{
    m_macSettings.emplace(m_mac,
                          m_settings.buffer,
                          TwtGetDevice(m_mac).GetTwtListenInterval(m_settings.listenInterval));
    m_queue->LiftLimits();
    for (const auto& phy : m_policy ? twtcompat::ListPhys(m_mac) : std::vector<Ptr<WifiPhy>>())
    {
        phy->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                [this](const WifiConstPsduMap& psdus,
                       const WifiTxVector& vector,
                       double /* watts */) { NotifyPsduTx(*psdus.begin()->second, vector); }));
    }
    Configure();
}

void
TwtStation::Configure()
{
    const auto& [skips, chosen] = m_settings.skipPeriods;
    m_declaration->skipsPeriods = chosen ? std::optional(skips) : std::nullopt;
    m_declaration->moreDataAck = bool(m_policy);
    m_declaration->dropsBursts = m_settings.dropBursts;
    m_declaration->readsDeadlines = m_settings.readDeadlines;
    m_queue->SetRules({m_settings.latency, m_settings.readDeadlines, m_settings.dropBursts});
    m_queue->SetBuffer(m_settings.buffer);
    for (std::size_t i = 0; m_macSettings && i < m_links.size(); ++i)
    {
        m_links[i]->Configure(m_macSettings->GetMaxMissedBeacons());
    }
}

bool
TwtStation::ApplySetting(const std::string& name)
{
    if (!m_mac)
    {
        return true;
    }
    // An AP takes the first two from the station's declaration, and hears of no later change.
    const bool shared = name == "ListenInterval" || name == "SkipPeriods";
    if ((m_macSettings && (shared || name == "SkipSignals")) ||
        (shared && !m_declaration->onlySends.empty()))
    {
        TwtOverrides::Set(
            m_mac,
            TwtJoin("keeps the old value of its attribute ",
                    name,
                    ", which was set after the station had started or been planned for; "
                    "set it with TwtHelper::SetStationAttribute()"),
            true);
        return false;
    }
    Configure();
    return true;
}

TwtRequest::Entry
TwtStation::Round(TwtRequest::Entry entry) const
{
    TwtAgreement& terms = entry.terms;
    const std::string name = m_mac ? TwtJoin("the station ", m_mac->GetAddress()) : "a station";
    if (entry.command > TwtSetupCommand::DEMAND || terms.id > (terms.individual ? 7 : 31))
    {
        TwtRefuse(name,
                  " cannot ask with ",
                  TwtGetName(entry.command),
                  " for the ID ",
                  +terms.id,
                  "; use Request, Suggest or Demand, with a flow up to 7 or a group up to 31");
    }
    if (!terms.individual)
    {
        return entry;
    }
    if (terms.periods.link >= TWT_MAX_LINKS)
    {
        TwtRefuse(name,
                  " cannot ask for the link with the ID ",
                  +terms.periods.link,
                  "; give one of its AP's, which count from 0");
    }
    try
    {
        terms.periods = TwtRoundIndividual(terms.periods);
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse(name, ": ", error.what());
    }
    if (const std::string objection = m_mac ? TwtGetDevice(m_mac).FindObjection(terms.periods) : "";
        !objection.empty())
    {
        TwtRefuse("the device of ",
                  m_mac->GetAddress(),
                  " cannot ask for that agreement: ",
                  objection,
                  "; change the terms");
    }
    if (m_mac && terms.trigger)
    {
        TwtCheckTriggers(m_mac);
    }
    return entry;
}

void
TwtStation::CheckCount(std::size_t agreements) const
{
    if (const std::string objection =
            m_mac ? TwtGetDevice(m_mac).FindObjectionToCount(agreements) : "";
        !objection.empty())
    {
        TwtRefuse("the device of ",
                  m_mac->GetAddress(),
                  " cannot ask for that agreement: ",
                  objection,
                  "; tear one down first, or reuse the flow identifier of one to replace it");
    }
}

void
TwtStation::Tell(const std::function<void(TwtStationSetup&)>& action)
{
    m_setup ? action(*m_setup) : m_earlyActions.push_back(action);
}

void
TwtStation::Ask(const TwtRequest::Entry& entry)
{
    const TwtRequest::Entry rounded = Round(entry);
    if (entry.terms.individual && !m_links.empty())
    {
        CheckCount(m_setup->GetFlows().set(entry.terms.id).count());
    }
    Tell([rounded](TwtStationSetup& setup) { setup.Ask(rounded); });
}

void
TwtStation::SetRequest(const TwtRequest& request, const std::vector<TwtRequest::Entry>& changed)
{
    TwtSetupRequester::Flows flows;
    for (const TwtRequest::Entry& entry : request.entries)
    {
        flows[Round(entry).terms.id % TWT_MAX_FLOWS] = entry.terms.individual;
    }
    if (request.entries.size() > std::max<std::size_t>(flows.count(), 1))
    {
        TwtRefuse("a station cannot ask for one flow twice, nor for anything in addition to a "
                  "group; give each individual agreement an ID of its own");
    }
    CheckCount(flows.count());
    if (request.entries.empty())
    {
        Tell(std::mem_fn(&TwtStationSetup::WithdrawAll));
    }
    for (uint8_t flow = 0; flows.any() && flow < TWT_MAX_FLOWS; ++flow)
    {
        if (!flows[flow])
        {
            Withdraw(flow);
        }
    }
    for (const TwtRequest::Entry& entry : changed)
    {
        Ask(entry);
    }
}

void
TwtStation::Withdraw(uint8_t flow)
{
    if (flow >= TWT_MAX_FLOWS)
    {
        TwtRefuse("there is no flow ", +flow, " to tear down; give 0 to 7");
    }
    Tell([flow](TwtStationSetup& setup) { setup.Withdraw(flow); });
}

bool
TwtStation::Inform(uint8_t flow, std::optional<Time> next)
{
    if (m_links.empty())
    {
        return false;
    }
    if (next && *next < Simulator::Now())
    {
        TwtRefuse("the station ",
                  m_mac->GetAddress(),
                  " cannot move its next period to ",
                  TwtFormat(*next),
                  ", which has passed; give a simulation time from ",
                  TwtFormat(Simulator::Now()),
                  " on");
    }
    return m_setup->Inform(TwtInformationHeader::Make(flow, next));
}

void
TwtStation::DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows)
{
    m_scs.SetFlows(flows);
    if (m_mac)
    {
        // What the station says on the air replaces its profile, at both ends.
        for (auto& [ap, onlySends] : m_declaration->onlySends)
        {
            onlySends = false;
        }
        m_declaration->hasFlows = !flows.empty();
        m_setup->Restart();
    }
}

void
TwtStation::SetPolicy(Ptr<TwtStationPolicy> policy)
{
    TwtStationPolicy::Host host;
    host.reportFlows = [this](const std::vector<Ptr<TwtTraffic>>& flows, Time start) {
        m_scs.SetReport(flows, start, m_declaration->hasFlows);
        Tell(std::mem_fn(&TwtStationSetup::Restart));
    };
    host.suspend = [this](bool suspend) { Suspend(suspend); };
    host.endsPeriodsEarly = [this] { return EndsPeriodsEarly(); };
    host.hasFlows = [this] { return m_declaration->hasFlows; };
    host.getLatency = [this] { return m_settings.latency; };
    host.getIdleTimeout = [this] { return TwtGetDevice(m_mac).idleTimeout; };
    policy->Connect(std::move(host));
    // The AP knows of More Data Ack from the start, and hears of no later change.
    if (!m_macSettings)
    {
        m_policy = policy->EndsPeriodsEarly() ? policy : nullptr;
    }
    else if (m_policy)
    {
        m_policy = policy;
    }
    if (m_mac)
    {
        Configure();
    }
}

bool
TwtStation::EndsPeriodsEarly() const
{
    return std::any_of(m_links.begin(), m_links.end(), [](const auto& link) {
        return link->EndsPeriodsEarly();
    });
}

void
TwtStation::Suspend(bool suspend)
{
    const TwtStationObservation held = Observe();
    for (const TwtAgreement& agreement : suspend ? held.agreements : held.suspended)
    {
        Inform(agreement.id,
               suspend ? std::nullopt : std::optional(agreement.GetNextStart(Simulator::Now())));
    }
}

std::vector<TwtAgreement>
TwtStation::GetAgreements() const
{
    return m_setup ? m_setup->GetAgreements() : std::vector<TwtAgreement>();
}

std::optional<TwtAgreement>
TwtStation::FindNextAgreement() const
{
    const Time now = Simulator::Now();
    std::optional<TwtAgreement> next;
    for (const TwtAgreement& own : m_setup->GetAgreements())
    {
        next = !next || own.GetNextStart(now) <= next->GetNextStart(now) ? own : next;
    }
    return next;
}

TwtStationObservation
TwtStation::Observe() const
{
    TwtStationObservation observation;
    if (m_mac)
    {
        observation.associated = StaticCast<StaWifiMac>(m_mac)->IsAssociated();
        observation.uplink = m_uplink->GetStatus();
        observation.downlinkPackets = m_received;
        m_setup->CompleteObservation(observation);
    }
    return observation;
}

void
TwtStation::NotifyAgreements(const std::vector<TwtAgreement>& before, bool bySetup)
{
    const std::vector<TwtAgreement> agreements = GetAgreements();
    for (const auto& link : m_links)
    {
        link->SetAgreements(agreements, bySetup);
    }
    if (!agreements.empty())
    {
        m_queue->ExtendLifetimes();
        m_macSettings.value().SetTriggered(
            std::any_of(agreements.begin(), agreements.end(), std::mem_fn(&TwtAgreement::trigger)));
    }
    if (m_policy)
    {
        m_policy->NotifyAgreements();
    }
    m_setup->Negotiate();
    for (bool joined : {false, true})
    {
        for (const auto& agreement :
             joined ? TwtSubtract(agreements, before) : TwtSubtract(before, agreements))
        {
            NS_LOG_INFO(m_mac->GetAddress()
                        << (joined ? " has joined " : " has left ") << agreement.ToString());
            (joined ? m_traces.joined : m_traces.left)(agreement.id, agreement.periods);
        }
    }
}

bool
TwtStation::Dozes(const TwtStaFrameExchangeManager& link) const
{
    return std::any_of(m_links.begin(), m_links.end(), [&link](const auto& each) {
        return each->Dozes(link);
    });
}

void
TwtStation::NotifyNegotiating()
{
    for (const auto& link : m_links)
    {
        link->Update();
    }
}

void
TwtStation::NotifyBeacon(Time loss)
{
    for (const auto& link : m_links)
    {
        link->SetBeaconLoss(loss);
    }
}

void
TwtStation::NotifySetupFailed(bool answered)
{
    m_traces.setupFailed(answered);
}

void
TwtStation::NotifyFlowsDeclared(bool taken)
{
    m_traces.flowsDeclared(taken);
}

bool
TwtStation::SkipsPeriods(Mac48Address ap) const
{
    // An AP that the station was not added to knows only what SCS has told it.
    const auto declared = m_declaration->onlySends.find(ap);
    return declared == m_declaration->onlySends.end()
               ? m_scs.OnlySends() && m_declaration->skipsPeriods.value_or(true)
               : m_declaration->skipsPeriods.value_or(declared->second || m_scs.OnlySends());
}

void
TwtStation::NotifyEnqueue(Ptr<const WifiMpdu> mpdu)
{
    for (const auto& link : m_links)
    {
        link->NotifyEnqueue(*mpdu);
    }
    m_setup->NotifyEnqueue();
    if (const WifiMacHeader& header = mpdu->GetHeader(); m_policy && header.IsQosData())
    {
        m_policy->NotifyPacket({TwtDirection::UPLINK,
                                TwtQueueMeter::GetPayload(*mpdu),
                                header.GetQosTid(),
                                m_queue->GetLatency(*mpdu->GetPacket(), header.GetQosTid()),
                                TwtDeadlineQueue::IsTcp(*mpdu->GetPacket())});
    }
}

void
TwtStation::NotifyBacklog(bool holds)
{
    for (const auto& link : m_links)
    {
        link->NotifyBacklog(holds);
    }
}

Time
TwtStation::GetWaitForPeriod() const
{
    const Time now = Simulator::Now();
    const auto agreement = FindNextAgreement();
    return agreement ? agreement->GetNextStart(now) - now : Time();
}

Time
TwtStation::GetSecondChance() const
{
    const auto agreement = FindNextAgreement();
    return agreement ? agreement->periods.interval + agreement->periods.duration : Time();
}

void
TwtStation::NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason)
{
    NS_LOG_DEBUG(m_mac->GetAddress()
                 << " drops packet " << packet->GetUid() << ": " << TwtGetName(reason));
    m_traces.drop(packet, reason);
}

void
TwtStation::NotifyDisassociation([[maybe_unused]] Mac48Address ap)
{
    NS_LOG_INFO(m_mac->GetAddress() << " has lost its AP " << ap);
    m_scs.Reset();
    for (const auto& link : m_links)
    {
        link->NotifyApLost();
    }
    m_setup->NotifyApLost();
}

void
TwtStation::NotifyTx(Ptr<const Packet> packet) const
{
    TwtCheckPacketSize(m_mac->GetAddress(),
                       *packet,
                       m_settings.maxPacketSize,
                       "its MaxPacketSize is ",
                       "send smaller packets");
}

void
TwtStation::NotifyRx(Ptr<const Packet> packet)
{
    ++m_received;
    if (m_policy)
    {
        constexpr uint32_t headers = 28; // of IPv4 and UDP
        m_policy->NotifyPacket({TwtDirection::DOWNLINK,
                                std::max(packet->GetSize(), headers + 1) - headers,
                                0,
                                m_settings.latency});
    }
}

void
TwtStation::NotifyPsduTx(const WifiPsdu& psdu, const WifiTxVector& vector)
{
    if (!vector.IsMu() && psdu.GetHeader(0).HasData())
    {
        m_queue->SetRate(static_cast<double>(vector.GetMode().GetDataRate(vector)) / 8);
    }
}

} // namespace ns3
