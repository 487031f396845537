// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_FLOOR_PLAN_H
#define TWT_FLOOR_PLAN_H

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/// A place on a floor: x and y in metres.
using TwtPoint = std::pair<double, double>;

/// A straight wall, from the floor to the ceiling.
struct TwtWall
{
    TwtPoint from;                ///< one end
    TwtPoint to;                  ///< the other end
    std::optional<double> loss{}; ///< in dB; if unset, the loss model's default for a wall

    bool operator==(const TwtWall& other) const;
};

/// The walls of one floor, for a path loss model such as TwtTgaxLoss.
class TwtFloorPlan
{
  public:
    /// Adds a wall. Throws TwtConfigError if the wall has no length, or a negative loss.
    void AddWall(TwtWall wall);
    /**
     * Adds the walls of a grid of equal rooms, the outer ones included.
     *
     * @param origin the grid's corner with the least x and y
     * @param size of a room
     * @param columns the rooms along x
     * @param rows the rooms along y
     */
    void AddRooms(TwtPoint origin, TwtPoint size, uint32_t columns, uint32_t rows);

    const std::vector<TwtWall>& GetWalls() const;

    /**
     * Returns the total loss in dB of the walls between two places.
     *
     * Walls that lie on each other count once, as does the joint of two walls in line. A path
     * through the corner of a room crosses both walls of the corner. `usual` is the loss in dB of a
     * wall that has none of its own.
     */
    double GetLoss(TwtPoint from, TwtPoint to, double usual) const;

  private:
    std::vector<TwtWall> m_walls;
};

/// @}

} // namespace ns3

#endif /* TWT_FLOOR_PLAN_H */
