// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_POLICY_H
#define TWT_STATION_POLICY_H

#include "ns3/object.h"
#include "ns3/twt-queue-status.h"
#include "ns3/twt-setup-header.h"

namespace ns3
{

/// @addtogroup twt-mac-policy
/// @{

/// What a station asks its AP for, in place of all that it holds.
struct TwtRequest
{
    /// One agreement to ask for.
    struct Entry
    {
        TwtAgreement terms; ///< of a broadcast agreement, only the ID is read
        /// After a Request or a Suggest, the station takes what the AP offers instead; not after a
        /// Demand.
        TwtSetupCommand command;
    };

    /// A membership, or individual agreements with different flow identifiers, or nothing.
    std::vector<Entry> entries{};

    /// Membership of a broadcast group. The ID 0 stands for the first that is announced.
    static TwtRequest Group(uint8_t id = 0, TwtSetupCommand command = TwtSetupCommand::REQUEST)
    {
        return {{{TwtAgreement{{}, false, id}, command}}};
    }

    /// An individual agreement. With a Request, the AP chooses its offset.
    static TwtRequest Individual(const TwtAgreement& terms,
                                 TwtSetupCommand command = TwtSetupCommand::SUGGEST)
    {
        return None().Add(terms, command);
    }

    /// Adds a further individual agreement, which needs a flow identifier of its own.
    TwtRequest& Add(TwtAgreement terms, TwtSetupCommand command = TwtSetupCommand::SUGGEST)
    {
        terms.individual = true;
        entries.push_back({terms, command});
        return *this;
    }

    /// No agreement, so that the station stays awake and contends.
    static TwtRequest None()
    {
        return {};
    }
};

/// What a TwtStationPolicy decides by. It holds only what the station itself can know.
struct TwtStationObservation
{
    bool associated{false};               ///< with an AP
    std::vector<TwtAgreement> agreements; ///< that are in force, the newest last
    std::vector<TwtAgreement> groups;     ///< that the AP's last beacon announced
    bool refused{false};   ///< the AP has refused the last request, or torn its agreement down
    TwtQueueStatus uplink; ///< delays, drops and backlog; the counts run from the start
    TwtQueueStatus previousUplink;       ///< the same at the last decision, to subtract from that
    uint64_t downlinkPackets{0};         ///< that the station has received
    uint64_t previousDownlinkPackets{0}; ///< the same at the last decision
    Time elapsed;                        ///< since the last decision
    std::vector<TwtAgreement> suspended; ///< agreements that are held but not in force
};

/**
 * Decides what a station asks its AP for. Most policies override only Decide(). Returning nothing,
 * or the same request as last time, changes nothing. The station repeats a request by itself
 * whenever it associates anew.
 *
 * Choose a policy with TwtHelper::SetStationPolicy(). Each station gets its own instance.
 */
class TwtStationPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Called once, when the station starts. By default it asks for nothing until Decide() does.
    virtual TwtRequest Start(const TwtStationObservation& observation);
    /// Called every GetInterval().
    virtual std::optional<TwtRequest> Decide(const TwtStationObservation& observation);
    /// The time between calls of Decide(), or 0 for none. By default it is the attribute Interval.
    virtual Time GetInterval() const;

  private:
    Time m_interval;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_POLICY_H */
