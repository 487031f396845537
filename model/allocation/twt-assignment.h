// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ASSIGNMENT_H
#define TWT_ASSIGNMENT_H

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Exact maximum-weight matching of rows to columns, by shortest augmenting paths (the Hungarian
 * method in the form of Jonker and Volgenant). It allocates only when a problem is larger than
 * any before.
 */
class TwtAssignment
{
  public:
    /// Marks a row that has no column.
    static constexpr int NONE = -1;

    /// Starts a problem. Every score must then be set.
    void Reset(uint32_t rows, uint32_t columns);

    /// Sets the score of a pair. A pair whose score is not above 0 is never chosen.
    void Set(uint32_t row, uint32_t column, double score)
    {
        m_cost[row * m_rowStride + column * m_columnStride] = std::min(0.0, -score);
    }

    /// The column of each row, or NONE, in a matching with the largest sum of scores.
    const std::vector<int>& Solve();

    /// Solves a whole problem: calls score(row, column) for every pair, then visit for those
    /// chosen.
    template <typename Score, typename Visitor>
    void ForEachMatch(uint32_t rows, uint32_t columns, Score score, Visitor visit)
    {
        if (rows == 0)
        {
            return;
        }
        Reset(rows, columns);
        for (uint32_t row = 0; row < rows; ++row)
        {
            for (uint32_t column = 0; column < columns; ++column)
            {
                Set(row, column, score(row, column));
            }
        }
        const auto& columnOf = Solve();
        for (uint32_t row = 0; row < rows; ++row)
        {
            if (columnOf[row] != NONE)
            {
                visit(row, columnOf[row]);
            }
        }
    }

  private:
    /// Gives each seeker its best place if that is still free, which settles most of them.
    void MatchGreedily();
    /// Finds the cheapest chain of moves that seats one more seeker; returns its free end.
    int FindPath(int seeker);
    /// Updates the prices along that chain and makes the moves.
    void Augment(int seeker, int end);

    // Of the rows and the columns, the fewer are the seekers and the others the places that they
    // are matched to. Costs are stored seeker by seeker.
    int m_seekers{0};
    int m_places{0};
    bool m_rowsSeek{true};
    std::size_t m_rowStride{0};
    std::size_t m_columnStride{0};
    std::vector<double> m_cost;

    std::vector<double> m_seekerPrice;
    std::vector<double> m_placePrice;
    std::vector<int> m_placeOf;
    std::vector<int> m_seekerOf;

    std::vector<double> m_distance;
    std::vector<int> m_reachedFrom;
    std::vector<int> m_order; ///< places: unsettled ones, then from m_unsettled the settled
    int m_unsettled{0};
};

/// @}

} // namespace ns3

#endif /* TWT_ASSIGNMENT_H */
