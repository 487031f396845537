// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PERIOD_PROTECTOR_H
#define TWT_PERIOD_PROTECTOR_H

#include "twt-ap-listener.h"
#include "twt-bss-parameters.h"
#include "twt-neighbour-protector.h"
#include "twt-peer-table.h"

#include "ns3/event-id.h"

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/**
 * Keeps other stations out of an AP's restricted periods, and reports how each went. The AP takes
 * the medium ahead of a period and sets the NAV until its end, then resets it once the members are
 * done.
 */
class TwtPeriodProtector
{
  public:
    /// A CTS that sets the NAV of others until a time or, if that is now, a CF-End that resets it.
    struct Nav
    {
        Time end;
        std::optional<Mac48Address>
            neighbour{}; ///< to which the CTS goes, in place of the AP itself
    };

    /// The references must outlive the protector.
    TwtPeriodProtector(const TwtBssParameters& bss,
                       const TwtPeerTable& peers,
                       TwtApListener& listener);
    ~TwtPeriodProtector();

    /// Sets the restricted schedules that have members, each from its first period to serve.
    void SetSchedules(std::vector<TwtAgreement> schedules);
    /// Whether one of them has a Broadcast TWT ID.
    bool IsActive(uint8_t id) const;
    /// Those of other APs that it protects too.
    TwtNeighbourProtector& GetNeighbours();
    const TwtNeighbourProtector& GetNeighbours() const;
    /// The earliest start of a period after a time, a neighbour's included; Time::Max() if there is
    /// none.
    Time GetNextStart(Time time) const;
    /// The TXOP limit to announce; 0 for none.
    Time GetTxopLimit() const;

    /// When Decide() next has a frame: now or later. The next step is that of any service period.
    Time GetNextAccess(Time nextStep) const;
    /// The AIFSN with which to take the medium ahead of all stations, if that is to be done now.
    std::optional<uint8_t> GetPriorityAifsn() const;
    /// Whether a period is under way, or near enough to take the medium for it.
    bool IsProtecting() const;
    /// Whether the AP has set the NAV.
    bool IsReserved() const;
    /// How the NAV is to change, if at all, now that the AP has the channel.
    std::optional<Nav> Decide(Time nextStep);
    /// Notes that a group's period gets a step.
    void NotifyStep(const TwtAgreement& terms);
    /// Notes that a station has sent a frame in a TXOP that it contended for. Returns whether the
    /// AP now wants the channel.
    bool NotifyTxop();
    /// Notes that some station has evidently not heard the CTS.
    void NotifyIntrusion();

  private:
    /// The period that is under way, or else the next.
    struct Period
    {
        TwtRestrictedPeriod record;
        Time end;
        Time lastEnd; ///< of the period before it
        bool served{false};
        bool released{false};
    };

    /// The earliest start of one of its own periods after a time; Time::Max() if there is none.
    Time GetNextOwnStart(Time time) const;
    /// GetNextAccess(), for its own periods alone.
    Time GetNextOwnAccess(Time nextStep) const;
    /// When the AP begins to contend for that period.
    Time GetLeadStart() const;
    /// Whether any station on the link needs more than a beacon to keep out of a period.
    bool HasUnawareStation() const;
    /// Whether the members are done, so that the rest of it can go to others.
    bool IsDone(Time nextStep) const;
    /// Ends the NAV now, if it lasts longer, and counts it.
    void EndReservation();
    /// Reports the period if it is over, and finds the one to protect.
    void Advance();

    const TwtProtection& m_protection;
    uint8_t m_link;
    const TwtPeerTable& m_peers;
    TwtApListener& m_listener;
    std::vector<TwtAgreement> m_schedules;
    TwtNeighbourProtector m_neighbours;
    std::optional<Period> m_period;
    Time m_navStart;
    Time m_navEnd;
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_PERIOD_PROTECTOR_H */
