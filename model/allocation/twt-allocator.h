// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ALLOCATOR_H
#define TWT_ALLOCATOR_H

#include "ns3/object.h"
#include "ns3/twt-link-model.h"
#include "ns3/twt-ru-layouts.h"

namespace ns3
{

struct TwtDownlinkBlock;

/// @addtogroup twt-allocation
/// @{

/// Packets in a station's queue that the AP believes to share a deadline.
struct TwtKnownBurst
{
    uint32_t packets;  ///< number of packets, at least one
    double slack;      ///< seconds from the start of the transmission to the deadline
    double service;    ///< seconds of the group's service periods that remain until the deadline
    bool begun{false}; ///< some of its packets have been delivered
};

/// What an allocator knows of one member of the group. B and G are as in TwtDppAllocator.
struct TwtCandidate
{
    uint32_t station{0}; ///< index among all stations
    uint32_t backlog{0}; ///< packets held before this block's arrivals: B
    uint32_t held{0};    ///< packets that could be sent now
    double weight{1};    ///< utility of a timely packet
    /// The virtual queue G, which grows while the station exceeds its power budget.
    double powerQueue{0};
    /// Packets that one watt must deliver to be worthwhile; for enforced budgets.
    double powerPrice{0};
    double steadyPower{0}; ///< watts that keep within the budget if they are used in every block
    double powerCap{0};    ///< watts that a grant must not exceed
    /// Linear signal-to-noise ratio (SNR) per watt, by resource unit (RU).
    const double* gains{nullptr};
    const std::vector<TwtRate>* rates{nullptr}; ///< the rates that it can use, the slowest first

    // For an allocator that chooses the layout, these replace the rates and the two powers. They
    // and the gains are set only while the station holds packets.
    uint32_t packetSize{0}; ///< payload in bytes
    double credit{0};       ///< joules that a grant must not exceed
    /// The bursts that it holds, the oldest first.
    const std::vector<TwtKnownBurst>* bursts{nullptr};
    /// Least SNRs, from TwtRuLayouts::GetThresholds().
    const std::vector<double>* thresholds{nullptr};
    double share{1};     ///< fraction of its recent packets that were delivered
    bool declared{true}; ///< if false, its bursts and their deadlines are guesses

    // From its own rate model; null for the block's. Read them through TwtBlock's methods.
    const TwtPowerSet* powers{nullptr};     ///< see TwtBlock::GetPowers()
    const TwtRuLayouts* ruLayouts{nullptr}; ///< see TwtBlock::GetRuLayouts()
};

/// One station's part in a trigger or a downlink transmission: its RU, power and packets.
struct TwtGrant
{
    uint32_t candidate{0}; ///< index into TwtBlock::candidates
    uint32_t ru{0};        ///< index of the RU, from 0
    double power{0};       ///< transmit power, in watts
    uint32_t packets{0};   ///< packets to send; a grant of none is ignored
    int mcs{-1}; ///< modulation and coding scheme (MCS), or -1 in a rate model that has none
};

/// The input to one uplink allocation: the members, and the RUs and time that they can be given.
/// The stations answer the resulting trigger with trigger-based (TB) PPDUs.
struct TwtBlock
{
    std::vector<TwtCandidate> candidates; ///< the group's members
    uint32_t rus{0};                      ///< number of RUs
    const TwtPowerSet* powers{nullptr};   ///< the transmit powers available; see GetPowers()

    // Only for an allocator that chooses the layout. Times are in seconds.
    union {
        /// The RUs that grants name; for their gains see TwtRuLayouts::GetGain().
        const TwtRuLayouts* ruLayouts{nullptr};
        const TwtRuLayouts* menu; ///< an earlier name of ruLayouts; see @ref twt-released
    };

    double airtime{0};  ///< the longest TB PPDU, if it has one user
    double left{0};     ///< time left in the service period, in which the exchange must end
    bool closes{false}; ///< members without a grant sleep through an exchange that fills the period
    double length{0};   ///< length of a block, to which TwtCandidate::powerPrice refers

    /// Returns the transmit powers that a candidate can use.
    const TwtPowerSet& GetPowers(const TwtCandidate& station) const
    {
        return station.powers != nullptr ? *station.powers : *powers;
    }

    /// Returns the RUs of ruLayouts with a candidate's own rates, which depend on its spatial
    /// streams. The timing of exchanges is still that of ruLayouts.
    const TwtRuLayouts& GetRuLayouts(const TwtCandidate& station) const
    {
        return station.ruLayouts != nullptr ? *station.ruLayouts : *ruLayouts;
    }

    /// Returns a candidate's rate model for an RU of ruLayouts.
    const TwtMcsLinkModel& GetRateModel(const TwtCandidate& station, uint32_t ru) const
    {
        return GetRuLayouts(station).GetRateModel(ru);
    }

    /// Returns the seconds of the TB PPDUs for grants on RUs of ruLayouts, which is what the
    /// longest grant needs.
    double GetAirtime(const std::vector<TwtGrant>& grants) const;
    /// Returns whether `rest` seconds at the end of a period are too few for another useful
    /// exchange.
    bool IsTooShort(double rest) const;
    /// Returns why grants on RUs of ruLayouts are impossible; null if they are valid.
    const char* FindLayoutFault(const std::vector<TwtGrant>& grants) const;

    /**
     * Returns the grant that carries the most packets on an RU, up to `limit`.
     *
     * Its power is the highest usable one that exceeds neither `power` nor the candidate's
     * powerCap. Throws TwtConfigError if the candidate or the RU does not exist.
     */
    TwtGrant MakeGrant(uint32_t candidate,
                       uint32_t ru,
                       double power,
                       uint32_t limit = UINT32_MAX) const;
};

/// The base class of allocators, which decide which stations get which resource units (RUs) and
/// transmit powers in a service period.
///
/// To write one, override Allocate() and choose the class with TwtHelper::SetAllocator(). Each
/// group has its own instance, in the packet engine and the slotted engine alike.
class TwtAllocator : public Object
{
  public:
    static TypeId GetTypeId();

    /// Decides one uplink trigger. It appends to `grants`, which is empty on entry, at most one
    /// grant for each candidate and one for each RU.
    virtual void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) = 0;

    /**
     * Decides one multi-user downlink transmission (HE MU PPDU), and returns its length in seconds.
     *
     * It appends to `grants`, which is empty on entry; their powers are not read. By default the
     * earliest deadline goes first, and members share a PPDU where that saves airtime.
     */
    virtual double AllocateDownlink(const TwtDownlinkBlock& block, std::vector<TwtGrant>& grants);

    /// Whether Allocate() reads backlogs. If not, the AP spends no airtime on polling for them.
    virtual bool UsesBacklog() const
    {
        return true;
    }

    /**
     * Whether Allocate() chooses RUs of any size from TwtBlock::ruLayouts, and so sets the PPDU's
     * length, instead of using equal RUs in blocks.
     *
     * If so, the RUs must not overlap, each MCS must carry its packets at its power, and the
     * exchange must fit the period and each station's TwtCandidate::credit.
     */
    virtual bool ChoosesLayout() const
    {
        return false;
    }

    /**
     * Whether the allocator aims to deliver whole bursts in time for little energy, rather than
     * single packets.
     *
     * If so, planners count only whole bursts and charge for energy, and groups are announced TWTs,
     * so that a member with nothing to send stays asleep.
     */
    virtual bool CountsBursts() const
    {
        return false;
    }

    /// Whether instances share no state, ns-3's included, so that a planner may run several at
    /// once.
    virtual bool IsThreadSafe() const
    {
        return false;
    }

    /// Returns the attribute EnforceBudget: whether each station is held to its average power
    /// within the run. If false, the budgets are met only in the long-run limit.
    bool IsBudgetEnforced() const
    {
        return m_enforceBudget;
    }

  private:
    bool m_enforceBudget{true};
};

/// @}

} // namespace ns3

#endif /* TWT_ALLOCATOR_H */
