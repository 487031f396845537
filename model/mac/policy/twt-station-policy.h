// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_POLICY_H
#define TWT_STATION_POLICY_H

#include "ns3/object.h"
#include "ns3/twt-queue-status.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-traffic.h"

#include <functional>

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
    /// What a policy can ask of its station, beside agreements.
    struct Host
    {
        /// Tells the AP, in an SCS Request, of the flows that the policy has seen, and of a time by
        /// which a burst of the uplink has come. An AP that knows the flows takes only the timing.
        std::function<void(const std::vector<Ptr<TwtTraffic>>& flows, Time start)> reportFlows;
        std::function<void(bool suspend)>
            suspend;                            ///< suspends or resumes its individual agreements
        std::function<bool()> endsPeriodsEarly; ///< whether those in force let it do that now
        std::function<bool()> hasFlows;         ///< whether its flows have been declared
        std::function<Time()> getLatency;       ///< its attribute Latency
        std::function<Time()> getIdleTimeout;   ///< of its device
    };

    /// A packet that the station is handed, or has received.
    struct Arrival
    {
        TwtDirection direction;
        uint32_t bytes;       ///< as a UDP payload
        uint8_t userPriority; ///< 0 in the downlink
        Time latency;         ///< for which it may wait, as far as the station knows
        bool tcp{false};      ///< in the uplink, whether it is a TCP segment
    };

    static TypeId GetTypeId();

    /// The manager calls this once, before any other method but EndsPeriodsEarly().
    void Connect(Host host);

    /// Called once, when the station starts. By default it asks for nothing until Decide() does.
    virtual TwtRequest Start(const TwtStationObservation& observation);
    /// Called every GetInterval().
    virtual std::optional<TwtRequest> Decide(const TwtStationObservation& observation);
    /// The time between calls of Decide(), or 0 for none. By default it is the attribute Interval.
    virtual Time GetInterval() const;

    /**
     * Whether the station sleeps as soon as neither end has more to send, under individual
     * agreements without triggers, and wakes between periods for a packet that cannot wait. By
     * default it does not. Only such a policy is told of packets.
     */
    virtual bool EndsPeriodsEarly() const;
    /// Called for each packet.
    virtual void NotifyPacket(const Arrival& packet);
    /// Called when the station's agreements have changed.
    virtual void NotifyAgreements();

  protected:
    void DoDispose() override;
    const Host& GetHost() const;

  private:
    Time m_interval;
    Host m_host;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_POLICY_H */
