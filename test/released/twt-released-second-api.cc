// SPDX-License-Identifier: GPL-2.0-only

// Every declaration that the second release added to the public headers, used as a program would.
// The test is that this compiles. Never change what is here.

#include "twt-released-api.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/twt-action-listener.h"
#include "ns3/twt-adaptive-allocator.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-allocator.h"
#include "ns3/twt-ap-listener.h"
#include "ns3/twt-application.h"
#include "ns3/twt-block-policy.h"
#include "ns3/twt-bound.h"
#include "ns3/twt-burst-admission.h"
#include "ns3/twt-burst-dropper.h"
#include "ns3/twt-channel-model.h"
#include "ns3/twt-csv-writer.h"
#include "ns3/twt-device-model.h"
#include "ns3/twt-device-profile.h"
#include "ns3/twt-downlink-block.h"
#include "ns3/twt-downlink-service.h"
#include "ns3/twt-doze-schedule.h"
#include "ns3/twt-element.h"
#include "ns3/twt-evaluator.h"
#include "ns3/twt-exchange-policy.h"
#include "ns3/twt-flow-ledger.h"
#include "ns3/twt-flow-stats.h"
#include "ns3/twt-group-scheduler.h"
#include "ns3/twt-group-view.h"
#include "ns3/twt-group.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-link-model.h"
#include "ns3/twt-maybe-override.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-negotiation.h"
#include "ns3/twt-poisson-traffic.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/twt-problem.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-qos-characteristics.h"
#include "ns3/twt-quiet-element.h"
#include "ns3/twt-radio.h"
#include "ns3/twt-results.h"
#include "ns3/twt-rician-channel.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/twt-ru-menu.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/twt-scenario.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-scs-header.h"
#include "ns3/twt-scs-requester.h"
#include "ns3/twt-service-policy.h"
#include "ns3/twt-service-step.h"
#include "ns3/twt-setup-requester.h"
#include "ns3/twt-sleep-account.h"
#include "ns3/twt-slotted-engine.h"
#include "ns3/twt-sta-listeners.h"
#include "ns3/twt-stagger.h"
#include "ns3/twt-station-manager.h"
#include "ns3/twt-station-status.h"
#include "ns3/twt-step-clock.h"
#include "ns3/twt-traffic-helper.h"
#include "ns3/twt-traffic.h"
#include "ns3/twt-trigger.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/twt-uplink-channel.h"
#include "ns3/twt-uplink.h"
#include "ns3/twt-wake-schedule.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-phy.h"

// NOLINTBEGIN
// clang-format off
namespace ns3::released::second
{

struct UsesTwtActionListener : TwtActionListener {
    void ReceiveSetup(Mac48Address, const TwtSetupHeader&, double) override;
    void ReceiveTeardown(Mac48Address, const TwtTeardownHeader&) override;
    void ReceiveScs(Mac48Address, const TwtScsHeader&) override;
    void NotifySetupSent(Mac48Address, const TwtSetupHeader&, bool) override;
    void NotifyTeardownSent(Mac48Address, const TwtTeardownHeader&, bool) override;
};
static_assert(!std::is_abstract_v<UsesTwtActionListener>);
struct UsesTwtAdaptiveAllocator : TwtAdaptiveAllocator {
    double AllocateDownlink(const TwtDownlinkBlock&, std::vector<TwtGrant>&) override;
    bool CountsBursts() const override;
};
struct UsesTwtAgreement : TwtAgreement {
    void Use() const {
        IS(IsOptional(A<Time>()), bool);
        IS(GetNextRequiredStart(A<Time>()), Time);
        IS(ToString(), std::string);
    }
};
struct UsesTwtAllocationRecord : TwtAllocationRecord {
    void Use() {
        IS(direction, TwtDirection);
        IS((TwtAllocationRecord{timeNs, group, station, ru, tones, mcs, power, packets, airtime, backlog, held, gain, powerQueue, direction}), TwtAllocationRecord);
    }
};
struct UsesTwtAllocator : TwtAllocator {
    double AllocateDownlink(const TwtDownlinkBlock&, std::vector<TwtGrant>&) override;
    bool CountsBursts() const override;
    void Allocate(const TwtBlock&, std::vector<TwtGrant>&) override;
};
static_assert(!std::is_abstract_v<UsesTwtAllocator>);
struct UsesTwtApListener : TwtApListener {
    void NotifyAccepted(Mac48Address, const TwtAgreement&) override;
    void NotifyEnded(Mac48Address, const TwtAgreement&) override;
    void NotifyOverload(uint32_t) override;
    void NotifyDrop(uint32_t, Ptr<const Packet>, TwtOutcome) override;
    void NotifyAllocation(const TwtAllocationRecord&) override;
    void NotifyRestrictedPeriod(const TwtRestrictedPeriod&) override;
    bool NotifyFlows(uint32_t, const std::vector<Ptr<TwtTraffic>>&) override;
    void NotifyTrigger(const TwtTrigger&) override;
};
static_assert(!std::is_abstract_v<UsesTwtApListener>);
struct UsesTwtApplication : TwtApplication {
    void Use() {
        IS(NotifyReceived(A<const TwtDeadlineTag&>()), void);
    }
    void Use() const {
        IS(GetRemote(), const Address&);
        IS(GetFlow(), uint32_t);
    }
};
struct UsesTwtBlock : TwtBlock {
    void Use() {
        IS(ruLayouts, const TwtRuLayouts*);
    }
};
struct UsesTwtBlockPolicy : TwtBlockPolicy {
    void Add(const TwtFlowSpec&) override;
    void Remove(uint32_t) override;
    const TwtServiceStep& Next(double, double, TwtGroupView&) override;
    void NotifyResponse(uint32_t, uint32_t, uint32_t, uint32_t) override;
    bool SolicitsReports() const override;
    std::unique_ptr<TwtStepClock> MakeClock(int64_t) const override;
    TwtServicePolicy::Ru GetRu(uint32_t) const override;
    void Use() {
        IS(A<TwtBlockPolicy*>(), ns3::TwtServicePolicy*);
        IS(new TwtBlockPolicy(A<const TwtServicePolicy::Setup&>()), TwtBlockPolicy*);
        IS(Allocate(A<double>(), A<double>()), bool);
        IS(SetPacketSize(A<uint32_t>(), A<uint32_t>()), void);
    }
};
struct UsesTwtBroadcastSet : TwtBroadcastSet {
    void Use() {
        IS(RESTRICTED, uint8_t);
        IS(scheduleInfo, uint8_t);
        IS(trafficInfo, std::optional<TwtTidBitmaps>);
        IS((TwtBroadcastSet{request, command, trigger, unannounced, recommendation, wakeTime, duration, interval, id, persistence, scheduleInfo, trafficInfo}), TwtBroadcastSet);
    }
};
struct UsesTwtBurstAdmission : TwtBurstAdmission {
    void Use() {
        IS(ChooseUplink(A<const TwtBlock&>()), const std::vector<Job>&);
        IS(ChooseDownlink(A<const TwtDownlinkBlock&>()), const std::vector<Job>&);
        IS(NotifyDownlink(A<const TwtDownlinkBlock&>(), A<const std::vector<TwtGrant>&>()), void);
    }
};
struct UsesTwtBurstAdmissionJob : TwtBurstAdmission::Job {
    void Use() {
        IS(candidate, uint32_t);
        IS(need, double);
        IS(service, double);
        IS(rank, double);
        IS(small, bool);
        IS((TwtBurstAdmission::Job{candidate, need, service, rank, small}), TwtBurstAdmission::Job);
    }
};
struct UsesTwtBurstDropper : TwtBurstDropper {
    void Use() {
        IS(A<TwtBurstDropper*>(), ns3::Object*);
        IS(GetTypeId(), TypeId);
        IS(new TwtBurstDropper(), TwtBurstDropper*);
        IS(Attach(A<Ptr<WifiMac>>()), void);
    }
};
struct UsesTwtCandidate : TwtCandidate {
    void Use() {
        IS(share, double);
        IS(declared, bool);
        IS((TwtCandidate{station, backlog, held, weight, powerQueue, powerPrice, steadyPower, powerCap, gains, rates, packetSize, credit, bursts, thresholds, share, declared}), TwtCandidate);
    }
};
struct UsesTwtChannelModel : TwtChannelModel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
};
static_assert(!std::is_abstract_v<UsesTwtChannelModel>);
struct UsesTwtDeviceModel : TwtDeviceModel {
    void Use() {
        IS(A<TwtDeviceModel*>(), ns3::Object*);
        IS(GetTypeId(), TypeId);
        IS(Get(A<Ptr<WifiPhy>>()), Ptr<TwtDeviceModel>);
        IS(Install(A<Ptr<WifiPhy>>(), A<const TwtDeviceProfile&>()), void);
        IS(NotifyWaking(), void);
        IS(A<WakingCallback*>(), WakingCallback*);
    }
    void Use() const {
        IS(FindProfile(), const std::optional<TwtDeviceProfile>&);
        IS(GetProfile(), const TwtDeviceProfile&);
    }
};
struct UsesTwtDeviceProfile : TwtDeviceProfile {
    void Use() {
        IS(voltage, double);
        IS(sleepCurrent, double);
        IS(listenCurrent, double);
        IS(rxCurrent, double);
        IS(txCurrent, double);
        IS(txPower, double);
        IS(wakeTime, Time);
        IS(wakeCurrent, std::optional<double>);
        IS(drift, double);
        IS(minSleep, Time);
        IS(minDuration, Time);
        IS(txFromListen, bool);
        IS(Ideal(), TwtDeviceProfile);
        IS(Tgax(), TwtDeviceProfile);
        IS(Esp32C6(), TwtDeviceProfile);
        IS((TwtDeviceProfile{voltage, sleepCurrent, listenCurrent, rxCurrent, txCurrent, txPower, wakeTime, wakeCurrent, drift, minSleep, minDuration, txFromListen}), TwtDeviceProfile);
    }
    void Use() const {
        IS(Check(), void);
        IS(FindObjection(A<const TwtGroup&>()), std::string);
        IS(GetTxCurrent(A<double>()), double);
        IS(GetWakeCurrent(), double);
        IS(GetShortestSleep(), Time);
    }
};
struct UsesTwtDownlinkBlock : TwtDownlinkBlock {
    void Use() {
        IS(candidates, std::vector<TwtDownlinkCandidate>);
        IS(ruLayouts, const TwtRuLayouts*);
        IS(left, double);
        IS((TwtDownlinkBlock{candidates, ruLayouts, left}), TwtDownlinkBlock);
    }
    void Use() const {
        IS(GetSnr(A<uint32_t>(), A<uint32_t>()), double);
        IS(GetThreshold(A<uint32_t>(), A<uint32_t>(), A<int>()), double);
        IS(FindMcs(A<uint32_t>(), A<uint32_t>()), int);
        IS(GetLoad(A<const TwtGrant&>(), A<double>()), TwtDownlinkBlock::Load);
        IS(GetAirtime(A<const TwtGrant&>(), A<double>()), double);
        IS(GetAckAirtime(A<const std::vector<TwtGrant>&>()), double);
        IS(GetLongest(A<const std::vector<TwtGrant>&>()), double);
        IS(FindFault(A<const std::vector<TwtGrant>&>(), A<double>()), const char*);
    }
};
struct UsesTwtDownlinkBlockLoad : TwtDownlinkBlock::Load {
    void Use() {
        IS(packets, uint32_t);
        IS(bytes, double);
        IS(all, bool);
        IS((TwtDownlinkBlock::Load{packets, bytes, all}), TwtDownlinkBlock::Load);
    }
};
struct UsesTwtDownlinkCandidate : TwtDownlinkCandidate {
    void Use() {
        IS(member, uint32_t);
        IS(weight, double);
        IS(airtime, double);
        IS(power, double);
        IS(ackMcs, int);
        IS(gains, std::vector<double>);
        IS(bursts, std::vector<TwtQueuedBurst>);
        IS((TwtDownlinkCandidate{member, weight, airtime, power, ackMcs, gains, bursts}), TwtDownlinkCandidate);
    }
};
struct UsesTwtDownlinkPpdu : TwtDownlinkPpdu {
    void Use() {
        IS(airtime, double);
        IS(users, std::vector<User>);
        IS((TwtDownlinkPpdu{airtime, users}), TwtDownlinkPpdu);
    }
};
struct UsesTwtDownlinkPpduUser : TwtDownlinkPpdu::User {
    void Use() {
        IS(station, uint32_t);
        IS(ru, uint32_t);
        IS(tones, uint32_t);
        IS(mcs, int);
        IS(packets, uint32_t);
        IS(ackMcs, int);
        IS(ackTargetRssi, int);
        IS(tid, uint8_t);
        IS((TwtDownlinkPpdu::User{station, ru, tones, mcs, packets, ackMcs, ackTargetRssi, tid}), TwtDownlinkPpdu::User);
    }
};
struct UsesTwtDownlinkService : TwtDownlinkService {
    void Use() {
        IS(new TwtDownlinkService(A<Ptr<const TwtLinkModel>>(), A<Ptr<TwtAllocator>>(), A<bool>()), TwtDownlinkService*);
        IS(Add(A<double>()), void);
        IS(Remove(A<uint32_t>()), void);
        IS(Begin(A<const TwtPeriodTime&>()), void);
        IS(Read(A<uint32_t>(), A<TwtGroupView&>()), void);
        IS(Allocate(A<TwtServiceStep&>()), bool);
        IS(NotifyUplink(A<double>(), A<uint32_t>()), void);
        IS(NotifyResult(A<uint32_t>(), A<bool>()), void);
    }
    void Use() const {
        IS(HasData(), bool);
        IS(GoesFirst(A<double>()), bool);
        IS(GetCandidate(A<uint32_t>()), const TwtDownlinkCandidate&);
    }
};
struct UsesTwtDozeSchedule : TwtDozeSchedule {
    void Use() {
        IS(new TwtDozeSchedule(A<Time>(), A<Time>(), A<uint32_t>(), A<uint32_t>()), TwtDozeSchedule*);
        IS(new TwtDozeSchedule(A<Time>(), A<Time>(), A<uint32_t>()), TwtDozeSchedule*);
        IS(ReceiveBeacon(A<Time>(), A<Time>()), void);
        IS(SetDrift(A<double>()), void);
        IS(EndPeriod(A<Time>()), void);
    }
    void Use() const {
        IS(GetPowerState(A<const std::vector<TwtAgreement>&>(), A<Time>()), TwtDozeSchedule::PowerState);
        IS(GetPowerState(A<const std::vector<TwtAgreement>&>(), A<Time>(), A<Time>()), TwtDozeSchedule::PowerState);
        IS(GetBeaconState(A<Time>()), TwtDozeSchedule::PowerState);
    }
};
struct UsesTwtDozeSchedulePowerState : TwtDozeSchedule::PowerState {
    void Use() {
        IS(awake, bool);
        IS(until, Time);
        IS(reason, const char*);
        IS(earliest, Time);
        IS((TwtDozeSchedule::PowerState{awake, until, reason, earliest}), TwtDozeSchedule::PowerState);
    }
};
struct UsesTwtEnergyByState : TwtEnergyByState {
    void Use() {
        IS(sleep, double);
        IS(waking, double);
        IS(listening, double);
        IS(receiving, double);
        IS(sending, double);
        IS((TwtEnergyByState{sleep, waking, listening, receiving, sending}), TwtEnergyByState);
    }
    void Use() const {
        IS(GetTotal(), double);
    }
};
struct UsesTwtEvaluatorScore : TwtEvaluator::Score {
    void Use() {
        IS(starved, double);
        IS((TwtEvaluator::Score{worth, awake, starved}), TwtEvaluator::Score);
    }
};
struct UsesTwtExchangePolicy : TwtExchangePolicy {
    void Add(const TwtFlowSpec&) override;
    void Remove(uint32_t) override;
    const TwtServiceStep& Next(double, double, TwtGroupView&) override;
    void NotifyResponse(uint32_t, uint32_t, uint32_t, uint32_t) override;
    void NotifySilence(uint32_t) override;
    bool SolicitsReports() const override;
    std::unique_ptr<TwtStepClock> MakeClock(int64_t) const override;
    TwtServicePolicy::Ru GetRu(uint32_t) const override;
    void Use() {
        IS(A<TwtExchangePolicy*>(), ns3::TwtServicePolicy*);
        IS(new TwtExchangePolicy(A<const TwtServicePolicy::Setup&>()), TwtExchangePolicy*);
    }
    void Use() const {
        IS(HasEnded(A<uint32_t>()), bool);
    }
};
struct UsesTwtFading : TwtFading {
    void Use() {
        IS(rician, Ptr<const TwtRicianChannel>);
        IS((TwtFading{model, rayleigh, random, origin, block, rician}), TwtFading);
    }
};
struct UsesTwtFadingSpec : TwtFadingSpec {
    void Use() {
        IS(kFactor, double);
        IS(doppler, double);
        IS(coherenceBandwidth, double);
        IS((TwtFadingSpec{kFactor, doppler, coherenceBandwidth}), TwtFadingSpec);
    }
    void Use() const {
        IS(IsSet(), bool);
    }
};
struct UsesTwtFixedChannel : TwtFixedChannel {
    void Use() {
        IS(FindMeans(A<const TwtChannelModel&>(), A<uint32_t>(), A<const TwtLinkModel&>()), std::vector<double>);
    }
};
struct UsesTwtFlowLedger : TwtFlowLedger {
    void Use() {
        IS(new TwtFlowLedger(A<uint32_t>(), A<TwtPacketObserver>(), A<uint32_t>()), TwtFlowLedger*);
        IS(new TwtFlowLedger(A<uint32_t>(), A<TwtPacketObserver>()), TwtFlowLedger*);
    }
};
struct UsesTwtFlowSpec : TwtFlowSpec {
    void Use() {
        IS(station, uint32_t);
        IS(weight, double);
        IS(budget, double);
        IS(packetSize, uint32_t);
        IS(deadline, double);
        IS(period, double);
        IS(burstPackets, uint32_t);
        IS(declared, bool);
        IS(saturated, bool);
        IS(mixed, bool);
        IS(backlogged, bool);
        IS(oneTid, bool);
        IS(downlinkDeadline, double);
        IS(wakeTime, double);
        IS((TwtFlowSpec{station, weight, budget, packetSize, deadline, period, burstPackets, declared, saturated, mixed, backlogged, oneTid, downlinkDeadline, wakeTime}), TwtFlowSpec);
    }
};
struct UsesTwtFlowStats : TwtFlowStats {
    void Use() {
        IS(timelyBurstPackets, uint64_t);
    }
};
struct UsesTwtGroup : TwtGroup {
    void Use() {
        IS(restricted, std::optional<TwtTidBitmaps>);
        IS((TwtGroup{offset, interval, duration, restricted}), TwtGroup);
    }
};
struct UsesTwtGroupView : TwtGroupView {
    TwtGroupView::Status GetStatus(uint32_t) const override;
    TwtGroupView::Backlog GetBacklog(uint32_t) override;
    bool HasPendingFrames(uint32_t) const override;
    void GetGains(uint32_t, double, double*) const override;
    void GetQueued(uint32_t, std::vector<Queued>&) override;
    bool HoldsRestricted(uint32_t, TwtDirection) const override;
    void NotifyTooLong(uint32_t) override;
    double GetDownlinkPower(uint32_t) const override;
};
static_assert(!std::is_abstract_v<UsesTwtGroupView>);
struct UsesTwtGroupViewBacklog : TwtGroupView::Backlog {
    void Use() {
        IS(earlier, uint32_t);
        IS(least, uint32_t);
        IS(most, uint32_t);
        IS(reportedNs, int64_t);
        IS((TwtGroupView::Backlog{earlier, least, most, reportedNs}), TwtGroupView::Backlog);
    }
};
struct UsesTwtGroupViewQueued : TwtGroupView::Queued {
    void Use() {
        IS(packets, uint32_t);
        IS(packetSize, uint32_t);
        IS(deadline, std::optional<double>);
        IS(Append(A<std::vector<Queued>&>(), A<const TwtGroupView::Queued&>()), void);
        IS((TwtGroupView::Queued{packets, packetSize, deadline}), TwtGroupView::Queued);
    }
};
struct UsesTwtGroupViewStatus : TwtGroupView::Status {
    void Use() {
        IS(packetSize, uint32_t);
        IS(tids, uint32_t);
        IS(limit, uint32_t);
        IS(dozing, bool);
        IS(mayHoldHigher, bool);
        IS(optional, bool);
        IS((TwtGroupView::Status{packetSize, tids, limit, dozing, mayHoldHigher, optional}), TwtGroupView::Status);
    }
};
struct UsesTwtGrouping : TwtGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
};
static_assert(!std::is_abstract_v<UsesTwtGrouping>);
struct UsesTwtHelper : TwtHelper {
    void Use() {
        IS(AddRestrictedGroup(A<Time>(), A<Time>(), A<Time>(), A<TwtTidBitmaps>()), void);
        IS(AddRestrictedGroup(A<Time>(), A<Time>(), A<Time>()), void);
        IS(SetProtection(A<const TwtProtection&>()), void);
        IS(SupportRestrictedTwt(A<const NetDeviceContainer&>(), A<double>()), void);
        IS(SupportRestrictedTwt(A<const NetDeviceContainer&>()), void);
        IS(SupportQuiet(A<const NetDeviceContainer&>(), A<double>()), void);
        IS(SupportQuiet(A<const NetDeviceContainer&>()), void);
        IS(DeclareFlowsOnAir(), void);
        IS(StaggerPeriods(), void);
        IS(SetDevice(A<const TwtDeviceProfile&>()), void);
        IS(EnableLogComponents(A<LogLevel>()), void);
        IS(EnableLogComponents(), void);
    }
};
struct UsesTwtKnownBurst : TwtKnownBurst {
    void Use() {
        IS(begun, bool);
        IS((TwtKnownBurst{packets, slack, service, begun}), TwtKnownBurst);
    }
};
struct UsesTwtLinkModel : TwtLinkModel {
    const TwtRuLayouts* GetMenu() const override;
    std::vector<TwtRate> GetRates(uint32_t, double) const override;
    double GetAirtime(uint32_t, int, uint32_t) const override;
    void Use() const {
        IS(GetRuLayouts(), const TwtRuLayouts*);
    }
};
static_assert(!std::is_abstract_v<UsesTwtLinkModel>);
struct UsesTwtMatchingAllocator : TwtMatchingAllocator {
    bool Score(const TwtBlock&, uint32_t, double*) const override;
    TwtGrant Grant(const TwtBlock&, uint32_t, uint32_t) const override;
};
static_assert(!std::is_abstract_v<UsesTwtMatchingAllocator>);
struct UsesTwtMcsLinkModel : TwtMcsLinkModel {
    const TwtRuLayouts* GetMenu() const override;
    void Use() {
        IS(SetRuLayouts(A<Ptr<const TwtRuLayouts>>()), void);
        IS(SetMenu(A<Ptr<const TwtRuLayouts>>()), void);
        IS(GetSubframeBytes(A<uint32_t>()), uint32_t);
    }
    void Use() const {
        IS(GetMcsCount(), int);
        IS(GetPsduAirtime(A<double>(), A<int>()), double);
        IS(GetPsduRoom(A<int>(), A<double>()), double);
    }
};
struct UsesTwtNegotiation : TwtNegotiation {
    void Use() {
        IS(A<TwtNegotiation*>(), ns3::TwtSetupRequester*);
        IS(HearBeacon(A<const std::optional<TwtElement>&>(), A<bool>(), A<Time>()), TwtSetupRequester::Effect);
        IS(HearSetup(A<const TwtSetupHeader&>(), A<Time>()), TwtSetupRequester::Effect);
    }
};
struct UsesTwtPacketRecord : TwtPacketRecord {
    void Use() {
        IS(flow, uint32_t);
        IS((TwtPacketRecord{station, burst, packets, createdNs, deadlineNs, outcome, timeNs, flow}), TwtPacketRecord);
    }
};
struct UsesTwtPeriodTime : TwtPeriodTime {
    void Use() {
        IS(now, double);
        IS(start, double);
        IS(duration, double);
        IS(interval, double);
        IS((TwtPeriodTime{now, start, duration, interval}), TwtPeriodTime);
    }
    void Use() const {
        IS(GetService(A<double>()), double);
    }
};
struct UsesTwtPoissonTraffic : TwtPoissonTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetPeriod() const override;
    void Use() {
        IS(A<TwtPoissonTraffic*>(), ns3::TwtCbrTraffic*);
        IS(GetTypeId(), TypeId);
    }
};
struct UsesTwtPowerSaveHelper : TwtPowerSaveHelper {
    void Use() {
        IS(SetListenInterval(A<uint16_t>()), void);
        IS(SetDevice(A<const TwtDeviceProfile&>()), void);
    }
    void Use() const {
        IS(Install(A<Ptr<NetDevice>>(), A<const NetDeviceContainer&>()), void);
    }
};
struct UsesTwtPowerStateSource : TwtPowerStateSource {
    TwtDozeSchedule::PowerState GetPowerState() const override;
    bool IsTriggered() const override;
};
static_assert(!std::is_abstract_v<UsesTwtPowerStateSource>);
struct UsesTwtProblem : TwtProblem {
    void Use() {
        IS(apPower, double);
        IS(polled, bool);
        IS(listenInterval, uint16_t);
        IS(lateStart, Time);
        IS((TwtProblem{block, groups, stations, link, channel, allocator, earlyEnd, apPower, polled, listenInterval, lateStart}), TwtProblem);
    }
    void Use() const {
        IS(CheckDevice(A<uint32_t>(), A<const TwtGroup&>()), void);
    }
};
struct UsesTwtProtection : TwtProtection {
    void Use() {
        IS(nav, bool);
        IS(txopLimit, Time);
        IS(lead, Time);
        IS(quiet, bool);
        IS((TwtProtection{nav, txopLimit, lead, quiet}), TwtProtection);
    }
    void Use() const {
        IS(Check(), void);
    }
};
struct UsesTwtProtectionStats : TwtProtectionStats {
    void Use() {
        IS(LATE_US, int64_t);
        IS(periods, uint64_t);
        IS(late, uint64_t);
        IS(delay, Time);
        IS(worstDelay, Time);
        IS(reservedBefore, Time);
        IS(reserved, Time);
        IS(Add(A<const TwtRestrictedPeriod&>()), void);
        IS((TwtProtectionStats{periods, late, delay, worstDelay, reservedBefore, reserved}), TwtProtectionStats);
    }
};
struct UsesTwtQosCharacteristics : TwtQosCharacteristics {
    void Use() {
        IS(direction, uint8_t);
        IS(tid, uint8_t);
        IS(minServiceInterval, uint32_t);
        IS(maxServiceInterval, uint32_t);
        IS(minDataRate, uint32_t);
        IS(delayBound, uint32_t);
        IS(maxMsduSize, std::optional<uint32_t>);
        IS(meanDataRate, std::optional<uint32_t>);
        IS(burstSize, std::optional<uint32_t>);
        IS(From(A<const TwtTraffic&>(), A<bool>()), TwtQosCharacteristics);
        IS(From(A<const TwtTraffic&>()), TwtQosCharacteristics);
        IS(Deserialize(A<Buffer::Iterator>(), A<uint32_t>()), std::optional<TwtQosCharacteristics>);
        IS((TwtQosCharacteristics{direction, tid, minServiceInterval, maxServiceInterval, minDataRate, delayBound, maxMsduSize, meanDataRate, burstSize}), TwtQosCharacteristics);
    }
    void Use() const {
        IS(ToTraffic(), Ptr<TwtTraffic>);
        IS(GetSerializedSize(), uint32_t);
        IS(Serialize(A<Buffer::Iterator&>()), void);
    }
};
struct UsesTwtQueueListener : TwtQueueListener {
    void NotifyEnqueue(Ptr<const WifiMpdu>) override;
    void NotifyBacklog(bool) override;
    Time GetWaitForPeriod() const override;
    void NotifyDrop(Ptr<const Packet>, TwtOutcome) override;
};
static_assert(!std::is_abstract_v<UsesTwtQueueListener>);
struct UsesTwtQueuedBurst : TwtQueuedBurst {
    void Use() {
        IS(packets, uint32_t);
        IS(packetSize, uint32_t);
        IS(slack, double);
        IS(service, double);
        IS((TwtQueuedBurst{packets, packetSize, slack, service}), TwtQueuedBurst);
    }
};
struct UsesTwtQuietElement : TwtQuietElement {
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator) const override;
    uint32_t Deserialize(Buffer::Iterator) override;
    void Print(std::ostream&) const override;
    void Use() {
        IS(A<TwtQuietElement*>(), ns3::Header*);
        IS(ID, uint8_t);
        IS(GetTypeId(), TypeId);
        IS(Cover(A<Time>(), A<Time>()), TwtQuietElement);
        IS(count, uint8_t);
        IS(period, uint8_t);
        IS(duration, uint16_t);
        IS(offset, uint16_t);
    }
    void Use() const {
        IS(GetInterval(A<Time>(), A<Time>()), std::pair<Time, Time>);
    }
};
struct UsesTwtRadio : TwtRadio {
    void Use() {
        IS(streams, uint8_t);
        IS(maxDensity, double);
        IS(eht, bool);
    }
    void Use() const {
        IS(GetMaxPower(A<double>()), double);
    }
};
struct UsesTwtRadioUse : TwtRadioUse {
    void Use() {
        IS(waking, double);
        IS(wakes, uint64_t);
        IS(off, double);
        IS((TwtRadioUse{radiated, asleep, transmitting, receiving, drawn, waking, wakes, off}), TwtRadioUse);
    }
    void Use() const {
        IS(GetEnergy(A<const TwtDeviceProfile&>(), A<double>()), TwtEnergyByState);
    }
};
struct UsesTwtRestrictedPeriod : TwtRestrictedPeriod {
    void Use() {
        IS(id, uint8_t);
        IS(start, Time);
        IS(delay, Time);
        IS(reservedBefore, Time);
        IS(reserved, Time);
        IS((TwtRestrictedPeriod{id, start, delay, reservedBefore, reserved}), TwtRestrictedPeriod);
    }
};
struct UsesTwtResults : TwtResults {
    void Use() {
        IS(protection, TwtProtectionStats);
        IS((TwtResults{start, duration, groups, stations, notes, protection}), TwtResults);
    }
    void Use() const {
        IS(GetEnergyByState(A<const TwtStationResult&>()), TwtEnergyByState);
        IS(GetAverageCurrent(A<const TwtStationResult&>()), double);
        IS(GetBatteryDays(A<const TwtStationResult&>()), std::optional<double>);
        IS(GetShortestBatteryDays(), std::optional<double>);
        IS(GetWakeRate(A<const TwtStationResult&>()), double);
        IS(GetMeanWakeRate(), double);
        IS(GetBurstGoodput(A<const TwtFlowStats&>()), double);
        IS(GetEnergyPerGoodput(), std::optional<double>);
    }
};
struct UsesTwtRicianChannel : TwtRicianChannel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(A<TwtRicianChannel*>(), ns3::TwtChannelModel*);
        IS(Make(A<const TwtFadingSpec&>(), A<Time>(), A<Time>(), A<const TwtRadio&>()), Ptr<const TwtRicianChannel>);
    }
    void Use() const {
        IS(WithMean(A<Ptr<const TwtChannelModel>>()), Ptr<const TwtChannelModel>);
        IS(Fade(A<const TwtRandom&>(), A<uint32_t>(), A<int64_t>(), A<uint32_t>(), A<double*>()), void);
    }
};
struct UsesTwtRuLayouts : TwtRuLayouts {
    void Use() {
        IS(A<TwtRuLayouts*>(), SimpleRefCount<TwtRuLayouts>*);
        IS(MCS_COUNT, int);
        IS(new TwtRuLayouts(A<std::vector<Size>>(), A<uint32_t>(), A<TwtRuLayouts::Timing>()), TwtRuLayouts*);
    }
    void Use() const {
        IS(GetSizes(), const std::vector<Size>&);
        IS(GetRus(), const std::vector<Ru>&);
        IS(GetMcsCount(), int);
        IS(GetLink(A<uint32_t>()), const TwtMcsLinkModel&);
        IS(GetTiming(), const TwtRuLayouts::Timing&);
        IS(Find(A<uint32_t>(), A<uint32_t>()), uint32_t);
        IS(GetBand(A<uint32_t>()), uint32_t);
        IS(GetGain(A<uint32_t>(), A<const double*>()), double);
        IS(GetThresholds(A<uint32_t>()), const std::vector<double>&);
    }
};
struct UsesTwtRuLayoutsRu : TwtRuLayouts::Ru {
    void Use() {
        IS(size, uint32_t);
        IS(index, uint32_t);
        IS(firstUnit, uint32_t);
        IS(units, uint32_t);
        IS(parts, std::vector<uint32_t>);
        IS((TwtRuLayouts::Ru{size, index, firstUnit, units, parts}), TwtRuLayouts::Ru);
    }
};
struct UsesTwtRuLayoutsSize : TwtRuLayouts::Size {
    void Use() {
        IS(link, Ptr<const TwtMcsLinkModel>);
        IS(bandwidth, double);
        IS(rus, std::vector<uint32_t>);
        IS((TwtRuLayouts::Size{link, bandwidth, rus}), TwtRuLayouts::Size);
    }
};
struct UsesTwtRuLayoutsTiming : TwtRuLayouts::Timing {
    void Use() {
        IS(basic, std::vector<double>);
        IS(poll, std::vector<double>);
        IS(release, double);
        IS(wait, double);
        IS(longest, double);
        IS(longestWait, double);
        IS(heSigB, std::vector<double>);
        IS(sifs, double);
        IS((TwtRuLayouts::Timing{basic, poll, release, wait, longest, longestWait, heSigB, sifs}), TwtRuLayouts::Timing);
    }
};
struct UsesTwtSaturatedTraffic : TwtSaturatedTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    uint32_t GetBacklog() const override;
    void Use() {
        IS(A<TwtSaturatedTraffic*>(), ns3::TwtTraffic*);
        IS(GetTypeId(), TypeId);
        IS(IsLifetime(A<Time>()), bool);
    }
};
struct UsesTwtScenario : TwtScenario {
    void Use() {
        IS(polled, bool);
        IS(fadingSpec, TwtFadingSpec);
        IS(powerSave, bool);
        IS(dropBursts, bool);
        IS(rateManager, std::string);
        IS(txopLimit, Time);
        IS(protection, TwtProtection);
        IS(restrictedSupport, double);
        IS(quietSupport, double);
        IS(declareOnAir, bool);
    }
    void Use() const {
        IS(GetRadioWithAntennas(), TwtRadio);
        IS(IsStock(A<uint32_t>()), bool);
        IS(ListNotes(), std::vector<std::string>);
    }
};
struct UsesTwtSchedulerManager : TwtSchedulerManager {
    void Use() {
        IS(SetProtection(A<const TwtProtection&>()), void);
        IS(Join(A<uint32_t>(), A<uint32_t>()), void);
        IS(Leave(A<uint32_t>(), A<uint32_t>()), void);
        IS(SetGroup(A<uint32_t>(), A<const TwtGroup&>()), void);
        IS(RemoveGroup(A<uint32_t>()), void);
        IS(GetStationStatus(), std::vector<TwtStationStatus>);
        IS(A<DropCallback*>(), DropCallback*);
        IS(A<RestrictedPeriodCallback*>(), RestrictedPeriodCallback*);
        IS(A<FlowsDeclaredCallback*>(), FlowsDeclaredCallback*);
        IS(A<NoteCallback*>(), NoteCallback*);
    }
    void Use() const {
        IS(GetProtectionStats(), const TwtProtectionStats&);
    }
};
struct UsesTwtScsHeader : TwtScsHeader {
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator) const override;
    uint32_t Deserialize(Buffer::Iterator) override;
    void Print(std::ostream&) const override;
    void Use() {
        IS(A<TwtScsHeader*>(), ns3::Header*);
        IS(CATEGORY, uint8_t);
        IS(SUCCESS, uint16_t);
        IS(REQUEST_DECLINED, uint16_t);
        IS(RequestType::ADD, RequestType);
        IS(RequestType::REMOVE, RequestType);
        IS(RequestType::CHANGE, RequestType);
        IS(GetTypeId(), TypeId);
        IS(response, bool);
        IS(dialogToken, uint8_t);
        IS(streams, std::vector<Stream>);
    }
};
struct UsesTwtScsHeaderStream : TwtScsHeader::Stream {
    void Use() {
        IS(id, uint8_t);
        IS(type, TwtScsHeader::RequestType);
        IS(characteristics, std::optional<TwtQosCharacteristics>);
        IS(status, uint16_t);
        IS((TwtScsHeader::Stream{id, type, characteristics, status}), TwtScsHeader::Stream);
    }
};
struct UsesTwtScsRequester : TwtScsRequester {
    void Use() {
        IS(SetFlows(A<std::vector<TwtQosCharacteristics>>()), void);
        IS(Reset(), void);
        IS(MakeRequest(), TwtScsHeader);
        IS(ReceiveResponse(A<const TwtScsHeader&>()), std::optional<bool>);
    }
    void Use() const {
        IS(IsPending(), bool);
        IS(OnlySends(), bool);
    }
};
struct UsesTwtServicePolicy : TwtServicePolicy {
    void Add(const TwtFlowSpec&) override;
    void Remove(uint32_t) override;
    const TwtServiceStep& Next(double, double, TwtGroupView&) override;
    void NotifyResponse(uint32_t, uint32_t, uint32_t, uint32_t) override;
    void NotifySilence(uint32_t) override;
    bool SolicitsReports() const override;
    std::unique_ptr<TwtStepClock> MakeClock(int64_t) const override;
    TwtServicePolicy::Ru GetRu(uint32_t) const override;
    UsesTwtServicePolicy(TwtServicePolicy::Setup a, double b) : TwtServicePolicy(a, b) {}
    double GetGain(uint32_t, uint32_t) const override;
    bool CanDeliver(uint32_t, double) const override;
    double GetPowerCap(uint32_t) const override;
    struct UsesTwtServicePolicyMember : TwtServicePolicy::Member {
        void Use() {
            IS(flow, TwtFlowSpec);
            IS(account, TwtPowerAccount);
            IS(gains, std::vector<double>);
            IS(restrictedUplink, bool);
            IS(restrictedDownlink, bool);
            IS((TwtServicePolicy::Member{flow, account, gains, restrictedUplink, restrictedDownlink}), TwtServicePolicy::Member);
        }
    };
    void Use() {
        IS(Make(A<const TwtServicePolicy::Setup&>()), std::unique_ptr<TwtServicePolicy>);
        IS(GetAccount(A<uint32_t>()), TwtPowerAccount&);
        IS(NotifyDownlinkResult(A<uint32_t>(), A<bool>()), void);
        IS(ResetStep(), void);
        IS(ReadRestricted(A<const TwtGroupView&>()), void);
        IS(OfferDownlink(A<uint32_t>(), A<TwtGroupView&>()), void);
        IS(CountUplink(), void);
        IS(RunAllocator(), bool);
        IS(m_setup, TwtServicePolicy::Setup);
        IS(m_blockSeconds, double);
        IS(m_interval, double);
        IS(m_dutyCycle, double);
        IS(m_members, std::vector<Member>);
        IS(m_block, TwtBlock);
        IS(m_step, TwtServiceStep);
        IS(m_downlink, TwtDownlinkService);
    }
    void Use() const {
        IS(Describe(A<const TwtGrant&>(), A<uint32_t>(), A<int64_t>()), TwtAllocationRecord);
        IS(ExplainNoGrant(A<uint32_t>()), const char*);
        IS(OrderRestricted(A<bool>()), std::optional<bool>);
        IS(GetShortestDeadline(A<uint32_t>()), double);
        IS(GetPollCredit(A<uint32_t>(), A<double>()), double);
        IS(RefuseGrant(A<const char*>(), A<const char*>()), void);
    }
};
static_assert(!std::is_abstract_v<UsesTwtServicePolicy>);
struct UsesTwtServicePolicyRu : TwtServicePolicy::Ru {
    void Use() {
        IS(index, uint32_t);
        IS(tones, uint32_t);
        IS((TwtServicePolicy::Ru{index, tones}), TwtServicePolicy::Ru);
    }
};
struct UsesTwtServicePolicySetup : TwtServicePolicy::Setup {
    void Use() {
        IS(group, TwtGroup);
        IS(block, Time);
        IS(link, Ptr<const TwtLinkModel>);
        IS(allocator, Ptr<TwtAllocator>);
        IS(earlyEnd, bool);
        IS(exactBacklogs, bool);
        IS(largestPacket, uint32_t);
        IS(downlink, bool);
        IS((TwtServicePolicy::Setup{group, block, link, allocator, earlyEnd, exactBacklogs, largestPacket, downlink}), TwtServicePolicy::Setup);
    }
};
struct UsesTwtServiceStep : TwtServiceStep {
    void Use() {
        IS(Kind::WAIT, Kind);
        IS(Kind::POLL, Kind);
        IS(Kind::DATA, Kind);
        IS(Kind::END, Kind);
        IS(GUARD, double);
        IS(kind, TwtServiceStep::Kind);
        IS(direction, TwtDirection);
        IS(grants, std::vector<TwtGrant>);
        IS(airtime, double);
        IS(more, bool);
        IS(member, std::optional<uint32_t>);
        IS(until, double);
        IS(acks, std::vector<TwtGrant>);
        IS(ackAirtime, double);
        IS((TwtServiceStep{kind, direction, grants, airtime, more, member, until, acks, ackAirtime}), TwtServiceStep);
    }
    void Use() const {
        IS(Grants(A<uint32_t>()), bool);
        IS(EndsPeriodFor(A<uint32_t>()), bool);
    }
};
struct UsesTwtSetupRequester : TwtSetupRequester {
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
        IS(SetRequest(A<TwtSetupCommand>(), A<const TwtAgreement&>()), void);
        IS(Withdraw(), void);
        IS(Reset(), void);
        IS(Pause(), void);
        IS(ReceiveBeacon(A<const std::optional<TwtElement>&>(), A<bool>(), A<Time>()), TwtSetupRequester::Effect);
        IS(MakeRequest(A<Time>()), TwtSetupHeader);
        IS(ReceiveSetup(A<const TwtSetupHeader&>(), A<Time>()), TwtSetupRequester::Effect);
        IS(ReceiveTeardown(A<const TwtTeardownHeader&>()), void);
        IS(SetDevice(A<const TwtDeviceProfile&>()), void);
    }
    void Use() const {
        IS(GetState(), TwtSetupRequester::State);
        IS(GetAgreements(), const std::vector<TwtAgreement>&);
    }
};
struct UsesTwtSleepAccount : TwtSleepAccount {
    void Use() {
        IS(new TwtSleepAccount(A<const TwtDeviceProfile&>(), A<uint16_t>()), TwtSleepAccount*);
        IS(NotifyAwake(A<double>(), A<double>(), A<bool>()), void);
        IS(Finish(A<double>()), TwtSleepAccount::Totals);
    }
};
struct UsesTwtSleepAccountTotals : TwtSleepAccount::Totals {
    void Use() {
        IS(asleep, double);
        IS(waking, double);
        IS(wakes, uint64_t);
        IS((TwtSleepAccount::Totals{asleep, waking, wakes}), TwtSleepAccount::Totals);
    }
};
struct UsesTwtStaListener : TwtStaListener {
    void ReceiveBeacon(Ptr<const WifiMpdu>) override;
    bool NotifyTrigger(Time) override;
    void NotifyPeriodEnd(bool) override;
    bool IsOwnRestrictedPeriod(Time) const override;
    bool HasManagementFrame(AcIndex) const override;
};
static_assert(!std::is_abstract_v<UsesTwtStaListener>);
struct UsesTwtStationManager : TwtStationManager {
    void Use() {
        IS(DeclareFlows(A<const std::vector<Ptr<TwtTraffic>>&>()), void);
        IS(A<FlowsDeclaredCallback*>(), FlowsDeclaredCallback*);
    }
    void Use() const {
        IS(GetAgreements(), std::vector<TwtAgreement>);
    }
};
struct UsesTwtStationProfile : TwtStationProfile {
    void Use() {
        IS(moreTraffic, std::vector<Ptr<TwtTraffic>>);
        IS(twt, bool);
        IS(ipv6, bool);
        IS(device, std::optional<TwtDeviceProfile>);
        IS(battery, double);
        IS((TwtStationProfile{name, weight, averagePower, buffer, traffic, group, moreTraffic, twt, ipv6, device, battery}), TwtStationProfile);
    }
    void Use() const {
        IS(GetDevice(), TwtDeviceProfile);
        IS(GetFlows(), std::vector<Ptr<TwtTraffic>>);
        IS(GetScheduledFlows(), std::vector<Ptr<TwtTraffic>>);
        IS(OnlySends(), bool);
        IS(HasFlow(A<TwtDirection>()), bool);
        IS(GetPacketSize(A<const TwtTraffic&>()), uint32_t);
        IS(GetFlowSpec(A<uint32_t>()), TwtFlowSpec);
    }
};
struct UsesTwtStationStats : TwtStationStats {
    void Use() {
        IS(flows, std::vector<TwtFlowStats>);
        IS((TwtStationStats{flow, radio, disassociations, flows}), TwtStationStats);
    }
};
struct UsesTwtStationStatus : TwtStationStatus {
    void Use() {
        IS(address, Mac48Address);
        IS(associated, bool);
        IS(responsive, bool);
        IS(settled, bool);
        IS(agreements, std::vector<TwtAgreement>);
        IS(groups, std::vector<uint32_t>);
        IS(flows, std::vector<Ptr<TwtTraffic>>);
        IS(lastHeard, std::optional<Time>);
        IS(rssi, std::optional<double>);
        IS(lastReport, Time);
        IS(uplinkBacklog, uint32_t);
        IS(downlinkBacklog, uint32_t);
        IS(uplinkPackets, uint64_t);
        IS(downlinkPackets, uint64_t);
        IS((TwtStationStatus{address, associated, responsive, settled, agreements, groups, flows, lastHeard, rssi, lastReport, uplinkBacklog, downlinkBacklog, uplinkPackets, downlinkPackets}), TwtStationStatus);
    }
};
struct UsesTwtStepClock : TwtStepClock {
    int64_t GetTickNs() const override;
    int64_t GetTimeNs() const override;
    TwtStepClock::Now GetNow() const override;
    std::optional<Ticks> GetTicks(const TwtServiceStep&) const override;
    void Advance(const TwtServiceStep&) override;
    void Skip(uint32_t) override;
    void Leave(uint32_t, const TwtServiceStep&) override;
    TwtSleepAccount::Totals Finish(uint32_t) override;
    void Use() {
        IS(MakeSlotted(A<const TwtGroup&>(), A<Time>(), A<int64_t>()), std::unique_ptr<TwtStepClock>);
        IS(MakeContinuous(A<const TwtGroup&>(), A<const TwtRuLayouts::Timing&>(), A<std::size_t>(), A<int64_t>()), std::unique_ptr<TwtStepClock>);
        IS(AddMember(A<const TwtSleepAccount&>()), void);
        IS(m_accounts, std::vector<TwtSleepAccount>);
    }
};
static_assert(!std::is_abstract_v<UsesTwtStepClock>);
struct UsesTwtStepClockNow : TwtStepClock::Now {
    void Use() {
        IS(time, double);
        IS(periodStart, double);
        IS((TwtStepClock::Now{time, periodStart}), TwtStepClock::Now);
    }
};
struct UsesTwtStepClockTicks : TwtStepClock::Ticks {
    void Use() {
        IS(first, int64_t);
        IS(last, int64_t);
        IS((TwtStepClock::Ticks{first, last}), TwtStepClock::Ticks);
    }
};
struct UsesTwtTidBitmaps : TwtTidBitmaps {
    void Use() {
        IS(downlink, uint8_t);
        IS(uplink, uint8_t);
        IS((TwtTidBitmaps{downlink, uplink}), TwtTidBitmaps);
    }
    void Use() const {
        IS(operator==(A<const TwtTidBitmaps&>()), bool);
    }
};
struct UsesTwtTraffic : TwtTraffic {
    uint32_t GetBacklog() const override;
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    void Use() const {
        IS(GetDirection(), TwtDirection);
        IS(GetUserPriority(), uint8_t);
    }
};
static_assert(!std::is_abstract_v<UsesTwtTraffic>);
struct UsesTwtTrafficCursor : TwtTrafficCursor {
    void Use() {
        IS(timeNs, int64_t);
        IS((TwtTrafficCursor{random, index, timeNs}), TwtTrafficCursor);
    }
};
struct UsesTwtTrafficHelper : TwtTrafficHelper {
    void Use() {
        IS(new TwtTrafficHelper(A<const Inet6SocketAddress&>()), TwtTrafficHelper*);
    }
};
struct UsesTwtUnknownTraffic : TwtUnknownTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    void Use() {
        IS(A<TwtUnknownTraffic*>(), ns3::TwtTraffic*);
        IS(PACKET_SIZE, uint32_t);
        IS(PATIENCE, double);
        IS(GetTypeId(), TypeId);
        IS(Is(A<Ptr<const TwtTraffic>>()), bool);
        IS(new TwtUnknownTraffic(A<uint32_t>(), A<Time>(), A<Time>(), A<uint32_t>()), TwtUnknownTraffic*);
        IS(new TwtUnknownTraffic(), TwtUnknownTraffic*);
    }
};
struct UsesTwtUplinkChannel : TwtUplinkChannel {
    void Use() {
        IS(A<TwtUplinkChannel*>(), SimpleRefCount<TwtUplinkChannel>*);
        IS(new TwtUplinkChannel(A<Ptr<WifiPhy>>(), A<const TwtRadio&>(), A<Ptr<const TwtLinkModel>>(), A<TwtFading>()), TwtUplinkChannel*);
        IS(AddStation(A<Ptr<WifiPhy>>()), void);
        IS(Install(A<Ptr<WifiPhy>>()), void);
        IS(HoldBlock(), void);
    }
    void Use() const {
        IS(GetGains(A<uint32_t>(), A<double*>()), void);
        IS(GetModel(), Ptr<const TwtChannelModel>);
        IS(GetDownlinkLoss(A<uint32_t>()), double);
        IS(GetUplinkLoss(A<uint32_t>()), double);
        IS(GetDownlinkRatio(A<uint32_t>()), double);
        IS(IsInRange(A<Ptr<WifiPhy>>(), A<Ptr<WifiPhy>>()), bool);
        IS(IsRandom(A<uint32_t>()), bool);
        IS(HasSpectrumLoss(), bool);
        IS(GetLastTransmission(A<uint32_t>()), const TwtUplinkChannel::Transmission&);
        IS(GetFade(A<const MobilityModel*>(), A<const MobilityModel*>()), double);
    }
};
struct UsesTwtUplinkChannelTransmission : TwtUplinkChannel::Transmission {
    void Use() {
        IS(power, double);
        IS(ru, uint32_t);
        IS(block, int64_t);
        IS((TwtUplinkChannel::Transmission{power, ru, block}), TwtUplinkChannel::Transmission);
    }
};
struct UsesTwtWakeSchedule : TwtWakeSchedule {
    void Use() {
        IS(A<TwtWakeSchedule*>(), ns3::TwtDozeSchedule*);
    }
};
IS(TwtDirection::UPLINK, TwtDirection);
IS(TwtDirection::DOWNLINK, TwtDirection);
IS(TwtGetName(A<TwtDirection>()), const char*);
IS(TwtGetAccessCategory(A<uint8_t>()), const char*);
IS(TWT_TIDS_BY_PRIORITY, std::array<uint8_t, 8>);
IS(TwtOrderTids(A<uint8_t>()), std::array<uint8_t, 8>);
IS(TwtGetFlowDraws(A<const TwtRandom&>(), A<uint32_t>()), TwtRandom);
IS(TWT_MAX_RESTRICTED_SHARE, double);
IS(TwtListTids(A<uint8_t>()), std::vector<uint32_t>);
IS(TwtIsOptionalPeriod(A<int64_t>(), A<int64_t>()), bool);
IS(TwtFindPresent(A<const std::vector<TwtAgreement>&>(), A<Time>()), const TwtAgreement*);
IS(TwtFindNextStart(A<const std::vector<TwtAgreement>&>(), A<Time>()), Time);
IS(TwtToNanoSeconds(A<double>()), int64_t);
IS(A<TwtRuMenu*>(), TwtRuMenu*);
IS(TwtHasBound(A<const TwtProblem&>()), bool);
IS(TwtWriteAllocationsByDirection(A<std::ostream&>()), TwtAllocationObserver);
IS(TwtWritePacketsByFlow(A<std::ostream&>()), TwtPacketObserver);
IS(TwtOverlap(A<const std::vector<TwtGroup>&>(), A<const std::vector<TwtGroup>&>()), bool);
IS(TwtFindStagger(A<const std::vector<TwtGroup>&>(), A<const std::vector<TwtGroup>&>()), Time);
IS(A<TwtUplink*>(), TwtUplink*);

} // namespace ns3::released::second

// clang-format on
// NOLINTEND
