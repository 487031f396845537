// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station.h"

#include "../../compat/twt-compat.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"

#include "ns3/log.h"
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
    const auto feManager = DynamicCast<TwtStaFrameExchangeManager>(mac->GetFrameExchangeManager());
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
                  " has a PowerSaveManager or its stand-in, which could put it to sleep in its "
                  "service periods; give that only to stations without TWT");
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
    for (uint8_t id = 0; id < mac->GetNLinks(); ++id)
    {
        m_links.push_back(std::make_unique<TwtStaLink>(
            m_settings,
            StaticCast<TwtStaFrameExchangeManager>(mac->GetFrameExchangeManager(id)),
            *m_queue,
            m_scs,
            linkListener));
    }
    Configure();
    if (const auto request = std::exchange(m_earlyRequest, std::nullopt))
    {
        m_links.front()->GetSetup().SetRequest(*request);
    }
}

void
TwtStation::Start()
{
    m_macSettings.emplace(m_mac, m_settings.buffer, m_settings.listenInterval);
    m_queue->LiftLimits();
    Configure();
}

void
TwtStation::Configure()
{
    const auto& [skips, chosen] = m_settings.skipPeriods;
    m_declaration->skipsPeriods = chosen ? std::optional(skips) : std::nullopt;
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

void
TwtStation::SetRequest(TwtRequest request)
{
    if (auto& terms = request.terms)
    {
        if (terms->individual)
        {
            terms->periods = TwtRoundIndividual(terms->periods);
            if (const std::string objection = m_mac ? TwtDeviceModel::Get(m_mac->GetWifiPhy())
                                                          ->GetProfile()
                                                          .FindObjection(terms->periods)
                                                    : "";
                !objection.empty())
            {
                TwtRefuse("the device of ",
                          m_mac->GetAddress(),
                          " cannot ask for that agreement: ",
                          objection,
                          "; change the terms");
            }
        }
        if (request.command > TwtSetupCommand::DEMAND || terms->id > (terms->individual ? 7 : 31))
        {
            TwtRefuse("a station cannot ask with ",
                      TwtGetName(request.command),
                      " for the ID ",
                      +terms->id,
                      "; use Request, Suggest or Demand, with a flow up to 7 or a group up to 31");
        }
    }
    if (m_links.empty())
    {
        m_earlyRequest = request;
        return;
    }
    // Multi-link devices are refused, so all requests go to the one link.
    m_links.front()->GetSetup().SetRequest(request);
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
        m_links.front()->GetSetup().Restart();
    }
}

std::vector<TwtAgreement>
TwtStation::GetAgreements() const
{
    std::vector<TwtAgreement> agreements;
    for (const auto& link : m_links)
    {
        const auto& own = link->GetSetup().GetAgreements();
        agreements.insert(agreements.end(), own.begin(), own.end());
    }
    return agreements;
}

const TwtAgreement*
TwtStation::FindAgreement() const
{
    for (const auto& link : m_links)
    {
        if (const auto& own = link->GetSetup().GetAgreements(); !own.empty())
        {
            return &own.back();
        }
    }
    return nullptr;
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
    }
    for (const auto& link : m_links)
    {
        link->GetSetup().CompleteObservation(observation);
    }
    return observation;
}

void
TwtStation::NotifyAgreements(const std::vector<TwtAgreement>& agreements)
{
    if (!agreements.empty())
    {
        m_macSettings.value().SetTriggered(
            std::any_of(agreements.begin(), agreements.end(), std::mem_fn(&TwtAgreement::trigger)));
    }
}

void
TwtStation::NotifyMembership(const TwtAgreement& agreement, bool joined)
{
    if (joined)
    {
        m_queue->ExtendLifetimes();
    }
    (joined ? m_traces.joined : m_traces.left)(agreement.id, agreement.periods);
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
    const TwtAgreement* agreement = FindAgreement();
    return agreement != nullptr ? agreement->GetNextStart(now) - now : Time();
}

Time
TwtStation::GetSecondChance() const
{
    const TwtAgreement* agreement = FindAgreement();
    return agreement != nullptr ? agreement->periods.interval + agreement->periods.duration
                                : Time();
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
TwtStation::NotifyRx(Ptr<const Packet> /* packet */)
{
    ++m_received;
}

} // namespace ns3
