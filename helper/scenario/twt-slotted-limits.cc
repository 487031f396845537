// SPDX-License-Identifier: GPL-2.0-only

#include "twt-slotted-limits.h"

#include "../../model/schedule/twt-individual-terms.h"
#include "../study/twt-agent-link.h"
#include "twt-planned-agreements.h"

#include "ns3/twt-request-traffic.h"
#include "ns3/twt-tcp-traffic.h"

namespace ns3
{

namespace
{

/// What the slotted engine leaves out of these groups and agreements.
std::vector<std::string>
ListScheduleLimits(const TwtScenario& scenario,
                   const TwtProblem& problem,
                   const TwtResults& results)
{
    std::map<std::string, std::string> notes; // the first of each kind
    std::vector<TwtGroup> earlier = results.groups;
    std::map<uint32_t, uint8_t> streams; // of each group's first member
    for (uint32_t i = 0; i < results.stations.size(); ++i)
    {
        const TwtStationResult& station = results.stations[i];
        for (const TwtAgreement& agreement : station.agreements)
        {
            if (notes.count("overlap") == 0 && TwtOftenMeets(agreement.periods, earlier))
            {
                notes["overlap"] =
                    TwtJoin("the periods of ",
                            problem.Describe(i),
                            " overlap others, and the slotted model has no contention, so its "
                            "figures are too good; run the packet engine");
            }
            if (!agreement.trigger && scenario.Fades() && !scenario.stock.oracle)
            {
                notes["fades"] =
                    "the slotted model adapts the MCS to each fade even in periods without "
                    "triggers, so its figures are too good; run the packet engine";
            }
        }
        for (const TwtAgreement& agreement : station.agreements)
        {
            earlier.push_back(agreement.periods);
        }
        if (!station.profile.JoinsGroup())
        {
            continue;
        }
        const TwtRadio radio = scenario.GetRadio(i);
        if (radio.width < scenario.radio.width ||
            streams.try_emplace(station.group, radio.streams).first->second != radio.streams)
        {
            notes.try_emplace("radio",
                              TwtJoin("the slotted model lets ",
                                      problem.Describe(i),
                                      " share transmissions with its whole group, which its own "
                                      "width or spatial streams do not allow, so its figures are "
                                      "too good; run the packet engine, or give "
                                      "the station an individual agreement"));
        }
    }
    std::vector<std::string> texts;
    texts.reserve(notes.size());
    for (const auto& [kind, text] : notes)
    {
        texts.push_back(text);
    }
    return texts;
}

} // namespace

void
TwtCheckSlottedTraffic(const TwtScenario& scenario)
{
    if (scenario.server)
    {
        TwtRefuse("the slotted engine has no wire to a server; use the packet engine, or leave the "
                  "server out");
    }
    for (std::size_t i = 0; i < scenario.stations.size(); ++i)
    {
        for (const auto& flow : scenario.stations[i].GetFlows())
        {
            if (DynamicCast<TwtTcpTraffic>(flow) || DynamicCast<TwtRequestTraffic>(flow))
            {
                TwtRefuse("station ",
                          i + 1,
                          " has ",
                          DynamicCast<TwtTcpTraffic>(flow) ? "a TCP transfer"
                                                           : "requests and replies",
                          ", and in the slotted engine no packet can answer another; use the "
                          "packet engine");
            }
        }
    }
}

std::vector<std::string>
TwtListSlottedLimits(const TwtScenario& scenario,
                     const TwtProblem& problem,
                     const TwtResults& results)
{
    std::vector<std::string> notes = ListScheduleLimits(scenario, problem, results);
    for (const std::string& note : scenario.ListNotes())
    {
        notes.push_back(note);
    }
    try
    {
        TwtCheckSlottedTraffic(scenario);
    }
    catch (const TwtConfigError&)
    {
        notes.emplace_back("the slotted model only guesses at TCP, replies and the wire to "
                           "a server; run the packet engine");
    }
    if (std::any_of(scenario.stations.begin(), scenario.stations.end(), [](const auto& one) {
            return !one.twt;
        }))
    {
        notes.emplace_back("the slotted model leaves out the stations without TWT, and the airtime "
                           "that they take; run the packet engine");
    }
    if (!TwtAgentLink::IsWanted() && TwtMayPlanAgreements(scenario))
    {
        notes.emplace_back("the slotted model plans only groups, whereas the packet engine gives "
                           "these stations individual agreements; run the packet engine, or set "
                           "\"individual\" to false for groups in both");
    }
    if (scenario.measuredChannel && scenario.Fades())
    {
        notes.emplace_back("the slotted model lets the AP foresee every fade, so its figures are "
                           "too high for radio.knowledge=measured; run the packet engine");
    }
    return notes;
}

} // namespace ns3
