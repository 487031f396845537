// SPDX-License-Identifier: GPL-2.0-only

// Every declaration of release 0.1's public headers that need no wifi, used as a program would. The
// test is that this compiles. Add to it at a release, and never change what is here.

#include "twt-released-api.h"

#include "ns3/packet.h"
#include "ns3/twt-adaptive-allocator.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-allocator.h"
#include "ns3/twt-application.h"
#include "ns3/twt-assignment.h"
#include "ns3/twt-bernoulli-traffic.h"
#include "ns3/twt-bound.h"
#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-channel-model.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-dpp-allocator.h"
#include "ns3/twt-error.h"
#include "ns3/twt-evaluator.h"
#include "ns3/twt-exchange-scheduler.h"
#include "ns3/twt-exhaustive-grouping.h"
#include "ns3/twt-fixed-grouping.h"
#include "ns3/twt-flow-ledger.h"
#include "ns3/twt-flow-stats.h"
#include "ns3/twt-greedy-allocator.h"
#include "ns3/twt-greedy-grouping.h"
#include "ns3/twt-group-scheduler.h"
#include "ns3/twt-group.h"
#include "ns3/twt-grouping.h"
#include "ns3/twt-link-model.h"
#include "ns3/twt-matching-allocator.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-power-account.h"
#include "ns3/twt-power-set.h"
#include "ns3/twt-problem.h"
#include "ns3/twt-random.h"
#include "ns3/twt-round-robin-allocator.h"
#include "ns3/twt-round-robin-grouping.h"
#include "ns3/twt-ru-menu.h"
#include "ns3/twt-schedule-planner.h"
#include "ns3/twt-shannon-link-model.h"
#include "ns3/twt-sink.h"
#include "ns3/twt-slotted-engine.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-traffic.h"
#include "ns3/twt-video-traffic.h"

// NOLINTBEGIN
// clang-format off
namespace ns3::released
{

struct UsesTwtAdaptiveAllocator : TwtAdaptiveAllocator {
    void Allocate(const TwtBlock&, std::vector<TwtGrant>&) override;
    bool ChoosesLayout() const override;
    bool IsThreadSafe() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(new TwtAdaptiveAllocator(), TwtAdaptiveAllocator*);
        IS(A<TwtAdaptiveAllocator*>(), ns3::TwtAllocator*);
    }
};
struct UsesTwtAllocator : TwtAllocator {
    void Allocate(const TwtBlock&, std::vector<TwtGrant>&) override;
    bool UsesBacklog() const override;
    bool ChoosesLayout() const override;
    bool IsThreadSafe() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtAllocator*>(), Object*);
    }
    void Use() const {
        IS(IsBudgetEnforced(), bool);
    }
};
struct UsesTwtApplication : TwtApplication {
    void Use() {
        IS(A<BurstCallback*>(), BurstCallback*);
        IS(GetTypeId(), TypeId);
        IS(new TwtApplication(), TwtApplication*);
        IS(AssignStreams(A<int64_t>()), int64_t);
        IS(A<TwtApplication*>(), Application*);
    }
    void Use() const {
        IS(GetTraffic(), Ptr<TwtTraffic>);
    }
};
struct UsesTwtAssignment : TwtAssignment {
    void Use() {
        IS(NONE, int);
        IS(Reset(A<uint32_t>(), A<uint32_t>()), void);
        IS(Set(A<uint32_t>(), A<uint32_t>(), A<double>()), void);
        IS(Solve(), const std::vector<int>&);
    }
};
struct UsesTwtBernoulliTraffic : TwtBernoulliTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtBernoulliTraffic*>(), ns3::TwtTraffic*);
    }
};
struct UsesTwtCbrTraffic : TwtCbrTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    Time GetPeriod() const override;
    uint32_t GetBurstPackets() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(Cbr1(), Ptr<TwtCbrTraffic>);
        IS(Cbr2(), Ptr<TwtCbrTraffic>);
        IS(A<TwtCbrTraffic*>(), ns3::TwtTraffic*);
    }
};
struct UsesTwtChannelModel : TwtChannelModel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(A<TwtChannelModel*>(), SimpleRefCount<TwtChannelModel>*);
    }
};
struct UsesTwtConfigError : TwtConfigError {
    void Use() {
        IS(A<TwtConfigError*>(), std::runtime_error*);
    }
};
struct UsesTwtDeadlineTag : TwtDeadlineTag {
    void Use() {
        IS(node, uint32_t);
        IS(flow, uint32_t);
        IS(burst, uint64_t);
        IS(index, uint32_t);
        IS(deadline, Time);
        IS(GetTypeId(), TypeId);
        IS(Deserialize(A<TagBuffer>()), void);
        IS(A<TwtDeadlineTag*>(), Tag*);
    }
    void Use() const {
        IS(GetInstanceTypeId(), TypeId);
        IS(GetSerializedSize(), uint32_t);
        IS(Serialize(A<TagBuffer>()), void);
        IS(Print(A<std::ostream&>()), void);
    }
};
struct UsesTwtDiscreteChannel : TwtDiscreteChannel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(new TwtDiscreteChannel(A<std::vector<double>>(), A<double>()), TwtDiscreteChannel*);
        IS(new TwtDiscreteChannel(), TwtDiscreteChannel*);
        IS(A<TwtDiscreteChannel*>(), ns3::TwtChannelModel*);
    }
};
struct UsesTwtDppAllocator : TwtDppAllocator {
    bool IsThreadSafe() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtDppAllocator*>(), ns3::TwtMatchingAllocator*);
    }
};
struct UsesTwtEvaluator : TwtEvaluator {
    void Use() {
        IS(new TwtEvaluator(A<const TwtProblem&>(), A<TwtDraws>(), A<Time>(), A<uint32_t>()), TwtEvaluator*);
        IS(Evaluate(A<const std::vector<Trial>&>()), std::vector<Score>);
    }
};
struct UsesTwtExchangeScheduler : TwtExchangeScheduler {
    void Use() {
        IS(A<GainSource*>(), GainSource*);
        IS(new TwtExchangeScheduler(A<const TwtGroup&>(), A<Time>(), A<Ptr<const TwtLinkModel>>(), A<Ptr<TwtAllocator>>(), A<bool>()), TwtExchangeScheduler*);
        IS(Add(A<const Flow&>()), void);
        IS(Remove(A<uint32_t>()), void);
        IS(GetFlow(A<uint32_t>()), Flow&);
        IS(GetAccount(A<uint32_t>()), TwtPowerAccount&);
        IS(Next(A<double>(), A<double>(), A<const GainSource&>()), const TwtStep&);
        IS(Hear(A<uint32_t>(), A<uint32_t>(), A<uint32_t>(), A<uint32_t>()), void);
    }
    void Use() const {
        IS(IsReleased(A<uint32_t>()), bool);
        IS(Describe(A<const TwtGrant&>(), A<uint32_t>(), A<int64_t>()), TwtAllocationRecord);
    }
};
struct UsesTwtExhaustiveGrouping : TwtExhaustiveGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtExhaustiveGrouping*>(), ns3::TwtGrouping*);
    }
};
struct UsesTwtFixedChannel : TwtFixedChannel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(new TwtFixedChannel(A<std::vector<double>>()), TwtFixedChannel*);
        IS(A<TwtFixedChannel*>(), ns3::TwtChannelModel*);
    }
};
struct UsesTwtFixedGrouping : TwtFixedGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtFixedGrouping*>(), ns3::TwtGrouping*);
    }
};
struct UsesTwtFlowLedger : TwtFlowLedger {
    void Use() {
        IS(new TwtFlowLedger(A<uint32_t>(), A<TwtPacketObserver>()), TwtFlowLedger*);
        IS(Open(A<uint64_t>(), A<uint32_t>(), A<int64_t>(), A<int64_t>()), void);
        IS(Close(A<uint64_t>(), A<uint32_t>(), A<TwtOutcome>(), A<int64_t>()), void);
        IS(CloseAll(A<int64_t>()), void);
    }
    void Use() const {
        IS(GetStats(), const TwtFlowStats&);
    }
};
struct UsesTwtFlowStats : TwtFlowStats {
    void Use() {
        IS(generated, uint64_t);
        IS(bursts, uint64_t);
        IS(timelyBursts, uint64_t);
        IS(keepsDelays, bool);
        IS(Add(A<const TwtPacketRecord&>()), void);
        IS(Merge(A<const TwtFlowStats&>()), void);
    }
    void Use() const {
        IS(Get(A<TwtOutcome>()), uint64_t);
        IS(GetDelayQuantile(A<double>()), std::optional<double>);
    }
};
struct UsesTwtGreedyAllocator : TwtGreedyAllocator {
    bool IsThreadSafe() const override;
    bool UsesBacklog() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtGreedyAllocator*>(), ns3::TwtMatchingAllocator*);
    }
};
struct UsesTwtGreedyGrouping : TwtGreedyGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtGreedyGrouping*>(), ns3::TwtGrouping*);
    }
};
struct UsesTwtGroupScheduler : TwtGroupScheduler {
    void Use() {
        IS(new TwtGroupScheduler(A<const TwtGroup&>(), A<Time>(), A<Ptr<const TwtLinkModel>>(), A<Ptr<TwtAllocator>>()), TwtGroupScheduler*);
        IS(Add(A<uint32_t>(), A<double>(), A<double>(), A<uint32_t>()), void);
        IS(Remove(A<uint32_t>()), void);
        IS(SetPacketSize(A<uint32_t>(), A<uint32_t>()), void);
        IS(SetBacklog(A<uint32_t>(), A<uint32_t>(), A<uint32_t>()), void);
        IS(GetGains(A<uint32_t>()), double*);
        IS(Decide(A<double>(), A<double>()), const std::vector<TwtGrant>&);
        IS(GetAccount(A<uint32_t>()), TwtPowerAccount&);
    }
    void Use() const {
        IS(GetAirtime(), double);
        IS(CanSpend(A<uint32_t>(), A<double>()), bool);
        IS(Describe(A<const TwtGrant&>(), A<uint32_t>(), A<int64_t>()), TwtAllocationRecord);
    }
};
struct UsesTwtGrouping : TwtGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(Make(A<const ObjectFactory&>()), Ptr<TwtGrouping>);
        IS(AssignStreams(A<int64_t>()), int64_t);
        IS(IsHigher(A<double>(), A<double>()), bool);
        IS(A<TwtGrouping*>(), Object*);
    }
    void Use() const {
        IS(Plan(A<const TwtProblem&>()), TwtPlan);
        IS(MakeValue(A<const TwtProblem&>()), TwtGroupValue);
    }
};
struct UsesTwtLinkModel : TwtLinkModel {
    std::vector<TwtRate> GetRates(uint32_t, double) const override;
    double GetAirtime(uint32_t, int, uint32_t) const override;
    const TwtRuMenu* GetMenu() const override;
    void Use() {
        IS(A<TwtLinkModel*>(), SimpleRefCount<TwtLinkModel>*);
    }
    void Use() const {
        IS(GetMaxAirtime(), double);
        IS(GetLayout(), const TwtRuLayout&);
        IS(GetPowers(), const TwtPowerSet&);
    }
};
struct UsesTwtMatchingAllocator : TwtMatchingAllocator {
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtMatchingAllocator*>(), ns3::TwtAllocator*);
    }
};
struct UsesTwtMcsLinkModel : TwtMcsLinkModel {
    const TwtRuMenu* GetMenu() const override;
    std::vector<TwtRate> GetRates(uint32_t, double) const override;
    double GetAirtime(uint32_t, int, uint32_t) const override;
    void Use() {
        IS(MPDU_OVERHEAD, uint32_t);
        IS(BLOCK_ACK_WINDOW, uint32_t);
        IS(MAX_AMPDU_BYTES, uint32_t);
        IS(new TwtMcsLinkModel(A<TwtRuLayout>(), A<TwtPowerSet>(), A<double>(), A<TwtMcsTable>()), TwtMcsLinkModel*);
        IS(SetMenu(A<Ptr<const TwtRuMenu>>()), void);
        IS(A<TwtMcsLinkModel*>(), ns3::TwtLinkModel*);
    }
    void Use() const {
        IS(CountPackets(A<uint32_t>(), A<int>(), A<double>()), uint32_t);
        IS(GetThreshold(A<int>(), A<uint32_t>()), double);
        IS(GetReportRate(), TwtRate);
        IS(GetReportAirtime(A<int>(), A<uint32_t>()), double);
    }
};
struct UsesTwtPowerAccount : TwtPowerAccount {
    void Use() {
        IS(ADVANCE, double);
        IS(POLL_SHARE, double);
        IS(new TwtPowerAccount(A<double>(), A<double>(), A<double>(), A<double>(), A<double>()), TwtPowerAccount*);
        IS(ContinueFrom(A<const TwtPowerAccount&>()), void);
        IS(AdvanceTo(A<double>()), void);
        IS(Charge(A<double>()), void);
    }
    void Use() const {
        IS(GetQueue(), double);
        IS(GetPrice(), double);
        IS(GetCredit(), double);
        IS(GetSpent(), double);
    }
};
struct UsesTwtPowerSet : TwtPowerSet {
    void Use() {
        IS(new TwtPowerSet(A<double>()), TwtPowerSet*);
        IS(new TwtPowerSet(A<std::vector<double>>()), TwtPowerSet*);
    }
    void Use() const {
        IS(GetMaximum(), double);
        IS(AtLeast(A<double>()), double);
        IS(RoundUp(A<double>()), double);
        IS(AtMost(A<double>()), double);
    }
};
struct UsesTwtRandom : TwtRandom {
    void Use() {
        IS(new TwtRandom(A<uint64_t>()), TwtRandom*);
        IS(new TwtRandom(), TwtRandom*);
        IS(FromStream(A<int64_t>()), TwtRandom);
    }
    void Use() const {
        IS(GetBits(A<uint64_t>()), uint64_t);
        IS(GetUniform(A<uint64_t>()), double);
        IS(Fork(A<uint64_t>()), TwtRandom);
    }
};
struct UsesTwtRayleighChannel : TwtRayleighChannel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(new TwtRayleighChannel(A<Ptr<const TwtChannelModel>>(), A<int64_t>()), TwtRayleighChannel*);
        IS(Fade(A<const TwtRandom&>(), A<uint32_t>(), A<int64_t>(), A<uint32_t>(), A<double*>()), void);
        IS(A<TwtRayleighChannel*>(), ns3::TwtChannelModel*);
    }
};
struct UsesTwtRoundRobinAllocator : TwtRoundRobinAllocator {
    void Allocate(const TwtBlock&, std::vector<TwtGrant>&) override;
    bool IsThreadSafe() const override;
    bool UsesBacklog() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtRoundRobinAllocator*>(), ns3::TwtAllocator*);
    }
};
struct UsesTwtRoundRobinGrouping : TwtRoundRobinGrouping {
    TwtPartition Choose(const TwtProblem&, const TwtGroupValue&) const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtRoundRobinGrouping*>(), ns3::TwtGrouping*);
    }
};
struct UsesTwtRuMenu : TwtRuMenu {
    void Use() {
        IS(MCS_COUNT, int);
        IS(new TwtRuMenu(A<std::vector<Size>>(), A<uint32_t>(), A<Timing>()), TwtRuMenu*);
        IS(A<TwtRuMenu*>(), SimpleRefCount<TwtRuMenu>*);
    }
    void Use() const {
        IS(GetSizes(), const std::vector<Size>&);
        IS(GetRus(), const std::vector<Ru>&);
        IS(GetLink(A<uint32_t>()), const TwtMcsLinkModel&);
        IS(GetTiming(), const Timing&);
        IS(Find(A<uint32_t>(), A<uint32_t>()), uint32_t);
        IS(GetBand(A<uint32_t>()), uint32_t);
        IS(GetGain(A<uint32_t>(), A<const double*>()), double);
        IS(GetThresholds(A<uint32_t>()), const std::vector<double>&);
    }
};
struct UsesTwtSchedulePlanner : TwtSchedulePlanner {
    void Use() {
        IS(BEACON_SHARE, double);
        IS(GetTypeId(), TypeId);
        IS(Make(A<const ObjectFactory&>(), A<int64_t>()), Ptr<TwtSchedulePlanner>);
        IS(A<TwtSchedulePlanner*>(), Object*);
    }
    void Use() const {
        IS(Plan(A<TwtProblem>()), TwtPlan);
    }
};
struct UsesTwtShannonLinkModel : TwtShannonLinkModel {
    std::vector<TwtRate> GetRates(uint32_t, double) const override;
    double GetAirtime(uint32_t, int, uint32_t) const override;
    void Use() {
        IS(new TwtShannonLinkModel(A<TwtRuLayout>(), A<TwtPowerSet>(), A<double>()), TwtShannonLinkModel*);
        IS(A<TwtShannonLinkModel*>(), ns3::TwtLinkModel*);
    }
};
struct UsesTwtSink : TwtSink {
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(new TwtSink(), TwtSink*);
        IS(A<TwtSink*>(), Application*);
    }
    void Use() const {
        IS(GetTimely(), uint64_t);
        IS(GetLate(), uint64_t);
    }
};
struct UsesTwtTraceChannel : TwtTraceChannel {
    void GetGains(const TwtRandom&, uint32_t, int64_t, uint32_t, double*) const override;
    void Use() {
        IS(Add(A<int64_t>(), A<uint32_t>(), A<uint32_t>(), A<double>()), bool);
        IS(A<TwtTraceChannel*>(), ns3::TwtChannelModel*);
    }
    void Use() const {
        IS(CheckCovers(A<uint32_t>(), A<uint32_t>()), void);
    }
};
struct UsesTwtTraceTraffic : TwtTraceTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(AddBurst(A<Time>(), A<uint64_t>()), void);
        IS(A<TwtTraceTraffic*>(), ns3::TwtTraffic*);
    }
};
struct UsesTwtTraffic : TwtTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    Time GetPeriod() const override;
    uint32_t GetBurstPackets() const override;
    void Use() {
        IS(MAX_PACKET_SIZE, uint32_t);
        IS(GetTypeId(), TypeId);
        IS(GetTick(A<const TwtRandom&>(), A<double>(), A<uint64_t>()), int64_t);
        IS(A<TwtTraffic*>(), Object*);
    }
    void Use() const {
        IS(CountPackets(A<double>()), uint32_t);
    }
};
struct UsesTwtVideoTraffic : TwtVideoTraffic {
    std::optional<TwtBurst> Next(TwtTrafficCursor&) const override;
    Time GetDeadline() const override;
    uint32_t GetPacketSize() const override;
    Time GetPeriod() const override;
    void Use() {
        IS(GetTypeId(), TypeId);
        IS(A<TwtVideoTraffic*>(), ns3::TwtTraffic*);
    }
};
IS(TwtOutcome::TIMELY, TwtOutcome);
IS(TwtOutcome::LATE, TwtOutcome);
IS(TwtOutcome::EXPIRED, TwtOutcome);
IS(TwtOutcome::OVERFLOWED, TwtOutcome);
IS(TwtOutcome::LOST, TwtOutcome);
IS(TwtOutcome::QUEUED, TwtOutcome);
IS(A<TwtPacketObserver*>(), TwtPacketObserver*);
IS(A<TwtAllocationObserver*>(), TwtAllocationObserver*);
IS(A<TwtPartition*>(), TwtPartition*);
IS(A<TwtSleepObserver*>(), TwtSleepObserver*);
IS(TWT_WAKE_TIME_STEP_US, int64_t);
IS(TWT_MAX_GROUPS, uint32_t);
IS(TWT_MAX_STATIONS, uint32_t);
IS(TWT_OUTCOMES, std::array<TwtOutcome, 6>);
IS(TwtNeedsLongUnit(A<Time>()), bool);
IS(TwtRoundIndividual(A<const TwtGroup&>()), TwtGroup);
IS(TwtGetNamingTime(A<const TwtGroup&>(), A<Time>()), Time);
IS(TwtEncodeWakeTime(A<const TwtGroup&>(), A<Time>()), uint16_t);
IS(TwtDecodeWakeTime(A<uint16_t>(), A<Time>()), Time);
IS(TwtFormat(A<Time>()), std::string);
IS(TwtCountBlocks(A<Time>(), A<Time>()), int64_t);
IS(TwtFindClash(A<const TwtGroup&>(), A<const TwtGroup&>()), std::optional<int64_t>);
IS(TwtCheckGroups(A<const std::vector<TwtGroup>&>(), A<Time>()), void);
IS(TwtGetName(A<TwtOutcome>()), const char*);
IS(TwtGetDppFactors(A<const TwtCandidate&>(), A<double>(), A<bool>()), std::pair<double, double>);
IS(TwtComputeBound(A<const TwtProblem&>(), A<const std::optional<TwtPartition>&>(), A<const TwtDraws&>(), A<Time>()), double);
IS(TwtDescribeFlow(A<uint32_t>(), A<const TwtStationProfile&>()), TwtExchangeScheduler::Flow);
IS(TwtRunSlotted(A<const TwtProblem&>(), A<const TwtPartition&>(), A<const TwtDraws&>(), A<Time>(), A<const TwtObservers&>()), std::vector<TwtStationStats>);
IS(TwtRunSlotted(A<const TwtProblem&>(), A<const TwtPartition&>(), A<const TwtDraws&>(), A<Time>()), std::vector<TwtStationStats>);
IS(TwtEvaluateGroup(A<const TwtProblem&>(), A<uint32_t>(), A<const std::vector<uint32_t>&>(), A<const TwtDraws&>(), A<Time>()), double);
struct UsesTwtAgreement : TwtAgreement {
    void Use() {
        IS(periods, TwtGroup);
        IS(individual, bool);
        IS(id, uint8_t);
        IS(trigger, bool);
        IS(announced, bool);
        IS((TwtAgreement{periods, individual, id, trigger, announced}), TwtAgreement);
    }
    void Use() const {
        IS(GetNextStart(A<Time>()), Time);
        IS(GetPeriodEnd(A<Time>()), Time);
        IS(HasSameName(A<const TwtAgreement&>()), bool);
        IS(HasSameTerms(A<const TwtAgreement&>()), bool);
    }
};
struct UsesTwtAirSchedule : TwtAirSchedule {
    void Use() {
        IS(groups, std::vector<TwtGroup>);
        IS(longUnit, bool);
        IS(notes, std::vector<std::string>);
        IS(Round(A<const std::vector<TwtGroup>&>(), A<Time>()), TwtAirSchedule);
        IS((TwtAirSchedule{groups, longUnit, notes}), TwtAirSchedule);
    }
};
struct UsesTwtAllocationRecord : TwtAllocationRecord {
    void Use() {
        IS(timeNs, int64_t);
        IS(group, uint32_t);
        IS(station, uint32_t);
        IS(ru, uint32_t);
        IS(tones, uint32_t);
        IS(mcs, int);
        IS(power, double);
        IS(packets, uint32_t);
        IS(airtime, double);
        IS(backlog, uint32_t);
        IS(held, uint32_t);
        IS(gain, double);
        IS(powerQueue, double);
        IS((TwtAllocationRecord{timeNs, group, station, ru, tones, mcs, power, packets, airtime, backlog, held, gain, powerQueue}), TwtAllocationRecord);
    }
};
struct UsesTwtBlock : TwtBlock {
    void Use() {
        IS(candidates, std::vector<TwtCandidate>);
        IS(rus, uint32_t);
        IS(powers, const TwtPowerSet*);
        IS(menu, const TwtRuMenu*);
        IS(airtime, double);
        IS(left, double);
        IS(closes, bool);
        IS(length, double);
        IS((TwtBlock{candidates, rus, powers, menu, airtime, left, closes, length}), TwtBlock);
    }
    void Use() const {
        IS(GetAirtime(A<const std::vector<TwtGrant>&>()), double);
        IS(FindLayoutFault(A<const std::vector<TwtGrant>&>()), const char*);
        IS(MakeGrant(A<uint32_t>(), A<uint32_t>(), A<double>(), A<uint32_t>()), TwtGrant);
        IS(MakeGrant(A<uint32_t>(), A<uint32_t>(), A<double>()), TwtGrant);
    }
};
struct UsesTwtBurst : TwtBurst {
    void Use() {
        IS(timeNs, int64_t);
        IS(packets, uint32_t);
        IS((TwtBurst{timeNs, packets}), TwtBurst);
    }
    void Use() const {
        IS(GetBlock(A<int64_t>()), int64_t);
    }
};
struct UsesTwtCandidate : TwtCandidate {
    void Use() {
        IS(station, uint32_t);
        IS(backlog, uint32_t);
        IS(held, uint32_t);
        IS(weight, double);
        IS(powerQueue, double);
        IS(powerPrice, double);
        IS(steadyPower, double);
        IS(powerCap, double);
        IS(gains, const double*);
        IS(rates, const std::vector<TwtRate>*);
        IS(packetSize, uint32_t);
        IS(credit, double);
        IS(bursts, const std::vector<TwtKnownBurst>*);
        IS(thresholds, const std::vector<double>*);
        IS((TwtCandidate{station, backlog, held, weight, powerQueue, powerPrice, steadyPower, powerCap, gains, rates, packetSize, credit, bursts, thresholds}), TwtCandidate);
    }
};
struct UsesTwtDraws : TwtDraws {
    void Use() {
        IS(channel, TwtRandom);
        IS(traffic, std::vector<TwtRandom>);
        IS(FromStreams(A<int64_t>(), A<std::size_t>()), TwtDraws);
        IS(FromKey(A<const TwtRandom&>(), A<std::size_t>()), TwtDraws);
        IS((TwtDraws{channel, traffic}), TwtDraws);
    }
};
struct UsesTwtEvaluatorScore : TwtEvaluator::Score {
    void Use() {
        IS(worth, double);
        IS(awake, double);
        IS((TwtEvaluator::Score{worth, awake}), TwtEvaluator::Score);
    }
};
struct UsesTwtEvaluatorTrial : TwtEvaluator::Trial {
    void Use() {
        IS(group, TwtGroup);
        IS(members, std::vector<uint32_t>);
        IS((TwtEvaluator::Trial{group, members}), TwtEvaluator::Trial);
    }
};
struct UsesTwtExchangeSchedulerFlow : TwtExchangeScheduler::Flow {
    void Use() {
        IS(station, uint32_t);
        IS(weight, double);
        IS(budget, double);
        IS(packetSize, uint32_t);
        IS(deadline, double);
        IS(period, double);
        IS(burstPackets, uint32_t);
        IS(reachable, bool);
        IS(needed, bool);
        IS(limit, uint32_t);
        IS(tids, uint32_t);
        IS((TwtExchangeScheduler::Flow{station, weight, budget, packetSize, deadline, period, burstPackets, reachable, needed, limit, tids}), TwtExchangeScheduler::Flow);
    }
};
struct UsesTwtGrant : TwtGrant {
    void Use() {
        IS(candidate, uint32_t);
        IS(ru, uint32_t);
        IS(power, double);
        IS(packets, uint32_t);
        IS(mcs, int);
        IS((TwtGrant{candidate, ru, power, packets, mcs}), TwtGrant);
    }
};
struct UsesTwtGroup : TwtGroup {
    void Use() {
        IS(offset, Time);
        IS(interval, Time);
        IS(duration, Time);
        IS((TwtGroup{offset, interval, duration}), TwtGroup);
    }
    void Use() const {
        IS(GetLastStart(A<Time>()), Time);
        IS(GetNextStart(A<Time>()), Time);
        IS(Contains(A<Time>()), bool);
        IS(GetBlocks(A<Time>()), int64_t);
        IS(GetDutyCycle(A<Time>()), double);
    }
};
struct UsesTwtGroupValue : TwtGroupValue {
    void Use() {
        IS(FromTrials(A<const std::vector<TwtGroup>&>(), A<std::function<std::vector<double>(const std::vector<TwtEvaluator::Trial>&)>>()), TwtGroupValue);
        IS(A<TwtGroupValue*>(), std::function<double(uint32_t group, const std::vector<uint32_t>&members)>*);
    }
    void Use() const {
        IS(GetEach(A<uint32_t>(), A<const std::vector<std::vector<uint32_t>>&>()), std::vector<double>);
    }
};
struct UsesTwtKnownBurst : TwtKnownBurst {
    void Use() {
        IS(packets, uint32_t);
        IS(slack, double);
        IS(service, double);
        IS((TwtKnownBurst{packets, slack, service}), TwtKnownBurst);
    }
};
struct UsesTwtMcsTable : TwtMcsTable {
    void Use() {
        IS(preamble, double);
        IS(symbol, double);
        IS(bitsPerSymbol, std::vector<double>);
        IS(threshold, std::function<double(int mcs, uint32_t bytes)>);
        IS((TwtMcsTable{preamble, symbol, bitsPerSymbol, threshold}), TwtMcsTable);
    }
};
struct UsesTwtObservers : TwtObservers {
    void Use() {
        IS(allocation, TwtAllocationObserver);
        IS(packet, TwtPacketObserver);
        IS(sleep, TwtSleepObserver);
        IS((TwtObservers{allocation, packet, sleep}), TwtObservers);
    }
};
struct UsesTwtPacketRecord : TwtPacketRecord {
    void Use() {
        IS(station, uint32_t);
        IS(burst, uint64_t);
        IS(packets, uint32_t);
        IS(createdNs, int64_t);
        IS(deadlineNs, int64_t);
        IS(outcome, TwtOutcome);
        IS(timeNs, int64_t);
        IS((TwtPacketRecord{station, burst, packets, createdNs, deadlineNs, outcome, timeNs}), TwtPacketRecord);
    }
};
struct UsesTwtPlan : TwtPlan {
    void Use() {
        IS(partition, TwtPartition);
        IS(predicted, std::vector<double>);
        IS(groups, std::vector<TwtGroup>);
        IS(notes, std::vector<std::string>);
        IS((TwtPlan{partition, predicted, groups, notes}), TwtPlan);
    }
};
struct UsesTwtProblem : TwtProblem {
    void Use() {
        IS(block, Time);
        IS(groups, std::vector<TwtGroup>);
        IS(stations, std::vector<TwtStationProfile>);
        IS(link, Ptr<const TwtLinkModel>);
        IS(channel, Ptr<const TwtChannelModel>);
        IS(allocator, ObjectFactory);
        IS(earlyEnd, bool);
        IS((TwtProblem{block, groups, stations, link, channel, allocator, earlyEnd}), TwtProblem);
    }
    void Use() const {
        IS(Check(), void);
        IS(CheckStations(), void);
        IS(GetMembers(A<const TwtPartition&>(), A<uint32_t>()), std::vector<uint32_t>);
        IS(Describe(A<uint32_t>()), std::string);
    }
};
struct UsesTwtRadioUse : TwtRadioUse {
    void Use() {
        IS(radiated, double);
        IS(asleep, double);
        IS(transmitting, double);
        IS(receiving, double);
        IS(drawn, std::optional<double>);
        IS((TwtRadioUse{radiated, asleep, transmitting, receiving, drawn}), TwtRadioUse);
    }
};
struct UsesTwtRate : TwtRate {
    void Use() {
        IS(packets, uint32_t);
        IS(snr, double);
        IS(mcs, int);
        IS((TwtRate{packets, snr, mcs}), TwtRate);
    }
};
struct UsesTwtRuLayout : TwtRuLayout {
    void Use() {
        IS(count, uint32_t);
        IS(tones, uint32_t);
        IS((TwtRuLayout{count, tones}), TwtRuLayout);
    }
};
struct UsesTwtRuMenuRu : TwtRuMenu::Ru {
    void Use() {
        IS(size, uint32_t);
        IS(index, uint32_t);
        IS(firstUnit, uint32_t);
        IS(units, uint32_t);
        IS(parts, std::vector<uint32_t>);
        IS((TwtRuMenu::Ru{size, index, firstUnit, units, parts}), TwtRuMenu::Ru);
    }
};
struct UsesTwtRuMenuSize : TwtRuMenu::Size {
    void Use() {
        IS(link, Ptr<const TwtMcsLinkModel>);
        IS(bandwidth, double);
        IS(rus, std::vector<uint32_t>);
        IS((TwtRuMenu::Size{link, bandwidth, rus}), TwtRuMenu::Size);
    }
};
struct UsesTwtRuMenuTiming : TwtRuMenu::Timing {
    void Use() {
        IS(basic, std::vector<double>);
        IS(poll, std::vector<double>);
        IS(release, double);
        IS(wait, double);
        IS(longest, double);
        IS((TwtRuMenu::Timing{basic, poll, release, wait, longest}), TwtRuMenu::Timing);
    }
};
struct UsesTwtStationProfile : TwtStationProfile {
    void Use() {
        IS(name, std::string);
        IS(weight, double);
        IS(averagePower, double);
        IS(buffer, uint32_t);
        IS(traffic, Ptr<TwtTraffic>);
        IS(group, std::optional<uint32_t>);
        IS((TwtStationProfile{name, weight, averagePower, buffer, traffic, group}), TwtStationProfile);
    }
};
struct UsesTwtStationStats : TwtStationStats {
    void Use() {
        IS(flow, TwtFlowStats);
        IS(radio, TwtRadioUse);
        IS(disassociations, uint32_t);
        IS((TwtStationStats{flow, radio, disassociations}), TwtStationStats);
    }
};
struct UsesTwtStep : TwtStep {
    void Use() {
        IS(Kind::WAIT, Kind);
        IS(Kind::POLL, Kind);
        IS(Kind::TRIGGER, Kind);
        IS(Kind::RELEASE, Kind);
        IS(kind, Kind);
        IS(grants, std::vector<TwtGrant>);
        IS(airtime, double);
        IS(more, bool);
        IS(member, std::optional<uint32_t>);
        IS(until, double);
        IS((TwtStep{kind, grants, airtime, more, member, until}), TwtStep);
    }
};
struct UsesTwtTrafficCursor : TwtTrafficCursor {
    void Use() {
        IS(random, TwtRandom);
        IS(index, uint64_t);
        IS((TwtTrafficCursor{random, index}), TwtTrafficCursor);
    }
};
struct UsesTwtWakeInterval : TwtWakeInterval {
    void Use() {
        IS(mantissa, uint16_t);
        IS(exponent, uint8_t);
        IS(From(A<Time>()), TwtWakeInterval);
        IS((TwtWakeInterval{mantissa, exponent}), TwtWakeInterval);
    }
    void Use() const {
        IS(ToTime(), Time);
    }
};

} // namespace ns3::released

// clang-format on
// NOLINTEND
