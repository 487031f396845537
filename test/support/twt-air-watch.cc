// SPDX-License-Identifier: GPL-2.0-only

#include "twt-air-watch.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/twt-error.h"
#include "ns3/twt-station-manager.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

using TxCallback = Callback<void, WifiConstPsduMap, WifiTxVector, double>;

Ptr<WifiNetDevice>
AsWifi(Ptr<NetDevice> device)
{
    return StaticCast<WifiNetDevice>(device);
}

Ptr<TwtStationManager>
GetManager(Ptr<NetDevice> device)
{
    return AsWifi(device)->GetMac()->GetObject<TwtStationManager>();
}

/// The RU Allocation subfield for an RU, from 0 among its size (IEEE 802.11ax-2021, 9.3.1.22.1).
uint32_t
EncodeRu(double widthMhz, uint32_t tones, uint32_t ru)
{
    // By tones: the value of the first RU, and how many 80 MHz hold
    const std::map<uint32_t, std::pair<uint32_t, uint32_t>> sizes{{26, {0, 37}},
                                                                  {52, {37, 16}},
                                                                  {106, {53, 8}},
                                                                  {242, {61, 4}},
                                                                  {484, {65, 2}},
                                                                  {996, {67, 1}},
                                                                  {1992, {68, 1}}};
    const auto [first, count] = sizes.at(tones);
    return widthMhz == 160 && ru >= count ? (first + ru - count) << 1U | 1U : (first + ru) << 1U;
}

} // namespace

TwtAirWatch::TwtAirWatch(Ptr<NetDevice> ap,
                         const NetDeviceContainer& stations,
                         Ptr<TwtSchedulerManager> manager)
    : radiated(stations.GetN()),
      m_stations(stations),
      m_manager(manager)
{
    manager->TraceConnectWithoutContext(
        "Allocation",
        Callback<void, const TwtAllocationRecord&>([this](const TwtAllocationRecord& record) {
            m_grants[record.station] = record;
            ++grants;
        }));
    manager->TraceConnectWithoutContext(
        "Trigger",
        Callback<void, const TwtTrigger&>(
            [this](const TwtTrigger& trigger) { m_trigger = trigger; }));
    WatchAp(ap);
    for (uint32_t i = 0; i < stations.GetN(); ++i)
    {
        WatchStation(i);
    }
}

void
TwtAirWatch::Require(bool condition, const std::string& rule)
{
    if (!condition)
    {
        m_violations.emplace(rule, Simulator::Now());
    }
}

void
TwtAirWatch::NoteGroups()
{
    for (const TwtGroup& group : m_manager->GetSchedule().groups)
    {
        if (!IsAnnounced(group))
        {
            m_groups.push_back(group);
        }
    }
}

bool
TwtAirWatch::IsAnnounced(const TwtGroup& periods) const
{
    return std::any_of(m_groups.begin(), m_groups.end(), [&periods](const TwtGroup& group) {
        return TwtAgreement{group}.HasSameTerms({periods});
    });
}

std::string
TwtAirWatch::GetViolations() const
{
    std::string text;
    for (const auto& [rule, time] : m_violations)
    {
        text += TwtJoin(rule, " (", TwtFormat(time), "); ");
    }
    return text;
}

void
TwtAirWatch::WatchAp(Ptr<NetDevice> ap)
{
    const Ptr<WifiPhy> phy = AsWifi(ap)->GetPhy();
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        TxCallback([this, band = phy->GetPhyBand()](const WifiConstPsduMap& psdus,
                                                    const WifiTxVector& vector,
                                                    double /* watts */) {
            const auto psdu = psdus.begin()->second;
            SeeTwtFrame(psdu);
            NoteGroups();
            for (const auto& [aid, each] : psdus)
            {
                SeeDownlink(each->GetHeader(0));
            }
            widestDownlink = std::max<uint32_t>(widestDownlink, vector.IsDlMu() ? psdus.size() : 0);
            if (psdu->GetHeader(0).IsTrigger())
            {
                SeeTrigger(psdu);
            }
            if (CtrlBAckResponseHeader blockAck; psdu->GetHeader(0).IsBlockAck() &&
                                                 psdu->GetPayload(0)->PeekHeader(blockAck) > 0 &&
                                                 blockAck.IsMultiSta())
            {
                Require(Simulator::Now() + WifiPhy::CalculateTxDuration(psdus, vector, band) <=
                            m_periodEnd,
                        "a BlockAck ran past the period");
            }
        }));
    phy->TraceConnectWithoutContext(
        "MonitorSnifferRx",
        Callback<void,
                 Ptr<const Packet>,
                 uint16_t,
                 WifiTxVector,
                 MpduInfo,
                 SignalNoiseDbm,
                 uint16_t>([this](Ptr<const Packet> packet,
                                  uint16_t /* frequency */,
                                  const WifiTxVector& vector,
                                  MpduInfo /* info */,
                                  SignalNoiseDbm signal,
                                  uint16_t aid) {
            for (const auto& [station, grant] : m_grants)
            {
                const auto mac = StaticCast<StaWifiMac>(AsWifi(m_stations.Get(station))->GetMac());
                if (vector.IsUlMu() && !m_trigger.poll && packet->GetSize() > 66 &&
                    mac->IsAssociated() && mac->GetAssociationId() == aid)
                {
                    ++receivedMpdus;
                    worstSnrError = std::max(worstSnrError,
                                             std::abs(signal.signal - signal.noise -
                                                      RatioToDb(grant.power * grant.gain)));
                }
            }
        }));
}

void
TwtAirWatch::SeeTwtFrame(Ptr<const WifiPsdu> psdu)
{
    const bool first = !psdu->GetHeader(0).IsRetry();
    if (TwtSetupHeader setup;
        psdu->GetHeader(0).IsAction() && psdu->GetPayload(0)->PeekHeader(setup) > 0)
    {
        ++setups;
        dialog += first ? TwtJoin(TwtGetName(setup.GetCommand()), " ") : "";
    }
    else if (TwtTeardownHeader teardown;
             psdu->GetHeader(0).IsAction() && psdu->GetPayload(0)->PeekHeader(teardown) > 0)
    {
        teardowns += first ? 1 : 0;
    }
}

void
TwtAirWatch::SeeDownlink(const WifiMacHeader& header)
{
    for (uint32_t i = 0; header.HasData() && i < m_stations.GetN(); ++i)
    {
        if (const auto device = AsWifi(m_stations.Get(i));
            device->GetMac()->GetAddress() == header.GetAddr1())
        {
            ++downlinkData;
            downlinkToSleepers += device->GetPhy()->IsStateSleep() ? 1 : 0;
        }
    }
}

void
TwtAirWatch::SeeTrigger(Ptr<const WifiPsdu> psdu)
{
    CtrlTriggerHeader trigger;
    psdu->GetPayload(0)->PeekHeader(trigger);
    m_header = trigger;
    // After 8 bytes of Common Info, each User Info has AID12, RU Allocation, coding and UL HE-MCS.
    std::vector<uint8_t> bytes(psdu->GetPayload(0)->GetSize());
    psdu->GetPayload(0)->CopyData(bytes.data(), bytes.size());
    m_userInfo.clear();
    for (std::size_t i = 0; i < trigger.GetNUserInfoFields(); ++i)
    {
        const uint8_t* field = &bytes.at(8 + i * (trigger.IsBasic() ? 6 : 5));
        const uint32_t bits = field[0] | field[1] << 8U | field[2] << 16U | (field[3] & 1U) << 24U;
        m_userInfo[bits & 0xfffU] = {bits >> 12U & 0xffU, static_cast<int>(bits >> 21U)};
        // RUs above 242 tones start at the value 65 (IEEE 802.11ax-2021, 27.3.12.5).
        Require((bits >> 20U & 1U) == 1 || ((bits >> 13U & 0x7fU) < 65 && bits >> 21U < 10),
                "a trigger asked for BCC where only LDPC is allowed");
    }
    ++(trigger.IsBasic() ? basicTriggers : polls);
    const auto status = m_manager->GetStationStatus();
    std::vector<TwtAgreement> triggered;
    const auto& all = status[m_trigger.users.front().station].agreements;
    std::copy_if(all.begin(),
                 all.end(),
                 std::back_inserter(triggered),
                 std::mem_fn(&TwtAgreement::trigger));
    const TwtAgreement* terms = TwtFindPresent(triggered, Simulator::Now());
    Require(terms != nullptr, "a trigger named a station with no agreement");
    if (terms == nullptr)
    {
        return;
    }
    const bool individual = terms->individual;
    const TwtGroup group = terms->periods;
    Require(individual || IsAnnounced(group),
            "a trigger followed a timeline that no group has had");
    m_periodEnd = group.GetLastStart(Simulator::Now()) + group.duration;
    Period& period = periods[{m_trigger.group, m_periodEnd}];
    ++(trigger.IsBasic() ? period.basicTriggers : period.polls);
    BooleanValue early;
    m_manager->GetAttribute("TriggerEarly", early);
    Require(Simulator::Now() < m_periodEnd &&
                (individual || early.Get() ||
                 Simulator::Now() >= m_manager->GetSchedule().groups.at(m_trigger.group).offset),
            "a trigger was outside its period");
    Require(trigger.GetNUserInfoFields() == m_trigger.users.size(),
            "a trigger had other users than decided");
    for (const TwtTrigger::User& user : m_trigger.users)
    {
        const auto& held = status[user.station].agreements;
        Require(std::any_of(held.begin(),
                            held.end(),
                            [&](const TwtAgreement& own) {
                                return own.trigger &&
                                       own.GetPeriodEnd(Simulator::Now()) > Simulator::Now() &&
                                       (held.size() > 1 || own.HasSameName(*terms));
                            }),
                "a trigger named a non-member");
    }
}

void
TwtAirWatch::WatchStation(uint32_t station)
{
    const auto device = AsWifi(m_stations.Get(station));
    WifiPhy* phy = PeekPointer(device->GetPhy());
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        TxCallback([this, station, phy](const WifiConstPsduMap& psdus,
                                        const WifiTxVector& vector,
                                        double watts) {
            SeeUplink(station,
                      psdus.begin()->second,
                      vector,
                      watts / DbToRatio(phy->GetTxGain()),
                      WifiPhy::CalculateTxDuration(psdus, vector, phy->GetPhyBand()));
        }));
    phy->TraceConnectWithoutContext(
        "PhyRxPayloadBegin",
        Callback<void, WifiTxVector, Time>(
            [this, phy](const WifiTxVector& /* vector */, Time /* length */) {
                Require(!phy->IsStateSleep(), "a sleeping radio received");
            }));
    phy->TraceConnectWithoutContext(
        "PhyTxDrop",
        Callback<void, Ptr<const Packet>>([this](Ptr<const Packet> /* packet */) {
            Require(false, "a sleeping radio was asked to send");
        }));
    GetManager(device)->TraceConnectWithoutContext(
        "Joined",
        Callback<void, uint8_t, const TwtGroup&>(
            [this, station](uint8_t /* id */, const TwtGroup& learnt) {
                if (const auto joined = GetManager(m_stations.Get(station))->GetAgreement();
                    joined && !joined->individual)
                {
                    Require(IsAnnounced(learnt), "a station learnt another timeline");
                }
            }));
    GetManager(device)->TraceConnectWithoutContext(
        "SetupFailed",
        Callback<void, bool>([this](bool answered) { ++(answered ? refusals : silences); }));
}

void
TwtAirWatch::SeeUplink(uint32_t station,
                       Ptr<const WifiPsdu> psdu,
                       const WifiTxVector& vector,
                       double watts,
                       Time length)
{
    const WifiMacHeader& header = psdu->GetHeader(0);
    if (!vector.IsUlMu())
    {
        SeeTwtFrame(psdu);
        const auto held = GetManager(m_stations.Get(station))->GetAgreements();
        edcaData += header.HasData() ? 1 : 0;
        Require(!header.HasData() || held.empty() ||
                    std::any_of(held.begin(),
                                held.end(),
                                [](const TwtAgreement& own) {
                                    // Ahead of new terms, it sends what could not wait for them.
                                    return (own.individual &&
                                            Simulator::Now() < own.periods.offset) ||
                                           (!own.trigger &&
                                            own.GetPeriodEnd(Simulator::Now()) > Simulator::Now());
                                }),
                "a member contended for data when it may not");
        return;
    }
    radiated[station] += watts * length.GetSeconds();
    if (header.IsBlockAck())
    {
        const auto held = m_manager->GetStationStatus()[station].agreements;
        Require(held.empty() || std::any_of(held.begin(),
                                            held.end(),
                                            [length](const TwtAgreement& own) {
                                                return Simulator::Now() + length <=
                                                       own.GetPeriodEnd(Simulator::Now());
                                            }),
                "a downlink exchange ran past the period");
        return;
    }
    Require(Simulator::Now() + length <= m_periodEnd, "a TB PPDU ran past the period");
    blockAckRequests += header.IsBlockAckReq() ? 1 : 0;
    if (header.HasData())
    {
        dataMpdus += psdu->GetNMpdus();
        tids.insert(header.GetQosTid());
    }
    const auto user = std::find_if(m_trigger.users.begin(),
                                   m_trigger.users.end(),
                                   [station](const auto& u) { return u.station == station; });
    Require(user != m_trigger.users.end() &&
                (!exactPowers || std::abs(RatioToDb(watts / user->power)) < 1e-4),
            "a TB PPDU had another power than asked");
    if (m_trigger.poll)
    {
        return;
    }
    ++answers;
    const TwtAllocationRecord& grant = m_grants[station];
    Require(!exactPowers || std::abs(RatioToDb(watts / grant.power)) < 1e-4,
            "a TB PPDU had another power than the allocator's");
    const auto& [aid, used] = *vector.GetHeMuUserInfoMap().begin();
    const UserInfo& field = m_userInfo[aid];
    Require(field.ru == EncodeRu(vector.GetChannelWidth(), grant.tones, grant.ru) &&
                field.mcs == grant.mcs,
            "a trigger had another RU or MCS than the allocator's");
    Require(used == m_header.GetHeTbTxVector(aid).GetHeMuUserInfo(aid),
            "a TB PPDU had another RU or MCS than its trigger");
    Require(std::abs(length.GetSeconds() - grant.airtime) < 1e-8,
            "a TB PPDU had another length than the allocator's");
}

} // namespace ns3
