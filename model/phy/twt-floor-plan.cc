// SPDX-License-Identifier: GPL-2.0-only

#include "twt-floor-plan.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// Metres within which a place counts as on a line, since positions on a circle are rounded.
constexpr double ON_LINE = 1e-9;

/// How far a place lies to the left of the line from a to b.
double
GetOffset(TwtPoint a, TwtPoint b, TwtPoint place)
{
    const double x = b.first - a.first;
    const double y = b.second - a.second;
    return (x * (place.second - a.second) - y * (place.first - a.first)) / std::hypot(x, y);
}

/// Whether a line parts two places. One on the line counts as to its right.
bool
Parts(TwtPoint a, TwtPoint b, TwtPoint one, TwtPoint other)
{
    return (GetOffset(a, b, one) > ON_LINE) != (GetOffset(a, b, other) > ON_LINE);
}

bool
AreInLine(const TwtWall& one, const TwtWall& other)
{
    return std::abs(GetOffset(one.from, one.to, other.from)) <= ON_LINE &&
           std::abs(GetOffset(one.from, one.to, other.to)) <= ON_LINE;
}

} // namespace

bool
TwtWall::operator==(const TwtWall& other) const
{
    return from == other.from && to == other.to && loss == other.loss;
}

void
TwtFloorPlan::AddWall(TwtWall wall)
{
    const double length =
        std::hypot(wall.to.first - wall.from.first, wall.to.second - wall.from.second);
    if (!(length > ON_LINE && std::isfinite(length)))
    {
        TwtRefuse("a wall has no length; give it two different ends");
    }
    if (!(wall.loss.value_or(0) >= 0))
    {
        TwtRefuse("a wall has a loss of ", *wall.loss, " dB; give at least 0");
    }
    // So that a place on a wall is on the same side of it, whichever end was given first
    if (wall.to < wall.from)
    {
        std::swap(wall.from, wall.to);
    }
    m_walls.push_back(wall);
}

void
TwtFloorPlan::AddRooms(TwtPoint origin, TwtPoint size, uint32_t columns, uint32_t rows)
{
    if (!(size.first > 0 && size.second > 0) || columns == 0 || rows == 0)
    {
        TwtRefuse("the rooms have no area; give a positive size, and at least one column and row");
    }
    const auto corner = [&](uint32_t column, uint32_t row) {
        return TwtPoint{origin.first + column * size.first, origin.second + row * size.second};
    };
    for (uint32_t column = 0; column <= columns; ++column)
    {
        AddWall({corner(column, 0), corner(column, rows)});
    }
    for (uint32_t row = 0; row <= rows; ++row)
    {
        AddWall({corner(0, row), corner(columns, row)});
    }
}

const std::vector<TwtWall>&
TwtFloorPlan::GetWalls() const
{
    return m_walls;
}

double
TwtFloorPlan::GetLoss(TwtPoint from, TwtPoint to, double usual) const
{
    // A path that touches the end of a wall must have the same loss both ways.
    if (to < from)
    {
        std::swap(from, to);
    }
    std::vector<TwtWall> crossed;
    for (const TwtWall& wall : m_walls)
    {
        if (!Parts(wall.from, wall.to, from, to) || !Parts(from, to, wall.from, wall.to))
        {
            continue;
        }
        const auto same = std::find_if(crossed.begin(), crossed.end(), [&wall](const auto& other) {
            return AreInLine(wall, other);
        });
        if (same == crossed.end())
        {
            crossed.push_back(wall);
        }
        else if (wall.loss)
        {
            same->loss = std::max(*wall.loss, same->loss.value_or(0));
        }
    }
    double loss = 0;
    for (const TwtWall& wall : crossed)
    {
        loss += wall.loss.value_or(usual);
    }
    return loss;
}

} // namespace ns3
