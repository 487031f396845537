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

/// The agreements that a station asks its AP for, in place of all that it holds.
struct TwtRequest
{
    /// One agreement to ask for.
    struct Entry
    {
        TwtAgreement terms; ///< for a broadcast agreement, only the ID is read
        /// With REQUEST or SUGGEST, the station accepts other terms if the AP offers them; with
        /// DEMAND it does not.
        TwtSetupCommand command;
    };

    /// One group membership, or individual agreements with different flow identifiers, or nothing.
    std::vector<Entry> entries{};

    /// Requests membership of a broadcast group. The ID 0 means the first group that is announced.
    static TwtRequest Group(uint8_t id = 0, TwtSetupCommand command = TwtSetupCommand::REQUEST)
    {
        return {{{TwtAgreement{{}, false, id}, command}}};
    }

    /// Requests an individual agreement. With the command REQUEST, the AP chooses its offset.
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

    /// Requests no agreement, so that the station stays awake and contends for the channel.
    static TwtRequest None()
    {
        return {};
    }
};

/// The input to the decisions of a TwtStationPolicy. It holds only what the station itself can
/// know.
struct TwtStationObservation
{
    bool associated{false};               ///< the station is associated with an AP
    std::vector<TwtAgreement> agreements; ///< the agreements in force, the newest last
    std::vector<TwtAgreement> groups;     ///< the groups that the AP's last beacon announced
    bool refused{false};   ///< the AP has refused the last request, or torn its agreement down
    TwtQueueStatus uplink; ///< delays, drops and backlog; the counts run from the start
    TwtQueueStatus previousUplink; ///< `uplink` at the last decision; see TwtQueueStatus::Since()
    uint64_t downlinkPackets{0};   ///< packets that the station has received since the start
    uint64_t previousDownlinkPackets{0}; ///< downlinkPackets at the last decision
    Time elapsed;                        ///< time since the last decision
    std::vector<TwtAgreement> suspended; ///< agreements that are held but not in force
};

/**
 * Decides which Target Wake Time (TWT) agreements a station asks its access point (AP) for. Most
 * policies override only Decide().
 *
 * Returning nothing, or the same request as last time, changes nothing. The station repeats a
 * request by itself whenever it associates anew. Choose a policy with
 * TwtHelper::SetStationPolicy(). Each station gets its own instance.
 */
class TwtStationPolicy : public Object
{
  public:
    /// The callbacks through which a policy reaches its station.
    struct Host
    {
        /// Reports to the AP, in a stream classification service (SCS) Request, the flows that the
        /// policy has observed, and a time by which one uplink burst had arrived. An AP that
        /// already knows the flows takes only the timing.
        std::function<void(const std::vector<Ptr<TwtTraffic>>& flows, Time start)> reportFlows;
        /// Suspends or resumes its individual agreements.
        std::function<void(bool suspend)> suspend;
        /// Whether the agreements in force let the station end periods early.
        std::function<bool()> endsPeriodsEarly;
        std::function<bool()> hasFlows;       ///< whether its flows have been declared
        std::function<Time()> getLatency;     ///< returns the manager's attribute Latency
        std::function<Time()> getIdleTimeout; ///< returns TwtDeviceProfile::idleTimeout
    };

    /// A packet that the station's MAC has been given to send, or has received.
    struct Arrival
    {
        TwtDirection direction;
        uint32_t bytes;       ///< size, counted as a UDP payload
        uint8_t userPriority; ///< 0 in the downlink
        Time latency;         ///< how long the packet may wait, as far as the station knows
        bool tcp{false};      ///< in the uplink, whether it is a TCP segment
    };

    static TypeId GetTypeId();

    /// Connects the policy to its station. The manager calls this once, before any other method
    /// except EndsPeriodsEarly().
    void Connect(Host host);

    /// Returns the first request, when the station starts. By default it asks for no agreement.
    virtual TwtRequest Start(const TwtStationObservation& observation);
    /// Returns a new request, or nothing to keep the present one. It is called every GetInterval().
    virtual std::optional<TwtRequest> Decide(const TwtStationObservation& observation);
    /// The time between calls of Decide(), or 0 for none. By default it is the attribute Interval.
    virtual Time GetInterval() const;

    /**
     * Returns whether the station ends its service periods early; by default it does not.
     *
     * If true, a station under individual agreements without triggers sleeps as soon as neither end
     * has more to send, and wakes between periods for a packet that cannot wait. NotifyPacket() is
     * called only for such a policy.
     */
    virtual bool EndsPeriodsEarly() const;
    /// Called for each packet to send and each packet received, if EndsPeriodsEarly() is true.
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
