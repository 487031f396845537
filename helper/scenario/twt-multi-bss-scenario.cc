// SPDX-License-Identifier: GPL-2.0-only

#include "twt-multi-bss-scenario.h"

#include "twt-network-channel.h"

#include "ns3/twt-error.h"

#include <set>

namespace ns3
{

namespace
{

/// Far more than the devices of the largest BSS take.
constexpr int64_t STREAMS_PER_BSS = 1000000;

/// What sets the path loss of two BSSs apart; null if nothing does.
const char*
FindOtherLoss(const TwtScenario& one, const TwtScenario& other)
{
    const auto& a = one.tgaxLoss;
    const auto& b = other.tgaxLoss;
    if (a.has_value() != b.has_value() ||
        (a && (a->breakpoint != b->breakpoint || a->wallLoss != b->wallLoss)))
    {
        return "path loss";
    }
    if (a)
    {
        return a->floor.GetWalls() == b->floor.GetWalls() ? nullptr : "walls";
    }
    if (one.exponent != other.exponent)
    {
        return "exponent of the path loss";
    }
    // Without positions the loss is the BSS's own, and no signal crosses to another band.
    return !one.positions.empty() && one.radio.band == other.radio.band && one.loss != other.loss
               ? "reference loss"
               : nullptr;
}

/// Throws TwtConfigError if a BSS cannot run beside an earlier one.
void
CheckPair(const TwtScenario& bss, const TwtScenario& earlier, const std::string& name)
{
    if (bss.duration != earlier.duration)
    {
        TwtRefuse("this AP's duration is not that of ",
                  name,
                  ", but all are measured together; give one duration");
    }
    if (bss.positions.empty() != earlier.positions.empty())
    {
        TwtRefuse("only this AP's stations or those of ",
                  name,
                  " have positions; give one to all stations, or to none");
    }
    if (const char* what = FindOtherLoss(bss, earlier))
    {
        TwtRefuse("this AP differs from ",
                  name,
                  " in the ",
                  what,
                  ", but their signals cross the same floor; give the same to all");
    }
    if (bss.ap.ssid == earlier.ap.ssid)
    {
        TwtRefuse("this AP has the ssid of ",
                  name,
                  ", so its stations could join either; give each its own");
    }
}

/// The least used colour, and of those the lowest.
uint8_t
ChooseColor(const std::multiset<uint8_t>& used)
{
    uint8_t best = 1;
    for (uint8_t color = 2; color <= TwtMultiBssScenario::MAX_COLOR; ++color)
    {
        best = used.count(color) < used.count(best) ? color : best;
    }
    return best;
}

} // namespace

TwtScenario&
TwtMultiBssScenario::Add(const TwtScenario& bss, TwtPoint position, uint8_t channel)
{
    TwtScenario& added = bsss.emplace_back(bss);
    added.ap.position = position;
    added.ap.channel = channel == 0 ? added.ap.channel : channel;
    return added;
}

std::vector<TwtScenario>
TwtMultiBssScenario::Resolve() const
{
    if (bsss.empty() || bsss.size() > MAX_BSSS)
    {
        TwtRefuse("there are ", bsss.size(), " BSSs; give 1 to ", MAX_BSSS);
    }
    std::multiset<uint8_t> colors;
    for (const TwtScenario& bss : bsss)
    {
        colors.insert(bss.ap.color.value_or(0));
    }
    std::vector<TwtScenario> resolved = bsss;
    uint32_t number = 0;
    for (std::size_t i = 0; i < resolved.size(); ++i)
    {
        TwtScenario& bss = resolved[i];
        bss.ap.color = bss.ap.color ? *bss.ap.color : *colors.insert(ChooseColor(colors));
        bss.ap.ssid = bss.ap.ssid.empty() ? TwtJoin("twt-", i + 1) : bss.ap.ssid;
        bss.firstStream = bsss.front().firstStream + static_cast<int64_t>(i) * STREAMS_PER_BSS;
        for (TwtStationProfile& station : bss.stations)
        {
            station.number = number++;
        }
        TwtBlameAp(resolved, i, [&] {
            if (bss.fading && resolved.size() > 1)
            {
                TwtRefuse("a discrete or traced channel gives SNRs but no path loss, so "
                          "interference between APs cannot be computed; with several APs, set "
                          "channel.model to fixed, rayleigh or rician");
            }
            for (std::size_t earlier = 0; earlier < i; ++earlier)
            {
                CheckPair(bss,
                          resolved[earlier],
                          TwtDescribeAp(earlier, resolved[earlier].ap.name));
            }
        });
    }
    return resolved;
}

} // namespace ns3
