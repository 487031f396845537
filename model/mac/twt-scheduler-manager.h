// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCHEDULER_MANAGER_H
#define TWT_SCHEDULER_MANAGER_H

#include "twt-trigger.h"

#include "ns3/mac48-address.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-air-schedule.h"
#include "ns3/twt-group-scheduler.h"
#include "ns3/twt-grouping.h"

#include <memory>

namespace ns3
{

struct TwtApContext;
class TwtElement;
class TwtGroupController;
class TwtSetupHeader;
class TwtTriggerSender;
class WifiMac;

/**
 * TWT on an HE AP. It sorts the stations into broadcast TWT groups, announces the groups in its
 * beacons, agrees each membership in TWT Setup frames, and triggers the members in their
 * service periods with the resource units and powers that its allocator picks.
 */
class TwtSchedulerManager : public Object
{
  public:
    static TypeId GetTypeId();
    TwtSchedulerManager();
    ~TwtSchedulerManager() override;

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);
    /// Adds a group, whose offset counts from the StartTime. Groups get IDs from 1.
    void AddGroup(const TwtGroup& group);
    /**
     * Declares a station that has a TwtStationManager; requests from others are rejected.
     * If the profile has no traffic, that of the node's TwtApplication is taken, and failing
     * that a flow of 1500-byte packets that never runs dry.
     */
    void AddStation(Ptr<WifiMac> mac, const TwtStationProfile& profile);
    /// Makes TB PPDUs fade by RU and block, in place of the channel's propagation loss.
    void SetFading(Ptr<const TwtChannelModel> fading);
    /// Limits the allocator to some powers, in watts.
    void SetPowerLevels(std::vector<double> levels);
    /// Fixes the streams of the planner and the fading, in that order. Returns 2.
    int64_t AssignStreams(int64_t stream);

    /**
     * Checks the set-up and plans, unless that is done. The simulator calls it at its start.
     * Throws TwtConfigError if the set-up cannot work.
     */
    void Prepare();
    /// The groups as they are on the air, with offsets in simulation time. Calls Prepare().
    const TwtAirSchedule& GetSchedule();
    /// Each station's group, and the predicted throughput. Calls Prepare().
    const TwtPlan& GetPlan();
    /// Whether a station, by the order of AddStation(), has been accepted into its group.
    bool IsMember(uint32_t station) const;

    /// Signature of the Accepted trace source.
    using AcceptedCallback = void (*)(Mac48Address station, uint8_t id);
    /// Signature of the Allocation trace source.
    using AllocationCallback = void (*)(const TwtAllocationRecord& record);
    /// Signature of the Trigger trace source.
    using TriggerCallback = void (*)(const TwtTrigger& trigger);

  private:
    void DoInitialize() override;
    void DoDispose() override;
    void CheckUnprepared() const;
    void MakeContext();
    void Connect();
    /// An element with the sets of the groups from first up to, but not including, last.
    TwtElement MakeElement(uint32_t first, uint32_t last) const;
    void HearRequest(Mac48Address from, const TwtSetupHeader& request, double rssi);
    void NotifyResponseSent(Mac48Address to, const TwtSetupHeader& response);

    Time m_startTime;
    uint32_t m_ruTones{0};
    uint32_t m_controlRate{0};
    double m_maxErrorRate{0};
    double m_minPower{0};
    ObjectFactory m_grouping;
    Time m_block;
    ObjectFactory m_allocator;
    std::vector<double> m_powerLevels;
    Ptr<const TwtChannelModel> m_fading;
    int64_t m_stream{-1};

    Ptr<WifiMac> m_mac;
    Ptr<TwtTriggerSender> m_sender;
    std::vector<Ptr<WifiMac>> m_stations;
    std::map<Mac48Address, uint32_t> m_stationAt;
    std::vector<bool> m_isMember;
    TwtProblem m_problem;
    TwtAirSchedule m_schedule;
    TwtPlan m_plan;
    std::unique_ptr<TwtApContext> m_context;
    std::vector<std::unique_ptr<TwtGroupController>> m_controllers;

    TracedCallback<Mac48Address, uint8_t> m_acceptedTrace;
    TracedCallback<const TwtAllocationRecord&> m_allocationTrace;
    TracedCallback<const TwtTrigger&> m_triggerTrace;
};

} // namespace ns3

#endif /* TWT_SCHEDULER_MANAGER_H */
