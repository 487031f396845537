// SPDX-License-Identifier: GPL-2.0-only

#include "twt-wall-settings.h"

#include "twt-ap-settings.h"

#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

constexpr std::size_t MAX_WALLS = 10000;
constexpr std::size_t MAX_GRIDS = 100;
constexpr uint64_t MAX_ROOMS_IN_LINE = 200;
constexpr double MAX_WALL_DB = 300;

/// The entries of a list that may be missing or empty, or be one object.
std::vector<TwtSetting>
ListEntries(const TwtSetting& channel, const char* key, std::size_t maximum)
{
    if (!channel.Has(key) || channel.Get(key).GetJson() == TwtJson::array())
    {
        return {};
    }
    const TwtSetting list = channel.Get(key);
    return list.GetJson().is_object() ? std::vector{list} : list.GetEntries(maximum);
}

void
ReadWall(const TwtSetting& entry, TwtFloorPlan& floor)
{
    entry.Allow({"from", "to", "loss"});
    TwtWall wall{TwtReadPoint(entry.Get("from")), TwtReadPoint(entry.Get("to"))};
    if (entry.Has("loss"))
    {
        wall.loss = entry.Get("loss").GetQuantity(TwtQuantity::LOSS, 0, MAX_WALL_DB);
    }
    try
    {
        floor.AddWall(wall);
    }
    catch (const TwtConfigError& error)
    {
        entry.Refuse(error.what());
    }
}

void
ReadRooms(const TwtSetting& entry, TwtFloorPlan& floor)
{
    entry.Allow({"origin", "size", "columns", "rows"});
    const TwtPoint origin = TwtReadPoint(entry.Get("origin", {0, 0}));
    const TwtPoint size = TwtReadPoint(entry.Get("size"));
    const uint64_t columns = entry.Get("columns", 1).GetWhole(1, MAX_ROOMS_IN_LINE);
    const uint64_t rows = entry.Get("rows", 1).GetWhole(1, MAX_ROOMS_IN_LINE);
    try
    {
        floor.AddRooms(origin, size, columns, rows);
    }
    catch (const TwtConfigError& error)
    {
        entry.Refuse(error.what());
    }
}

} // namespace

std::vector<std::string>
TwtListTgaxKeys()
{
    return {"pathLoss", "breakpoint", "wallLoss", "rooms", "walls"};
}

std::optional<TwtTgaxLoss>
TwtReadTgaxLoss(const TwtSetting& channel)
{
    const std::string kind =
        channel.Has("pathLoss")
            ? channel.Get("pathLoss").GetChoice({"log-distance", "residential", "enterprise"})
            : "log-distance";
    if (kind == "log-distance")
    {
        for (const std::string& key : TwtListTgaxKeys())
        {
            if (key != "pathLoss" && channel.Has(key))
            {
                channel.Get(key).Refuse("is for TGax's path loss; set channel.pathLoss to "
                                        "residential or enterprise, or leave it out");
            }
        }
        return std::nullopt;
    }
    // The defaults stay out of the resolved scenario, so that they follow a change of the kind.
    TwtTgaxLoss loss =
        kind == "residential" ? TwtTgaxLoss::Residential() : TwtTgaxLoss::Enterprise();
    if (channel.Has("breakpoint"))
    {
        loss.breakpoint = channel.Get("breakpoint").GetNumber(1, 1e4);
    }
    if (channel.Has("wallLoss"))
    {
        loss.wallLoss = channel.Get("wallLoss").GetQuantity(TwtQuantity::LOSS, 0, MAX_WALL_DB);
    }
    for (const TwtSetting& entry : ListEntries(channel, "rooms", MAX_GRIDS))
    {
        ReadRooms(entry, loss.floor);
    }
    for (const TwtSetting& entry : ListEntries(channel, "walls", MAX_WALLS))
    {
        ReadWall(entry, loss.floor);
    }
    return loss;
}

} // namespace ns3
