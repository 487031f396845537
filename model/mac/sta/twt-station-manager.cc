// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-manager.h"

#include "../../frames/twt-management-body.h"
#include "twt-deadline-queue.h"
#include "twt-sleep-controller.h"

#include "ns3/log.h"
#include "ns3/twt-error.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-queue-size.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtStationManager");

TwtStationManager::TwtStationManager() = default;
TwtStationManager::~TwtStationManager() = default;

void
TwtStationManager::DoDispose()
{
    m_negotiationEvent.Cancel();
    m_periodEvent.Cancel();
    m_beacon = nullptr;
    m_radio.reset();
    m_queue.reset();
    m_fem = nullptr;
    m_mac = nullptr;
    Object::DoDispose();
}

void
TwtStationManager::Attach(Ptr<WifiMac> mac)
{
    NS_LOG_FUNCTION(this << mac);
    m_fem = DynamicCast<TwtStaFem>(mac->GetFrameExchangeManager());
    if (!m_fem || mac->GetObject<TwtStationManager>())
    {
        TwtRefuse("the device ",
                  mac->GetAddress(),
                  " cannot become a TWT station; make it an ns3::StaWifiMac with TwtMacHelper, and "
                  "install TWT on it once");
    }
    m_mac = mac;
    mac->AggregateObject(this);
    mac->TraceConnectWithoutContext("DeAssoc", MakeCallback(&TwtStationManager::Leave, this));
    mac->TraceConnectWithoutContext("MacTx", MakeCallback(&TwtStationManager::CheckSize, this));
    ConfigureMac();
    ConnectFem();
    m_queue = std::make_unique<TwtDeadlineQueue>(
        mac,
        m_buffer,
        [this](Ptr<const Packet> packet, TwtOutcome reason) { m_dropTrace(packet, reason); },
        [this](Ptr<const WifiMpdu> mpdu) { NoteArrival(mpdu); });
    m_radio = std::make_unique<TwtSleepController>(mac->GetWifiPhy(), m_fem, m_skipSignals, [this] {
        return IsNegotiating()
                   ? TwtWakeSchedule::Advice{true, Time::Max()}
                   : m_wakeSchedule->Advise(m_negotiation.GetAgreements(), Simulator::Now());
    });
}

void
TwtStationManager::ConfigureMac()
{
    for (const std::string ac : {"BE", "BK", "VI", "VO"})
    {
        // An A-MSDU would merge packets that have different deadlines.
        m_mac->SetAttribute(ac + "_MaxAmsduSize", UintegerValue(0));
        m_mac->SetAttribute(ac + "_MaxAmpduSize", UintegerValue(TwtMcsLinkModel::MAX_AMPDU_BYTES));
    }
    UintegerValue maxMissed;
    m_mac->GetAttribute("MaxMissedBeacons", maxMissed);
    m_wakeSchedule.emplace(m_wakeLead, m_beaconTimeout, maxMissed.Get() / 2, m_listenInterval);
    m_maxMissedBeacons = maxMissed.Get() + m_listenInterval - 1; // those skipped are not missed
    m_mac->SetAttribute("MaxMissedBeacons", UintegerValue(m_maxMissedBeacons));
}

void
TwtStationManager::ConnectFem()
{
    m_fem->listenInterval = m_listenInterval;
    m_fem->encodeQueueSize = [](uint32_t bytes) { return TwtQueueSize::From(bytes).field; };
    m_fem->hasManagement = [this](AcIndex ac) { return m_queue->HasManagement(ac); };
    m_fem->onTrigger = [this](Time end) { return PrepareAnswer(end); };
    m_fem->onBeacon = [this](Ptr<const WifiMpdu> beacon) { HearBeacon(beacon); };
    m_fem->onPeriodEnd = [this](bool all) {
        if (const auto agreement = GetAgreement(); agreement && (agreement->trigger || !all))
        {
            m_wakeSchedule->EndPeriod(Simulator::Now());
            m_radio->Update();
        }
    };
    m_fem->onSetup = [this](Mac48Address from, const TwtSetupHeader& setup, double /* rssi */) {
        if (from == m_fem->GetBssid() && m_beacon)
        {
            HearSetup(setup);
        }
    };
    m_fem->onTeardown = [this](Mac48Address from, const TwtTeardownHeader& teardown) {
        if (from == m_fem->GetBssid())
        {
            Change([&] { m_negotiation.HearTeardown(teardown); });
        }
    };
    m_fem->onTeardownSent =
        [this](Mac48Address to, const TwtTeardownHeader& teardown, bool acknowledged) {
            if (!acknowledged && m_negotiation.GetState() == TwtNegotiation::State::WITHDRAWN &&
                ++m_tries < m_setupTries)
            {
                Simulator::ScheduleNow([fem = m_fem, to, teardown] { fem->Send(to, teardown); });
            }
        };
}

void
TwtStationManager::Wish(TwtSetupCommand command, const TwtAgreement& terms)
{
    if (command > TwtSetupCommand::DEMAND || terms.id > (terms.individual ? 7 : 31))
    {
        TwtRefuse("a station cannot ask with ",
                  TwtGetName(command),
                  " for the ID ",
                  +terms.id,
                  "; use Request, Suggest or Demand, with a flow up to 7 or a group up to 31");
    }
    m_negotiation.Wish(command, terms);
    m_tries = 0;
    m_nextRequest = Time();
    if (m_beacon)
    {
        m_negotiationEvent.Cancel();
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::ReadBeacon, this);
    }
}

void
TwtStationManager::JoinGroup(uint8_t id, TwtSetupCommand command)
{
    Wish(command, {{}, false, id});
}

void
TwtStationManager::RequestIndividual(const TwtAgreement& terms, TwtSetupCommand command)
{
    Wish(command,
         {TwtRoundIndividual(terms.periods), true, terms.id, terms.trigger, terms.announced});
}

void
TwtStationManager::Teardown()
{
    NS_LOG_FUNCTION(this);
    const auto agreements = m_negotiation.GetAgreements();
    if (agreements.empty())
    {
        m_negotiation.Withdraw();
        return;
    }
    Change([this] { m_negotiation.Withdraw(); });
    m_tries = 0;
    for (const TwtAgreement& agreement : agreements)
    {
        m_fem->Send(m_fem->GetBssid(), TwtTeardownHeader::For(agreement));
    }
}

std::optional<TwtAgreement>
TwtStationManager::GetAgreement() const
{
    const auto& agreements = m_negotiation.GetAgreements();
    return agreements.empty() ? std::nullopt : std::optional(agreements.back());
}

std::optional<uint8_t>
TwtStationManager::GetGroupId() const
{
    const auto agreement = GetAgreement();
    return agreement && !agreement->individual ? std::optional(agreement->id) : std::nullopt;
}

void
TwtStationManager::HearBeacon(Ptr<const WifiMpdu> beacon)
{
    const Time now = Simulator::Now();
    const TwtManagementBody body(beacon->GetHeader(), beacon->GetPacket());
    m_wakeSchedule->HearBeacon(body.GetTimestamp(), body.GetBeaconInterval());
    m_giveUp = now + body.GetBeaconInterval() * m_maxMissedBeacons;
    m_beacon = beacon;
    ReadBeacon();
}

void
TwtStationManager::ReadBeacon()
{
    const TwtManagementBody body(m_beacon->GetHeader(), m_beacon->GetPacket());
    if (Simulator::Now() >= m_nextRequest &&
        m_negotiation.HearBeacon(body.FindTwtElement(),
                                 body.HasTwtSupport(true),
                                 body.GetTimestamp()) == TwtNegotiation::Effect::REFUSED)
    {
        m_setupFailedTrace(true);
    }
    Negotiate();
}

void
TwtStationManager::HearSetup(const TwtSetupHeader& setup)
{
    NS_LOG_FUNCTION(this << setup);
    using Effect = TwtNegotiation::Effect;
    Effect effect = Effect::NONE;
    Change([&] {
        effect = m_negotiation.HearSetup(setup, Simulator::Now());
        m_nextRequest = effect == Effect::NONE ? m_nextRequest : Time();
        m_tries = effect == Effect::NONE || effect == Effect::COUNTERED ? m_tries : 0;
    });
    if (effect == Effect::REFUSED)
    {
        m_setupFailedTrace(true);
    }
    else if (effect == Effect::UNWANTED)
    {
        m_fem->Send(m_fem->GetBssid(),
                    TwtTeardownHeader::For(setup.GetAgreement(Simulator::Now())));
    }
}

void
TwtStationManager::Leave(Mac48Address ap)
{
    NS_LOG_FUNCTION(this << ap);
    m_giveUp = Time::Max();
    m_beacon = nullptr;
    m_tries = 0;
    m_fem->NotifyApLost();
    Change([this] { m_negotiation.Reset(); });
}

void
TwtStationManager::Change(const std::function<void()>& change)
{
    const std::vector<TwtAgreement> before = m_negotiation.GetAgreements();
    change();
    const std::vector<TwtAgreement> after = m_negotiation.GetAgreements();
    Negotiate();
    const auto report = [](const auto& some, const auto& others, const auto& trace) {
        for (const TwtAgreement& agreement : some)
        {
            if (std::none_of(others.begin(), others.end(), [&agreement](const TwtAgreement& other) {
                    return agreement.HasSameTerms(other);
                }))
            {
                trace(agreement.id, agreement.periods);
            }
        }
    };
    m_fem->ignoresGroupData = !after.empty();
    m_periodEvent.Cancel();
    m_periodEvent = Simulator::ScheduleNow(&TwtStationManager::OpenPeriod, this);
    report(before, after, m_leftTrace);
    report(after, before, m_joinedTrace);
}

void
TwtStationManager::OpenPeriod()
{
    const Time now = Simulator::Now();
    const auto agreement = GetAgreement();
    m_fem->AllowDataUntil(!agreement           ? Time::Max()
                          : agreement->trigger ? now
                                               : agreement->GetPeriodEnd(now));
    if (agreement && !agreement->trigger)
    {
        if (agreement->announced && agreement->GetPeriodEnd(now) > now)
        {
            m_fem->Announce();
        }
        m_periodEvent = Simulator::Schedule(agreement->GetNextStart(now + TimeStep(1)) - now,
                                            &TwtStationManager::OpenPeriod,
                                            this);
    }
}

bool
TwtStationManager::IsNegotiating() const
{
    return m_negotiation.GetState() == TwtNegotiation::State::ASKING ||
           (!m_negotiation.GetAgreements().empty() &&
            (!m_fem->HasAgreements() || m_queue->HasManagement()));
}

void
TwtStationManager::Negotiate()
{
    m_negotiationEvent.Cancel();
    const bool asking = m_negotiation.GetState() == TwtNegotiation::State::ASKING;
    if (asking || GetAgreement())
    {
        m_fem->WantAgreement(0);
    }
    // Block Ack comes first: the AP may trigger as soon as it has accepted.
    if (asking && Simulator::Now() >= m_nextRequest && m_fem->HasAgreements() &&
        !m_queue->HasManagement())
    {
        Ask();
    }
    m_radio->Update();
    if (IsNegotiating())
    {
        m_negotiationEvent.Cancel();
        m_negotiationEvent =
            Simulator::Schedule(MilliSeconds(2), &TwtStationManager::Negotiate, this);
        m_fem->SendManagement();
    }
}

void
TwtStationManager::Ask()
{
    const Time now = Simulator::Now();
    if (m_tries++ < m_setupTries)
    {
        m_nextRequest = now + m_setupTimeout;
        m_fem->Send(m_fem->GetBssid(), m_negotiation.MakeRequest(now));
        return;
    }
    NS_LOG_WARN(m_mac->GetAddress() << " got no answer to its TWT Setup frames");
    m_tries = 0;
    m_nextRequest = now + m_setupPause;
    m_negotiation.Pause();
    m_setupFailedTrace(false);
}

bool
TwtStationManager::PrepareAnswer(Time end)
{
    // Stock code asserts if the station leaves its AP in the middle of an exchange.
    if (end + MilliSeconds(1) >= m_giveUp)
    {
        return false;
    }
    m_queue->ExpireBefore(end + MicroSeconds(1)); // with 300 m to travel
    return true;
}

void
TwtStationManager::CheckSize(Ptr<const Packet> packet) const
{
    // The packet has all its headers but the MAC's 26 bytes and the FCS.
    const uint32_t mpdu = packet->GetSize() + 30;
    if (mpdu > m_maxPacketSize + TwtMcsLinkModel::MPDU_OVERHEAD)
    {
        TwtRefuse(m_mac->GetAddress(),
                  " was given a packet like a UDP payload of ",
                  mpdu - TwtMcsLinkModel::MPDU_OVERHEAD,
                  " bytes, and no grant can carry more than ",
                  m_maxPacketSize,
                  "; lengthen the block or widen the RU");
    }
}

void
TwtStationManager::NoteArrival(Ptr<const WifiMpdu> mpdu)
{
    if (mpdu->GetHeader().IsQosData())
    {
        m_fem->WantAgreement(mpdu->GetHeader().GetQosTid());
    }
    if (m_negotiationEvent.IsExpired() && IsNegotiating())
    {
        m_negotiationEvent = Simulator::ScheduleNow(&TwtStationManager::Negotiate, this);
    }
}

} // namespace ns3
