// SPDX-License-Identifier: GPL-2.0-only

// Every declaration of release 0.1's public headers that need wifi, used as a program would. The
// test is that this compiles. Add to it at a release, and never change what is here.

#include "twt-released-api.h"

#include "ns3/application-container.h"
#include "ns3/application.h"
#include "ns3/error-rate-model.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/twt-csv-writer.h"
#include "ns3/twt-element.h"
#include "ns3/twt-energy-meter.h"
#include "ns3/twt-energy-model.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/twt-negotiation.h"
#include "ns3/twt-network.h"
#include "ns3/twt-queue-size.h"
#include "ns3/twt-radio-meter.h"
#include "ns3/twt-radio.h"
#include "ns3/twt-results.h"
#include "ns3/twt-scenario.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-station-manager.h"
#include "ns3/twt-teardown-header.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/twt-trigger.h"
#include "ns3/twt-uplink.h"
#include "ns3/twt-wake-schedule.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"
#include "ns3/wifi-tx-vector.h"

// NOLINTBEGIN
// clang-format off
namespace ns3::released
{

struct UsesTwtElement : TwtElement {
    void Use() {
        IS(ID, uint8_t);
        IS(membership, bool);
        IS(longUnit, bool);
        IS(sets, std::vector<TwtBroadcastSet>);
        IS(individual, std::optional<TwtIndividualSet>);
        IS(GetTypeId(), TypeId);
        IS(Deserialize(A<Buffer::Iterator>()), uint32_t);
        IS(A<TwtElement*>(), Header*);
    }
    void Use() const {
        IS(GetInstanceTypeId(), TypeId);
        IS(GetSerializedSize(), uint32_t);
        IS(Serialize(A<Buffer::Iterator>()), void);
        IS(Print(A<std::ostream&>()), void);
    }
};
struct UsesTwtEnergyMeter : TwtEnergyMeter {
    void Use() {
        IS(new TwtEnergyMeter(A<Ptr<WifiPhy>>(), A<Time>()), TwtEnergyMeter*);
    }
    void Use() const {
        IS(Read(), double);
    }
};
struct UsesTwtHelper : TwtHelper {
    void Use() {
        IS(new TwtHelper(), TwtHelper*);
        IS(AddGroup(A<Time>(), A<Time>(), A<Time>()), void);
        IS(SetStaticArp(A<bool>()), void);
        IS(SetAttribute(A<const std::string&>(), A<const AttributeValue&>()), void);
        IS(SetStationAttribute(A<const std::string&>(), A<const AttributeValue&>()), void);
        IS(GetStationManager(A<Ptr<NetDevice>>()), Ptr<TwtStationManager>);
        IS(AssignStreams(A<const NetDeviceContainer&>(), A<int64_t>()), int64_t);
    }
    void Use() const {
        IS(Install(A<Ptr<NetDevice>>(), A<const NetDeviceContainer&>(), A<const TwtStationProfile&>()), Ptr<TwtSchedulerManager>);
        IS(Install(A<Ptr<NetDevice>>(), A<const NetDeviceContainer&>()), Ptr<TwtSchedulerManager>);
        IS(Install(A<Ptr<NetDevice>>(), A<const NetDeviceContainer&>(), A<const std::vector<TwtStationProfile>&>()), Ptr<TwtSchedulerManager>);
        IS(Add(A<Ptr<NetDevice>>(), A<Ptr<NetDevice>>(), A<const TwtStationProfile&>()), Ptr<TwtStationManager>);
        IS(Add(A<Ptr<NetDevice>>(), A<Ptr<NetDevice>>()), Ptr<TwtStationManager>);
    }
};
struct UsesTwtMacHelper : TwtMacHelper {
    void Use() {
        IS(A<TwtMacHelper*>(), WifiMacHelper*);
    }
    void Use() const {
        IS(Create(A<Ptr<WifiNetDevice>>(), A<WifiStandard>()), Ptr<WifiMac>);
    }
};
struct UsesTwtMonitor : TwtMonitor {
    void Use() {
        IS(new TwtMonitor(A<const NetDeviceContainer&>(), A<Ptr<Application>>(), A<Time>(), A<const TwtPacketObserver&>(), A<const TwtSleepObserver&>()), TwtMonitor*);
        IS(new TwtMonitor(A<const NetDeviceContainer&>(), A<Ptr<Application>>(), A<Time>()), TwtMonitor*);
        IS(Finish(), std::vector<TwtStationStats>);
    }
};
struct UsesTwtNegotiation : TwtNegotiation {
    void Use() {
        IS(State::LISTENING, State);
        IS(State::ASKING, State);
        IS(State::MEMBER, State);
        IS(State::REJECTED, State);
        IS(State::WITHDRAWN, State);
        IS(Effect::NONE, Effect);
        IS(Effect::COUNTERED, Effect);
        IS(Effect::ACCEPTED, Effect);
        IS(Effect::REFUSED, Effect);
        IS(Effect::UNWANTED, Effect);
        IS(Wish(A<TwtSetupCommand>(), A<const TwtAgreement&>()), void);
        IS(Withdraw(), void);
        IS(Reset(), void);
        IS(Pause(), void);
        IS(HearBeacon(A<const std::optional<TwtElement>&>(), A<bool>(), A<Time>()), Effect);
        IS(MakeRequest(A<Time>()), TwtSetupHeader);
        IS(HearSetup(A<const TwtSetupHeader&>(), A<Time>()), Effect);
        IS(HearTeardown(A<const TwtTeardownHeader&>()), void);
    }
    void Use() const {
        IS(GetState(), State);
        IS(GetAgreements(), const std::vector<TwtAgreement>&);
    }
};
struct UsesTwtNetwork : TwtNetwork {
    void Use() {
        IS(new TwtNetwork(A<const TwtScenario&>(), A<const TwtObservers&>()), TwtNetwork*);
        IS(new TwtNetwork(A<const TwtScenario&>()), TwtNetwork*);
        IS(EnablePcap(A<const std::string&>()), void);
        IS(Run(), TwtResults);
    }
    void Use() const {
        IS(GetStart(), Time);
        IS(GetAp(), Ptr<NetDevice>);
        IS(GetStations(), const NetDeviceContainer&);
        IS(GetManager(), Ptr<TwtSchedulerManager>);
    }
};
struct UsesTwtRadioMeter : TwtRadioMeter {
    void Use() {
        IS(new TwtRadioMeter(A<Ptr<WifiPhy>>(), A<Time>(), A<std::function<void(Time from, Time to)>>()), TwtRadioMeter*);
        IS(new TwtRadioMeter(A<Ptr<WifiPhy>>(), A<Time>()), TwtRadioMeter*);
    }
    void Use() const {
        IS(Read(), TwtRadioUse);
    }
};
struct UsesTwtSchedulerManager : TwtSchedulerManager {
    void Use() {
        IS(A<AcceptedCallback*>(), AcceptedCallback*);
        IS(A<AllocationCallback*>(), AllocationCallback*);
        IS(A<TriggerCallback*>(), TriggerCallback*);
        IS(GetTypeId(), TypeId);
        IS(new TwtSchedulerManager(), TwtSchedulerManager*);
        IS(Attach(A<Ptr<WifiMac>>()), void);
        IS(AddGroup(A<const TwtGroup&>()), void);
        IS(AddStation(A<Ptr<WifiMac>>(), A<const TwtStationProfile&>()), void);
        IS(SetFading(A<Ptr<const TwtChannelModel>>()), void);
        IS(SetPowerLevels(A<std::vector<double>>()), void);
        IS(AssignStreams(A<int64_t>()), int64_t);
        IS(Prepare(), void);
        IS(GetSchedule(), const TwtAirSchedule&);
        IS(GetPlan(), const TwtPlan&);
        IS(SetProfile(A<uint32_t>(), A<const TwtStationProfile&>()), void);
        IS(Replan(), void);
        IS(Move(A<uint32_t>(), A<uint32_t>()), void);
        IS(Teardown(A<uint32_t>()), void);
        IS(A<TwtSchedulerManager*>(), Object*);
    }
    void Use() const {
        IS(GetAgreement(A<uint32_t>()), std::optional<TwtAgreement>);
        IS(IsMember(A<uint32_t>()), bool);
    }
};
struct UsesTwtSetupHeader : TwtSetupHeader {
    void Use() {
        IS(CATEGORY, uint8_t);
        IS(dialogToken, uint8_t);
        IS(element, TwtElement);
        IS(GetTypeId(), TypeId);
        IS(Make(A<TwtSetupCommand>(), A<const TwtAgreement&>(), A<Time>()), TwtSetupHeader);
        IS(Deserialize(A<Buffer::Iterator>()), uint32_t);
        IS(A<TwtSetupHeader*>(), Header*);
    }
    void Use() const {
        IS(GetInstanceTypeId(), TypeId);
        IS(GetSerializedSize(), uint32_t);
        IS(Serialize(A<Buffer::Iterator>()), void);
        IS(Print(A<std::ostream&>()), void);
        IS(MakeReject(), TwtSetupHeader);
        IS(GetCommand(), TwtSetupCommand);
        IS(IsRequest(), bool);
        IS(GetAgreement(A<Time>()), TwtAgreement);
    }
};
struct UsesTwtStationManager : TwtStationManager {
    void Use() {
        IS(A<JoinedCallback*>(), JoinedCallback*);
        IS(A<SetupFailedCallback*>(), SetupFailedCallback*);
        IS(A<DropCallback*>(), DropCallback*);
        IS(GetTypeId(), TypeId);
        IS(new TwtStationManager(), TwtStationManager*);
        IS(Attach(A<Ptr<WifiMac>>()), void);
        IS(JoinGroup(A<uint8_t>(), A<TwtSetupCommand>()), void);
        IS(JoinGroup(), void);
        IS(RequestIndividual(A<const TwtAgreement&>(), A<TwtSetupCommand>()), void);
        IS(RequestIndividual(A<const TwtAgreement&>()), void);
        IS(Teardown(), void);
        IS(A<TwtStationManager*>(), Object*);
    }
    void Use() const {
        IS(GetAgreement(), std::optional<TwtAgreement>);
        IS(GetGroupId(), std::optional<uint8_t>);
    }
};
struct UsesTwtTeardownHeader : TwtTeardownHeader {
    void Use() {
        IS(individual, bool);
        IS(id, uint8_t);
        IS(all, bool);
        IS(GetTypeId(), TypeId);
        IS(For(A<const TwtAgreement&>()), TwtTeardownHeader);
        IS(Deserialize(A<Buffer::Iterator>()), uint32_t);
        IS(A<TwtTeardownHeader*>(), Header*);
    }
    void Use() const {
        IS(GetInstanceTypeId(), TypeId);
        IS(GetSerializedSize(), uint32_t);
        IS(Serialize(A<Buffer::Iterator>()), void);
        IS(Print(A<std::ostream&>()), void);
        IS(Ends(A<const TwtAgreement&>()), bool);
    }
};
struct UsesTwtTrafficHelper : TwtTrafficHelper {
    void Use() {
        IS(new TwtTrafficHelper(A<const InetSocketAddress&>()), TwtTrafficHelper*);
        IS(AssignStreams(A<const ApplicationContainer&>(), A<int64_t>()), int64_t);
    }
    void Use() const {
        IS(Install(A<const NodeContainer&>(), A<Ptr<TwtTraffic>>()), ApplicationContainer);
        IS(InstallSink(A<Ptr<Node>>()), ApplicationContainer);
    }
};
struct UsesTwtUplink : TwtUplink {
    void Use() {
        IS(new TwtUplink(A<Ptr<WifiPhy>>(), A<const TwtRadio&>(), A<Ptr<const TwtLinkModel>>(), A<TwtFading>()), TwtUplink*);
        IS(AddStation(A<Ptr<WifiPhy>>()), void);
        IS(Install(A<Ptr<WifiPhy>>()), void);
        IS(HoldBlock(), void);
        IS(A<TwtUplink*>(), SimpleRefCount<TwtUplink>*);
    }
    void Use() const {
        IS(GetGains(A<uint32_t>(), A<double*>()), void);
        IS(GetModel(), Ptr<const TwtChannelModel>);
        IS(GetDownlinkLoss(A<uint32_t>()), double);
        IS(GetUplinkLoss(A<uint32_t>()), double);
        IS(IsRandom(A<uint32_t>()), bool);
        IS(GetLastTransmission(A<uint32_t>()), const Transmission&);
        IS(GetFade(A<const MobilityModel*>(), A<const MobilityModel*>()), double);
    }
};
struct UsesTwtWakeSchedule : TwtWakeSchedule {
    void Use() {
        IS(new TwtWakeSchedule(A<Time>(), A<Time>(), A<uint32_t>(), A<uint32_t>()), TwtWakeSchedule*);
        IS(new TwtWakeSchedule(A<Time>(), A<Time>(), A<uint32_t>()), TwtWakeSchedule*);
        IS(HearBeacon(A<Time>(), A<Time>()), void);
        IS(EndPeriod(A<Time>()), void);
    }
    void Use() const {
        IS(Advise(A<const std::vector<TwtAgreement>&>(), A<Time>()), Advice);
    }
};
IS(TwtSetupCommand::REQUEST, TwtSetupCommand);
IS(TwtSetupCommand::SUGGEST, TwtSetupCommand);
IS(TwtSetupCommand::DEMAND, TwtSetupCommand);
IS(TwtSetupCommand::GROUPING, TwtSetupCommand);
IS(TwtSetupCommand::ACCEPT, TwtSetupCommand);
IS(TwtSetupCommand::ALTERNATE, TwtSetupCommand);
IS(TwtSetupCommand::DICTATE, TwtSetupCommand);
IS(TwtSetupCommand::REJECT, TwtSetupCommand);
IS(TwtAccess::TWT, TwtAccess);
IS(TwtAccess::EDCA, TwtAccess);
IS(TwtAccess::EDCA_RTS, TwtAccess);
IS(TwtAccess::OFDMA, TwtAccess);
IS(TwtGetName(A<TwtSetupCommand>()), const char*);
IS(TwtFitEnergyModel(A<Ptr<WifiRadioEnergyModel>>(), A<Ptr<WifiPhy>>(), A<std::function<void(double amperes)>>()), void);
IS(TwtFitEnergyModel(A<Ptr<WifiRadioEnergyModel>>(), A<Ptr<WifiPhy>>()), void);
IS(TwtFormatNumber(A<double>()), std::string);
IS(TwtQuoteCsv(A<const std::string&>()), std::string);
IS(TwtWriteAllocations(A<std::ostream&>()), TwtAllocationObserver);
IS(TwtWritePackets(A<std::ostream&>()), TwtPacketObserver);
IS(TwtWriteSleep(A<std::ostream&>()), TwtSleepObserver);
IS(TwtMakePrintable(A<std::string>()), std::string);
struct UsesTwtBroadcastSet : TwtBroadcastSet {
    void Use() {
        IS(request, bool);
        IS(command, TwtSetupCommand);
        IS(trigger, bool);
        IS(unannounced, bool);
        IS(recommendation, uint8_t);
        IS(wakeTime, uint16_t);
        IS(duration, uint8_t);
        IS(interval, TwtWakeInterval);
        IS(id, uint8_t);
        IS(persistence, uint8_t);
        IS(From(A<const TwtGroup&>(), A<uint8_t>(), A<bool>(), A<Time>()), TwtBroadcastSet);
        IS((TwtBroadcastSet{request, command, trigger, unannounced, recommendation, wakeTime, duration, interval, id, persistence}), TwtBroadcastSet);
    }
    void Use() const {
        IS(ToGroup(A<bool>(), A<Time>()), TwtGroup);
    }
};
struct UsesTwtFading : TwtFading {
    void Use() {
        IS(model, Ptr<const TwtChannelModel>);
        IS(rayleigh, int64_t);
        IS(random, TwtRandom);
        IS(origin, Time);
        IS(block, Time);
        IS((TwtFading{model, rayleigh, random, origin, block}), TwtFading);
    }
};
struct UsesTwtIndividualSet : TwtIndividualSet {
    void Use() {
        IS(request, bool);
        IS(command, TwtSetupCommand);
        IS(trigger, bool);
        IS(implicit, bool);
        IS(unannounced, bool);
        IS(flow, uint8_t);
        IS(wakeTime, uint64_t);
        IS(duration, uint8_t);
        IS(interval, TwtWakeInterval);
        IS((TwtIndividualSet{request, command, trigger, implicit, unannounced, flow, wakeTime, duration, interval}), TwtIndividualSet);
    }
    void Use() const {
        IS(ToGroup(A<bool>()), TwtGroup);
    }
};
struct UsesTwtQueueSize : TwtQueueSize {
    void Use() {
        IS(field, uint8_t);
        IS(From(A<uint32_t>()), TwtQueueSize);
        IS((TwtQueueSize{field}), TwtQueueSize);
    }
    void Use() const {
        IS(GetLeast(), uint32_t);
        IS(GetMost(), uint32_t);
    }
};
struct UsesTwtRadio : TwtRadio {
    void Use() {
        IS(band, WifiPhyBand);
        IS(width, uint16_t);
        IS(ruTones, uint32_t);
        IS(maxPower, double);
        IS(minPower, double);
        IS(powerLevels, std::vector<double>);
        IS(controlRate, uint32_t);
        IS(maxErrorRate, double);
        IS(noiseDensity, double);
        IS(minRssi, double);
        IS(preambleSnr, double);
        IS(errorModel, Ptr<ErrorRateModel>);
        IS(new TwtRadio(), TwtRadio*);
        IS(new TwtRadio(A<const TwtRadio&>()), TwtRadio*);
        IS(ReadAp(A<Ptr<WifiPhy>>()), void);
    }
    void Use() const {
        IS(GetLayout(), TwtRuLayout);
        IS(GetRuNoise(), double);
        IS(CountPowerSteps(), uint32_t);
        IS(GetPowerSteps(), TwtPowerSet);
        IS(GetTriggerTxVector(), WifiTxVector);
        IS(GetControlTxVector(), WifiTxVector);
        IS(GetOverhead(A<uint32_t>(), A<bool>()), Time);
        IS(GetAccessDelay(), Time);
        IS(GetNullFrameTime(), Time);
        IS(MakeLinkModel(A<Time>()), Ptr<TwtMcsLinkModel>);
    }
};
struct UsesTwtResults : TwtResults {
    void Use() {
        IS(start, Time);
        IS(duration, Time);
        IS(groups, std::vector<TwtGroup>);
        IS(stations, std::vector<TwtStationResult>);
        IS(notes, std::vector<std::string>);
        IS((TwtResults{start, duration, groups, stations, notes}), TwtResults);
    }
    void Use() const {
        IS(GetTimelyRate(A<bool>()), double);
        IS(GetAveragePower(A<const TwtStationResult&>()), double);
        IS(IsOverBudget(A<const TwtStationResult&>()), bool);
        IS(GetAwakeFraction(A<const TwtStationResult&>()), double);
        IS(GetMeanAwakeFraction(), double);
        IS(GetEnergy(A<const TwtStationResult&>()), double);
        IS(GetTotal(), TwtFlowStats);
        IS(GetEnergyPerTimely(), std::optional<double>);
        IS(GetFairness(), std::optional<double>);
        IS(Print(A<std::ostream&>()), void);
    }
};
struct UsesTwtScenario : TwtScenario {
    void Use() {
        IS(FIRST_STREAM, int64_t);
        IS(duration, Time);
        IS(block, Time);
        IS(radio, TwtRadio);
        IS(shannon, bool);
        IS(fading, Ptr<const TwtChannelModel>);
        IS(loss, double);
        IS(groups, std::vector<TwtGroup>);
        IS(grouping, ObjectFactory);
        IS(allocator, ObjectFactory);
        IS(stations, std::vector<TwtStationProfile>);
        IS(access, TwtAccess);
        IS(positions, std::vector<std::pair<double, double>>);
        IS(exponent, double);
        IS(coherence, Time);
        IS(measuredChannel, bool);
        IS(autoGroups, bool);
        IS(planner, ObjectFactory);
        IS(earlyEnd, bool);
        IS(listenInterval, uint16_t);
        IS(new TwtScenario(), TwtScenario*);
        IS(AddMixedLoad(A<uint32_t>(), A<double>()), void);
        IS(AddMixedLoad(A<uint32_t>()), void);
    }
    void Use() const {
        IS(MakeProblem(), TwtProblem);
        IS(MakeDraws(), TwtDraws);
        IS(Plan(), TwtPlan);
        IS(RunSlotted(A<const TwtPlan&>(), A<const TwtObservers&>()), TwtResults);
        IS(RunSlotted(A<const TwtPlan&>()), TwtResults);
    }
};
struct UsesTwtStationResult : TwtStationResult {
    void Use() {
        IS(profile, TwtStationProfile);
        IS(group, uint32_t);
        IS(stats, TwtStationStats);
        IS(mac, std::string);
        IS(aid, uint16_t);
        IS((TwtStationResult{profile, group, stats, mac, aid}), TwtStationResult);
    }
};
struct UsesTwtTrigger : TwtTrigger {
    void Use() {
        IS(group, uint32_t);
        IS(poll, bool);
        IS(airtime, double);
        IS(users, std::vector<User>);
        IS(more, bool);
        IS((TwtTrigger{group, poll, airtime, users, more}), TwtTrigger);
    }
};
struct UsesTwtTriggerUser : TwtTrigger::User {
    void Use() {
        IS(station, uint32_t);
        IS(ru, uint32_t);
        IS(mcs, int);
        IS(targetRssi, int);
        IS(power, double);
        IS(tones, uint32_t);
        IS(packets, uint32_t);
        IS(tid, uint8_t);
        IS((TwtTrigger::User{station, ru, mcs, targetRssi, power, tones, packets, tid}), TwtTrigger::User);
    }
};
struct UsesTwtUplinkTransmission : TwtUplink::Transmission {
    void Use() {
        IS(power, double);
        IS(ru, uint32_t);
        IS(block, int64_t);
        IS((TwtUplink::Transmission{power, ru, block}), TwtUplink::Transmission);
    }
};
struct UsesTwtWakeScheduleAdvice : TwtWakeSchedule::Advice {
    void Use() {
        IS(awake, bool);
        IS(until, Time);
        IS((TwtWakeSchedule::Advice{awake, until}), TwtWakeSchedule::Advice);
    }
};

} // namespace ns3::released

// clang-format on
// NOLINTEND
