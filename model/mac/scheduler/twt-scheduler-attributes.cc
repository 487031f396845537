// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-manager.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/packet.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtSchedulerManager);

TypeId
TwtSchedulerManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TwtSchedulerManager")
            .SetParent<Object>()
            .SetGroupName("Twt")
            .AddConstructor<TwtSchedulerManager>()
            .AddAttribute("StartTime",
                          "The time from which the groups' offsets and the power budgets count, "
                          "rounded up to 1024 us.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&TwtSchedulerManager::m_startTime),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("TriggerEarly",
                          "Serve members from when they join, and start their power budgets afresh "
                          "at the StartTime. If false, no trigger is sent before it.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_triggerEarly),
                          MakeBooleanChecker())
            .AddAttribute("Stagger",
                          "Delay the groups until their periods are clear of those of APs in range "
                          "that were set up earlier. Planned groups always are.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_stagger),
                          MakeBooleanChecker())
            .AddAttribute("PrintNotes",
                          "Print notes on the standard error stream: those on the set-up at the "
                          "start, and those of Audit() at Simulator::Destroy().",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_printNotes),
                          MakeBooleanChecker())
            .AddAttribute("Block",
                          "Time between Basic Triggers in a service period.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&TwtSchedulerManager::m_block),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("RuTones",
                          "Size of the resource units: 26, 52, 106, 242, 484, 996 or 1992.",
                          UintegerValue(52),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_ruTones),
                          MakeUintegerChecker<uint32_t>(26, 1992))
            .AddAttribute("Allocator",
                          "Type and attributes of each group's TwtAllocator. That type itself "
                          "stands for TwtDppAllocator, or for TwtAdaptiveAllocator if a station "
                          "has declared no traffic and Block and RuTones are at their defaults.",
                          StringValue("ns3::TwtAllocator"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_allocator),
                          MakeObjectFactoryChecker())
            .AddAttribute("Grouping",
                          "Type and attributes of the TwtGrouping.",
                          StringValue("ns3::TwtGreedyGrouping"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_grouping),
                          MakeObjectFactoryChecker())
            .AddAttribute(
                "Broadcast",
                "Run broadcast groups. If false, the AP makes only individual agreements.",
                BooleanValue(true),
                MakeBooleanAccessor(&TwtSchedulerManager::m_broadcast),
                MakeBooleanChecker())
            .AddAttribute("AutoGroups",
                          "Let the Planner choose the groups, and their first members.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_autoGroups),
                          MakeBooleanChecker())
            .AddAttribute("Planner",
                          "Attributes of the TwtSchedulePlanner.",
                          StringValue("ns3::TwtSchedulePlanner"),
                          MakeObjectFactoryAccessor(&TwtSchedulerManager::m_planner),
                          MakeObjectFactoryChecker())
            .AddAttribute("ReplanInterval",
                          "Time between calls of Replan(), from the StartTime; 0 for none.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtSchedulerManager::m_replanInterval),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("MeasuredTraffic",
                          "Replan for the traffic that buffer reports have shown since the last "
                          "time, not for that declared.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_measuredTraffic),
                          MakeBooleanChecker())
            .AddAttribute("MeasuredChannel",
                          "Allocate by the gains that the AP has measured, not by the true ones.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_measuredChannel),
                          MakeBooleanChecker())
            .AddAttribute("RayleighCoherence",
                          "How long a Rayleigh fade of an RU lasts, rounded up to blocks; 0 for no "
                          "such fading.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&TwtSchedulerManager::m_coherence),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "RicianK",
                "The power of the fades' direct path over that of the scattered ones, as a ratio.",
                DoubleValue(0),
                MakeDoubleAccessor(&TwtSchedulerManager::m_kFactor),
                MakeDoubleChecker<double>(0))
            .AddAttribute(
                "Doppler",
                "The largest Doppler shift of the fades in Hz, in place of a RayleighCoherence.",
                DoubleValue(0),
                MakeDoubleAccessor(&TwtSchedulerManager::m_doppler),
                MakeDoubleChecker<double>(0))
            .AddAttribute(
                "CoherenceBandwidth",
                "The Hz at which the powers of fades correlate by a half; 0 for independent RUs.",
                DoubleValue(0),
                MakeDoubleAccessor(&TwtSchedulerManager::m_coherenceBandwidth),
                MakeDoubleChecker<double>(0))
            .AddAttribute("EarlyEnd",
                          "End a service period early for members that have nothing left, with "
                          "More TF and EOSP.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_earlyEnd),
                          MakeBooleanChecker())
            .AddAttribute("HoldLimit",
                          "The most downlink frames to hold for a sleeping station. They leave the "
                          "queue disc empty, so the default is as many as that would hold.",
                          UintegerValue(10240),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_holdLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ConstantRate",
                          "If the AP has a ConstantRateWifiManager, give all data in service "
                          "periods the MCS of its DataMode. If false, the allocator chooses.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TwtSchedulerManager::m_constantRate),
                          MakeBooleanChecker())
            .AddAttribute("ControlRate",
                          "Rate of triggers and their BlockAcks, in Mb/s: 6, 12 or 24.",
                          UintegerValue(24),
                          MakeUintegerAccessor(&TwtSchedulerManager::m_controlRate),
                          MakeUintegerChecker<uint32_t>(6, 24))
            .AddAttribute("MaxErrorRate",
                          "Share of MPDUs that may be lost at the least SNR for an MCS.",
                          DoubleValue(0.01),
                          MakeDoubleAccessor(&TwtSchedulerManager::m_maxErrorRate),
                          MakeDoubleChecker<double>(1e-4, 0.9))
            .AddAttribute("MinPower",
                          "The stations' least transmit power, in dBm. They get steps of 1 dB from "
                          "their TxPowerEnd down to it.",
                          DoubleValue(-10),
                          MakeDoubleAccessor(&TwtSchedulerManager::m_minPower),
                          MakeDoubleChecker<double>(-60, 40))
            .AddTraceSource("Accepted",
                            "The AP begins to serve an agreement: the station, and the Broadcast "
                            "TWT ID or flow identifier.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_acceptedTrace),
                            "ns3::TwtSchedulerManager::AcceptedCallback")
            .AddTraceSource("Ended",
                            "The AP stops serving an agreement.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_endedTrace),
                            "ns3::TwtSchedulerManager::AcceptedCallback")
            .AddTraceSource("Note",
                            "Something that limits the results, with the remedy. Each comes once.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_noteTrace),
                            "ns3::TwtSchedulerManager::NoteCallback")
            .AddTraceSource("RestrictedPeriod",
                            "A restricted period has ended: how late it began, and how long it "
                            "kept others off the air.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_restrictedTrace),
                            "ns3::TwtSchedulerManager::RestrictedPeriodCallback")
            .AddTraceSource("FlowsDeclared",
                            "The AP has taken the flows of a station's SCS Request.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_declaredTrace),
                            "ns3::TwtSchedulerManager::FlowsDeclaredCallback")
            .AddTraceSource("Allocation",
                            "The allocator gives a station an RU and a power.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_allocationTrace),
                            "ns3::TwtSchedulerManager::AllocationCallback")
            .AddTraceSource("DownlinkAllocation",
                            "The allocator gives a station an RU in an HE MU PPDU.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_downlinkTrace),
                            "ns3::TwtSchedulerManager::AllocationCallback")
            .AddTraceSource("Drop",
                            "A packet that was held for a station is dropped, and why.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_dropTrace),
                            "ns3::TwtSchedulerManager::DropCallback")
            .AddTraceSource("Trigger",
                            "A Basic Trigger or a poll is about to be sent.",
                            MakeTraceSourceAccessor(&TwtSchedulerManager::m_triggerTrace),
                            "ns3::TwtSchedulerManager::TriggerCallback");
    return tid;
}

} // namespace ns3
