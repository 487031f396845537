// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LAYOUT_SEARCH_H
#define TWT_LAYOUT_SEARCH_H

#include "twt-allocator.h"
#include "twt-assignment.h"

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Finds the RU layout, PPDU length, users, MCSs and powers that earn the most per second of
 * airtime.
 *
 * It tries each size of RU at a few lengths, and then splits RUs of the best layout while that
 * helps. For one layout and length, the matching of users to RUs is exact.
 */
class TwtLayoutSearch
{
  public:
    /// What a candidate earns and pays.
    struct Weights
    {
        uint32_t candidate;
        double perPacket; ///< earned
        double perBurst;  ///< earned for each that is completed
        double perJoule;  ///< paid
    };

    /**
     * Appends the grants.
     *
     * @param block the decision
     * @param users in order of priority
     * @param sleepBonus the share that an exchange earns on top if all members sleep through it
     * @param grants empty
     */
    void Run(const TwtBlock& block,
             const std::vector<Weights>& users,
             double sleepBonus,
             std::vector<TwtGrant>& grants);

  private:
    struct Option
    {
        TwtGrant grant;
        double score{0};
    };

    struct Choice
    {
        std::vector<uint32_t> layout;
        double airtime{0};
        double rate{0};
        std::vector<TwtGrant> grants;
    };

    /// The time in which a user could send what it holds on an RU; 0 if it cannot use the RU.
    double GetDrainTime(const Weights& user, uint32_t ru) const;
    Option MakeOption(const Weights& user, uint32_t ru, double gain, double airtime) const;
    /// Keeps a layout and length if they beat the best so far.
    bool Try(const std::vector<uint32_t>& layout, double airtime);
    void TryLengths(const std::vector<uint32_t>& layout);
    void SplitWhileBetter();

    const TwtBlock* m_block{nullptr};
    const std::vector<Weights>* m_users{nullptr};
    double m_sleepBonus{0};
    TwtAssignment m_assignment;
    std::vector<Option> m_options;
    std::vector<TwtGrant> m_grants;
    Choice m_best;
};

/// @}

} // namespace ns3

#endif /* TWT_LAYOUT_SEARCH_H */
