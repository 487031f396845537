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

/// Packets that the AP believes to share a deadline.
struct TwtKnownBurst
{
    uint32_t packets;  ///< at least one
    double slack;      ///< seconds from the start of the PPDU to the deadline
    double service;    ///< seconds of the group's periods until then
    bool begun{false}; ///< some of its packets have been delivered
};

/// What an allocator knows of a station that is awake.
struct TwtCandidate
{
    uint32_t station{0};          ///< index among all stations
    uint32_t backlog{0};          ///< packets held before this block's arrivals: the paper's B
    uint32_t held{0};             ///< packets that could be sent now
    double weight{1};             ///< utility of a timely packet
    double powerQueue{0};         ///< the paper's virtual queue G
    double powerPrice{0};         ///< packets that a watt must buy; only under an enforced budget
    double steadyPower{0};        ///< watts that keep the budget if they are used in every block
    double powerCap{0};           ///< watts that a grant must not exceed
    const double* gains{nullptr}; ///< SNR per watt, by RU
    const std::vector<TwtRate>* rates{nullptr}; ///< ascending

    // For an allocator that chooses the layout, these replace the rates and the two powers. They
    // and the gains are set only while the station holds packets.
    uint32_t packetSize{0};                            ///< payload in bytes
    double credit{0};                                  ///< joules that a grant must not exceed
    const std::vector<TwtKnownBurst>* bursts{nullptr}; ///< oldest first
    const std::vector<double>* thresholds{nullptr};    ///< from TwtRuLayouts::GetThresholds()
    double share{1};     ///< of its recent packets, those that were delivered
    bool declared{true}; ///< if not, its bursts and their deadlines are guesses

    // From its own rate model; null for the block's. Read them through TwtBlock's methods.
    const TwtPowerSet* powers{nullptr};     ///< see TwtBlock::GetPowers()
    const TwtRuLayouts* ruLayouts{nullptr}; ///< see TwtBlock::GetRuLayouts()
};

/// One station's part in a trigger.
struct TwtGrant
{
    uint32_t candidate{0}; ///< index into TwtBlock::candidates
    uint32_t ru{0};        ///< from 0
    double power{0};       ///< watts
    uint32_t packets{0};   ///< a grant of none is ignored
    int mcs{-1};           ///< as in TwtRate
};

/// One decision to make.
struct TwtBlock
{
    std::vector<TwtCandidate> candidates; ///< the group's members
    uint32_t rus{0};                      ///< how many resource units there are
    const TwtPowerSet* powers{nullptr};   ///< what stations can transmit at; see GetPowers()

    // Only for an allocator that chooses the layout. Times are in seconds.
    union {
        const TwtRuLayouts* ruLayouts{nullptr}; ///< the RUs that grants name; gains are by band
        const TwtRuLayouts* menu;               ///< see @ref twt-released
    };

    double airtime{0};  ///< the longest TB PPDU, if it has one user
    double left{0};     ///< of the period, in which the exchange must end
    bool closes{false}; ///< members without a grant sleep through an exchange that fills the period
    double length{0};   ///< of the block, to which the prices of power refer

    /// What a candidate can transmit at.
    const TwtPowerSet& GetPowers(const TwtCandidate& station) const
    {
        return station.powers != nullptr ? *station.powers : *powers;
    }

    /// The RUs of ruLayouts with a candidate's own rates, which differ with its spatial streams.
    /// The timing of exchanges is still that of ruLayouts.
    const TwtRuLayouts& GetRuLayouts(const TwtCandidate& station) const
    {
        return station.ruLayouts != nullptr ? *station.ruLayouts : *ruLayouts;
    }

    /// What an RU of ruLayouts carries for a candidate.
    const TwtMcsLinkModel& GetRateModel(const TwtCandidate& station, uint32_t ru) const
    {
        return GetRuLayouts(station).GetRateModel(ru);
    }

    /// The length of the TB PPDUs for grants on RUs of ruLayouts.
    double GetAirtime(const std::vector<TwtGrant>& grants) const;
    /// Whether so many seconds at the end of a period are too few for another exchange.
    bool IsTooShort(double rest) const;
    /// What makes such grants impossible; null if nothing does.
    const char* FindLayoutFault(const std::vector<TwtGrant>& grants) const;

    /**
     * The grant that carries the most packets, up to a limit, at the highest usable power that
     * is not above the one given or the candidate's cap.
     */
    TwtGrant MakeGrant(uint32_t candidate,
                       uint32_t ru,
                       double power,
                       uint32_t limit = UINT32_MAX) const;
};

/// Hands out resource units and powers. Each group has its own instance, in either engine.
class TwtAllocator : public Object
{
  public:
    static TypeId GetTypeId();

    /// Appends to grants, which is empty: at most one for each candidate and one for each RU.
    virtual void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) = 0;

    /**
     * Decides an HE MU PPDU. It appends to grants, which is empty, and returns the PPDU's length in
     * seconds. The grants' powers are not read. By default the earliest deadline goes first, and
     * members share a PPDU where that saves airtime.
     */
    virtual double AllocateDownlink(const TwtDownlinkBlock& block, std::vector<TwtGrant>& grants);

    /// Whether Allocate() reads backlogs. If not, the AP spends no airtime on polling for them.
    virtual bool UsesBacklog() const
    {
        return true;
    }

    /**
     * Whether Allocate() takes its RUs from TwtBlock::ruLayouts and so sets the PPDU's length. They
     * must not overlap, each MCS must carry its packets at its power, and the exchange must fit
     * the period and each station's credit.
     */
    virtual bool ChoosesLayout() const
    {
        return false;
    }

    /**
     * Whether the aim is packets in whole bursts, for little energy. Plans then count those and
     * price joules, and groups are announced, so that a member with nothing to send sleeps on.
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

    /// Whether budgets are enforced, rather than left to the paper's rules.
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
