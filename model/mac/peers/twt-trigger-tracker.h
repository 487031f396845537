// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRIGGER_TRACKER_H
#define TWT_TRIGGER_TRACKER_H

#include "../../phy/twt-channel-knowledge.h"
#include "../../service/twt-backlog-estimate.h"
#include "twt-peer-power-state.h"
#include "twt-peer-table.h"
#include "twt-trigger.h"

namespace ns3
{

class WifiMpdu;

/// @addtogroup twt-mac-peers
/// @{

/// Matches the responses of an AP's stations to its triggers, and keeps what they show.
class TwtTriggerTracker
{
  public:
    /// What a station's response to a trigger reported.
    struct Report
    {
        uint32_t station;
        uint32_t delivered;             ///< data frames
        TwtBacklogEstimate::Range left; ///< packets
        bool overloaded;                ///< its queue has not been empty for long
        double extraEnergy;             ///< joules that it radiated beyond those asked for
        bool silent{false}; ///< it did not answer, being free to sleep if it has nothing
    };

    /// How a station's exchanges have gone.
    struct Totals
    {
        uint64_t solicitations{0}; ///< triggers and HE MU PPDUs that it should have answered
        uint64_t failures{0};      ///< those that it did not, or whose packets were lost
    };

    /**
     * @param peers must outlive the tracker
     * @param states likewise
     * @param channel likewise; it is told of each response
     * @param largestPacket likewise; the payload that a grant can carry at best
     */
    TwtTriggerTracker(const TwtPeerTable& peers,
                      const TwtPeerPowerStates& states,
                      TwtChannelKnowledge& channel,
                      const uint32_t& largestPacket);

    /// Takes in the profile of a station that is new in the table, or whose profile has changed.
    void NotifyProfile(uint32_t station);
    /// Gives a station whose agreement has changed a fresh start.
    void NotifyAgreement(uint32_t station);
    /// Notes a trigger that is about to be sent.
    void NotifyTrigger(const TwtTrigger& trigger);
    /// Notes that a station is about to be asked for a BlockAck.
    void NotifyDownlink(uint32_t station);
    /// Closes that exchange.
    void Close(const TwtDownlinkPpdu& ppdu);
    /// Takes in a frame of a TB PPDU, with its RSSI in dBm.
    void ReceiveResponse(uint32_t station, const WifiMpdu& mpdu, double rssi);
    /// Closes the exchange of a trigger, whose group has a wake interval, and returns its reports.
    std::vector<Report> Close(const TwtTrigger& trigger, Time interval);

    /// Adds this link's counts to a station's status and, on its main link, fills in its backlog.
    void CompleteStatus(uint32_t station, TwtStationStatus& status, bool main) const;
    const TwtBacklogEstimate& GetBacklog(uint32_t station) const;
    Totals GetTotals(uint32_t station) const;
    /// Whether a station has missed so many triggers in a row that it seems to have gone.
    bool IsUnresponsive(uint32_t station) const;
    /// Whether a station may be triggered now; an unresponsive one is tried only now and then.
    bool MayTrigger(uint32_t station) const;
    /// Whether the packets of its last grant were lost.
    bool HasFailed(uint32_t station) const;
    /// Whether a recent trigger got no response at all, as if it had met a neighbour's.
    bool SuspectsCollisions() const;

  private:
    struct Station
    {
        TwtBacklogEstimate backlog;
        Time lastTriggered;
        std::optional<Time> busySince; ///< each report from then on had packets left
        uint32_t missed{0};            ///< triggers in a row
        bool failed{false};            ///< its last grant did
        uint32_t delivered{0};         ///< data frames since its last trigger
        double rssi{0};                ///< of its last TB PPDU, in dBm
        Totals totals;
    };

    /// Counts whether a station has answered its last trigger, and returns that.
    bool CountResponse(uint32_t station);
    /// Adds a user's report; returns false if its packets were lost.
    bool ReadReport(const TwtTrigger& trigger,
                    const TwtTrigger::User& user,
                    Time interval,
                    std::vector<Report>& reports);

    const TwtPeerTable& m_peers;
    const TwtPeerPowerStates& m_states;
    TwtChannelKnowledge& m_channel;
    const uint32_t& m_largestPacket;
    std::deque<Station> m_stations;
    uint64_t m_triggers{0};
    Time m_lastUnanswered{Time::Min()}; ///< the last trigger to which nobody responded
};

/// @}

} // namespace ns3

#endif /* TWT_TRIGGER_TRACKER_H */
