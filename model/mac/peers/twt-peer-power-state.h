// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PEER_POWER_STATE_H
#define TWT_PEER_POWER_STATE_H

#include "../../schedule/twt-link-use.h"
#include "../common/twt-power-mode.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-traffic.h"

#include <map>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/**
 * When an AP can reach one station on one link. A station starts out ACTIVE. It is in TWT for as
 * long as the AP serves an agreement of its or its radio dozes for good, and else as its Power
 * Management bit last said.
 */
class TwtPeerPowerState
{
  public:
    TwtPowerMode GetMode() const
    {
        return m_mode;
    }

    /// The agreements by which the AP serves the station.
    const std::vector<TwtAgreement>& GetAgreements() const
    {
        return m_agreements;
    }

    /// What its agreements on all links mean for this one.
    const TwtLinkUse& GetUse() const
    {
        return m_use;
    }

    /// The one of them whose period is under way, or else comes next; null if there is none.
    const TwtAgreement* GetAgreement() const;
    /// The TIDs that go first by that agreement; none unless it is restricted.
    uint8_t GetRestrictedTids(TwtDirection direction) const;
    /// Until when the AP can reach the station: now if it sleeps, Time::Max() if ACTIVE.
    Time GetAwakeUntil() const;
    /// Whether the AP has ended its present service period.
    bool IsDozing() const;
    /// Whether its agreement lets it sleep through some periods when it has nothing to send.
    bool SkipsPeriods() const;
    /// Whether the period that holds a time is one of those.
    bool MaySkipPeriod(Time time) const;
    /// Whether it reads the More Data bit of acknowledgments.
    bool HasMoreDataAck() const;
    /// Whether it does, and has agreements whose periods such a bit ends.
    bool EndsPeriodsEarly() const;
    /// When a frame last came from it on this link; Time::Min() if none has.
    Time GetLastRx() const;

    /// Whether it may be sleeping through a period of an announced individual agreement at a time.
    bool IsUnannounced(Time time) const;
    /// For how long it may sleep without hearing a TIM; 0 if it has not said.
    Time GetListenGap() const;
    /// Whether the module follows its power mode, which stock code then must not.
    bool IsManaged() const;

    /// Has the module follow its power mode. It wakes for a beacon once in so long.
    void Manage(Time listenGap);
    /// Notes the Power Management bit of a station without TWT.
    void SetPowerSave(bool enabled);
    /// Notes that a U-APSD service period has begun or ended.
    void SetUapsdPeriod(bool open);
    void SetAgreements(const std::vector<TwtAgreement>& agreements);
    void SetUse(const TwtLinkUse& use);
    /// Sets whether the station skips periods where its agreement allows that.
    void SetSkipsPeriods(bool skips);
    /// Notes that the station has been told to sleep until a time.
    void SetDozeEnd(Time end);
    void SetMoreDataAck(bool supported);
    /// Notes that a frame has just come from it, which shows that it is awake. After any but a
    /// control frame, it stays so until a More Data bit lets it sleep.
    void NotifyRx(bool awaitsMoreData = true);
    /// Notes that such a bit is being sent to it.
    void NotifyMoreData(bool more);

  private:
    TwtPowerMode m_mode{TwtPowerMode::ACTIVE};
    std::vector<TwtAgreement> m_agreements;
    TwtLinkUse m_use;
    bool m_skips{false};
    bool m_moreDataAck{false};
    bool m_awaitsMoreData{false};
    Time m_released{Time::Min()}; ///< when it was last sent a More Data bit of 0
    bool m_inUapsdPeriod{false};
    std::optional<Time> m_listenGap;
    Time m_dozeEnd;
    Time m_lastRx{Time::Min()};
};

/// The power states of an AP's stations on one link.
class TwtPeerPowerStates
{
  public:
    /// The state of any station, which is made when it is first asked for.
    TwtPeerPowerState& Get(Mac48Address address)
    {
        return m_states[address];
    }

    TwtPowerMode GetMode(Mac48Address address) const
    {
        const TwtPeerPowerState* state = Find(address);
        return state == nullptr ? TwtPowerMode::ACTIVE : state->GetMode();
    }

    /// The state of a station, or null if it has none.
    const TwtPeerPowerState* Find(Mac48Address address) const
    {
        const auto found = m_states.find(address);
        return found == m_states.end() ? nullptr : &found->second;
    }

    /// Whether any station is in power save or under TWT.
    bool HasSleeper() const;

    /// Gives a station the next number, which must be the one that it has in the TwtPeerTable.
    void AddStation(Mac48Address address)
    {
        m_numbered.push_back(&Get(address));
    }

    /// The state of a station by that number.
    TwtPeerPowerState& operator[](uint32_t station)
    {
        return *m_numbered[station];
    }

    const TwtPeerPowerState& operator[](uint32_t station) const
    {
        return *m_numbered[station];
    }

  private:
    std::map<Mac48Address, TwtPeerPowerState> m_states;
    std::vector<TwtPeerPowerState*> m_numbered;
};

/// @}

} // namespace ns3

#endif /* TWT_PEER_POWER_STATE_H */
