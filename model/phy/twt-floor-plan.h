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
    TwtPoint to;                  ///< the other
    std::optional<double> loss{}; ///< in dB, in place of the loss model's for a wall

    bool operator==(const TwtWall& other) const;
};

/// The walls of one floor.
class TwtFloorPlan
{
  public:
    /// Throws TwtConfigError if it has no length, or a negative loss.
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
     * The dB that the walls between two places take. Walls that lie on each other count once, as
     * does a joint of two in line; a path through a corner of rooms crosses both its walls.
     *
     * @param from one place
     * @param to the other
     * @param usual the loss of a wall that has none of its own
     */
    double GetLoss(TwtPoint from, TwtPoint to, double usual) const;

  private:
    std::vector<TwtWall> m_walls;
};

/// @}

} // namespace ns3

#endif /* TWT_FLOOR_PLAN_H */
