// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-links.h"

#include "../../model/compat/twt-multi-link.h"
#include "twt-network-channel.h"

#include "ns3/twt-error.h"

#include <set>

namespace ns3
{

namespace
{

/// What several links cannot go with, and what to do; null if there is nothing.
const char*
FindObstacle(const TwtScenario& scenario)
{
    const auto& stations = scenario.stations;
    if (!scenario.radio.eht)
    {
        return "802.11ax; use the standard 802.11be";
    }
    if (scenario.Fades())
    {
        return "a channel that fades; use the fixed model";
    }
    if (scenario.powerSave)
    {
        return "stock power save, which the module has for one radio only; turn it off";
    }
    if (scenario.access == TwtAccess::OFDMA)
    {
        return "stock OFDMA, which the module sets up for one link only; use edca or edca-rts";
    }
    if (scenario.controlled)
    {
        return "an agent, whose schedules name no links; keep one link";
    }
    return std::any_of(stations.begin(), stations.end(), [](const auto& one) { return one.width; })
               ? "a station's own width; leave the station's width out"
               : nullptr;
}

} // namespace

std::vector<TwtScenario>
TwtListLinks(const TwtScenario& scenario)
{
    TwtScenario first = scenario;
    first.moreLinks.clear();
    std::vector<TwtScenario> links{first};
    for (const TwtLinkSettings& settings : scenario.moreLinks)
    {
        TwtScenario& link = links.emplace_back(first);
        link.radio.band = settings.band;
        link.radio.width = settings.width;
        link.ap.channel = settings.channel;
        if (!scenario.positions.empty())
        {
            link.loss += TwtGetReferenceLoss(settings.band) - TwtGetReferenceLoss(first.radio.band);
        }
    }
    return links;
}

void
TwtCheckLinks(const TwtScenario& scenario)
{
    std::set<WifiPhyBand> bands;
    for (const TwtScenario& link : TwtListLinks(scenario))
    {
        TwtGetChannel(link); // for its refusal
        if (!bands.insert(link.radio.band).second)
        {
            TwtRefuse("two links are in one band, where one radio would deafen the other; give "
                      "each a band of its own");
        }
    }
    if (scenario.moreLinks.empty())
    {
        return;
    }
    if (const std::string objection = twtcompat::FindObjectionToLinks(); !objection.empty())
    {
        TwtRefuse(objection, "; keep one link");
    }
    if (const char* obstacle = FindObstacle(scenario))
    {
        TwtRefuse("several links cannot go with ", obstacle);
    }
}

} // namespace ns3
