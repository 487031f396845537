// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BURST_ESTIMATE_H
#define TWT_BURST_ESTIMATE_H

#include <cstdint>
#include <vector>

namespace ns3
{

/// @addtogroup twt-service
/// @{

/**
 * What an AP can infer of one station's bursts. Reports give only a total, so a rise marks a new
 * burst, which came since the report before. If the flow has a declared period, those spans
 * narrow down its phase, and with it the deadlines and the time of the next burst. If its size is
 * declared too, the bursts are foreseen and need no poll.
 */
class TwtBurstEstimate
{
  public:
    /// Packets that came together. Times are in seconds.
    struct Burst
    {
        uint32_t packets;
        double earliest;   ///< that its deadline can be
        double latest;     ///< that its deadline can be
        bool begun{false}; ///< some of it has been delivered

        /// A cautious guess, since a grant for packets that have expired is wasted whole.
        double GetDeadline() const;
    };

    /// The period, and the packets of a burst, are 0 if they vary.
    TwtBurstEstimate(double deadline, double period, uint32_t packets);

    /**
     * Takes in a station's answer to a trigger.
     *
     * @param now when the answer began
     * @param delivered the packets that it brought
     * @param least the fewest that are left, by its report
     * @param most the most
     */
    void NotifyReport(double now, uint32_t delivered, uint32_t least, uint32_t most);
    /// The bursts that may not have expired, oldest first; none if the station may well be empty.
    const std::vector<Burst>& GetBursts(double now);
    /// The same, with those foreseen only up to an earlier time.
    const std::vector<Burst>& GetBursts(double now, double foreseen);
    /// The time from which its next burst may have come, foreseen or not.
    double GetEarliestArrival() const;
    /// The packets that have come since the last call.
    uint32_t TakeArrivals();
    /// The time from which the station may hold packets that the AP does not know of.
    double GetUnknownFrom() const;
    /// The time from which it may hold more than now, whether that is foreseen or not.
    double GetNextChange() const;

  private:
    uint32_t CountPackets() const;
    void Remove(uint32_t packets);
    void Add(double now, uint32_t packets);
    /// Whether the next burst can be entered without a report.
    bool CanPredict() const;
    /// Moves the span of the next burst on by whole periods, until it does not end before a time.
    void SkipTo(double time);

    double m_deadline;
    double m_period;
    uint32_t m_packets;

    std::vector<Burst> m_bursts;
    uint32_t m_arrivals{0};
    bool m_sure{
        false}; ///< the station is known to hold a packet, whatever the rounding of its report
    double m_lastReport{-1e9};
    double m_surprises{0}; ///< recent bursts that came out of turn, as undeclared flows' do
    bool m_hasPhase{false};
    double m_nextFrom{0}; ///< the span in which the next burst will come, if it has a phase
    double m_nextTo{0};
};

/// @}

} // namespace ns3

#endif /* TWT_BURST_ESTIMATE_H */
