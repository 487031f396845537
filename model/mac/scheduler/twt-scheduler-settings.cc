// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scheduler-settings.h"

#include "twt-scheduler-manager.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3
{

TypeId
TwtSchedulerSettings::AddAttributes(
    TwtSettingsAttributes<TwtSchedulerManager, TwtSchedulerSettings> attributes)
{
    using Settings = TwtSchedulerSettings;
    attributes.Add("StartTime",
                   "The time from which the groups' offsets and the power budgets count, "
                   "rounded up to 1024 us.",
                   TimeValue(Seconds(1)),
                   &Settings::startTime,
                   MakeTimeChecker(Seconds(0)));
    attributes.Add("TriggerEarly",
                   "Serve a group's members from when they join, and start their power budgets "
                   "afresh at the StartTime. If false, no trigger is sent before the StartTime.",
                   BooleanValue(true),
                   &Settings::triggerEarly,
                   MakeBooleanChecker());
    attributes.Add("Stagger",
                   "Delay the groups until their periods are clear of those of APs in range that "
                   "were set up earlier. Groups that the Planner chooses are always delayed so.",
                   BooleanValue(false),
                   &Settings::stagger,
                   MakeBooleanChecker());
    attributes.Add("PrintNotes",
                   "Print notes on the standard error stream: those on the set-up at the "
                   "start, and those of Audit() at Simulator::Destroy().",
                   BooleanValue(true),
                   &Settings::printNotes,
                   MakeBooleanChecker());
    attributes.Add("Block",
                   "Length of a block: the time between Basic Trigger frames in a service period.",
                   TimeValue(MilliSeconds(1)),
                   &Settings::block,
                   MakeTimeChecker(MicroSeconds(1)));
    attributes.Add("RuTones",
                   "Size of the OFDMA resource units (RUs), in tones (subcarriers): 26, 52, 106, "
                   "242, 484, 996 or 1992.",
                   UintegerValue(52),
                   &Settings::ruTones,
                   MakeUintegerChecker<uint32_t>(26, 1992));
    attributes.Add("Allocator",
                   "Type and attributes of each group's TwtAllocator, which gives out resource "
                   "units and powers. The default stands for TwtDppAllocator (drift-plus-penalty), "
                   "or for TwtAdaptiveAllocator if a station has declared no traffic and Block and "
                   "RuTones are at their defaults.",
                   StringValue("ns3::TwtAllocator"),
                   &Settings::allocator,
                   MakeObjectFactoryChecker());
    attributes.Add(
        "Policy",
        "Type and attributes of the TwtApPolicy, which decides the AP's schedule. The default "
        "stands for TwtGroupingPolicy, or with AutoGroups for TwtPlanningPolicy.",
        StringValue("ns3::TwtApPolicy"),
        &Settings::policy,
        MakeObjectFactoryChecker());
    attributes.Add("Grouping",
                   "Type and attributes of the TwtGrouping, which assigns stations to groups.",
                   StringValue("ns3::TwtGreedyGrouping"),
                   &Settings::grouping,
                   MakeObjectFactoryChecker());
    attributes.Add("Broadcast",
                   "Run broadcast TWT groups. If false, the AP makes only individual agreements.",
                   BooleanValue(true),
                   &Settings::broadcast,
                   MakeBooleanChecker());
    attributes.Add("AutoGroups",
                   "Let the Planner choose the groups, and their first members.",
                   BooleanValue(false),
                   &Settings::autoGroups,
                   MakeBooleanChecker());
    attributes.Add(
        "Planner",
        "Type and attributes of the TwtSchedulePlanner, which chooses the groups under AutoGroups.",
        StringValue("ns3::TwtSchedulePlanner"),
        &Settings::planner,
        MakeObjectFactoryChecker());
    attributes.Add("ReplanInterval",
                   "Sets the Interval of the Policy, which is the time between its decisions. The "
                   "built-in policies then call Replan() this often, from the StartTime.",
                   TimeValue(Time()),
                   &Settings::replanInterval,
                   MakeTimeChecker(Seconds(0)));
    attributes.Add("MeasuredTraffic",
                   "Replan for the traffic that buffer reports have shown since the last plan, "
                   "instead of the traffic that stations declared.",
                   BooleanValue(false),
                   &Settings::measuredTraffic,
                   MakeBooleanChecker());
    attributes.Add("MeasuredChannel",
                   "Allocate by the channel gains that the AP has measured, not by the true ones.",
                   BooleanValue(false),
                   &Settings::measuredChannel,
                   MakeBooleanChecker());
    attributes.Add("RayleighCoherence",
                   "How long a Rayleigh fade of a resource unit lasts, rounded up to whole blocks; "
                   "0 for no such fading.",
                   TimeValue(Time()),
                   &Settings::coherence,
                   MakeTimeChecker(Seconds(0)));
    attributes.Add("RicianK",
                   "The Rician K-factor of the fading: the power of the direct path over that of "
                   "the scattered paths, as a ratio (not in dB).",
                   DoubleValue(0),
                   &Settings::kFactor,
                   MakeDoubleChecker<double>(0));
    attributes.Add("Doppler",
                   "The largest Doppler shift of the fades in Hz, in place of a RayleighCoherence.",
                   DoubleValue(0),
                   &Settings::doppler,
                   MakeDoubleChecker<double>(0));
    attributes.Add("CoherenceBandwidth",
                   "The frequency separation at which the powers of fades have a correlation of "
                   "0.5, in Hz; 0 for resource units that fade independently.",
                   DoubleValue(0),
                   &Settings::coherenceBandwidth,
                   MakeDoubleChecker<double>(0));
    attributes.Add("EarlyEnd",
                   "End a service period early for members that have nothing left, by the bits "
                   "More TF (more Trigger frames) and EOSP (end of service period).",
                   BooleanValue(true),
                   &Settings::earlyEnd,
                   MakeBooleanChecker());
    attributes.Add(
        "HoldLimit",
        "The most downlink frames to hold for a sleeping station. Held frames bypass the limit of "
        "the queue disc, so the default is as many as the queue disc would hold.",
        UintegerValue(10240),
        &Settings::holdLimit,
        MakeUintegerChecker<uint32_t>(1));
    attributes.Add("ConstantRate",
                   "If the AP has a ConstantRateWifiManager, give all data in service "
                   "periods the MCS of its DataMode. If false, the allocator chooses.",
                   BooleanValue(true),
                   &Settings::constantRate,
                   MakeBooleanChecker());
    attributes.Add("ControlRate",
                   "Rate of triggers and their BlockAcks, in Mb/s: 6, 12 or 24.",
                   UintegerValue(24),
                   &Settings::controlRate,
                   MakeUintegerChecker<uint32_t>(6, 24));
    attributes.Add("MaxErrorRate",
                   "Share of MPDUs that may be lost at the lowest SNR at which an MCS is used.",
                   DoubleValue(0.01),
                   &Settings::maxErrorRate,
                   MakeDoubleChecker<double>(1e-4, 0.9));
    attributes.Add("MinPower",
                   "The stations' least transmit power, in dBm. Their power levels run in steps of "
                   "1 dB from their TxPowerEnd down to this power.",
                   DoubleValue(-10),
                   &Settings::minPower,
                   MakeDoubleChecker<double>(-60, 40));
    return attributes.tid;
}

} // namespace ns3
