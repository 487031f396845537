// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_MANAGER_H
#define TWT_STATION_MANAGER_H

#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-flow-stats.h"
#include "ns3/twt-station-policy.h"
#include "ns3/twt-traffic.h"

#ifndef TWT_WITHOUT_RELEASED_NAMES
#include "ns3/twt-released-station-names.h" // released: programs get them from here
#endif

#include <memory>

namespace ns3
{

class Packet;
class TwtStation;
class TwtStationPlanning;
struct TwtStaSettings;
class WifiMac;

/// @addtogroup twt-mac-station
/// @{

/**
 * Runs Target Wake Time (TWT) on a station.
 *
 * The station makes an agreement with its access point (AP), then sends data in its service periods
 * and sleeps between them. All it knows of the schedule comes from frames.
 *
 * Its TwtStationPolicy decides what it asks for: by default, to join a broadcast group. A script
 * can ask for something else through the methods below, before or during the run. The station
 * repeats its requests whenever it associates anew.
 *
 * Attributes can change during the run, except ListenInterval, SkipPeriods and SkipSignals. Those
 * keep their values once the station has started or been planned for, and
 * TwtSchedulerManager::Audit() says so.
 */
class TwtStationManager : public Object
{
  public:
    static TypeId GetTypeId();
    TwtStationManager();
    ~TwtStationManager() override;

    /// Takes charge of a station's MAC that TwtMacHelper created, and aggregates the manager to it.
    void Attach(Ptr<WifiMac> mac);

    /**
     * Asks to join the group with a Broadcast TWT ID, in place of any other agreement. The ID 0
     * means the first group that the AP announces.
     *
     * With the command REQUEST or SUGGEST, the station accepts another group if the AP offers one.
     */
    void JoinGroup(uint8_t id = 0, TwtSetupCommand command = TwtSetupCommand::REQUEST);
    /**
     * Asks for an individual agreement. It replaces any agreement with the same flow identifier (0
     * to 7) and any group membership, so a station can hold up to eight.
     *
     * With the command REQUEST or SUGGEST, the station accepts other times if the AP offers them.
     * Throws TwtConfigError for terms that no frame can carry, or that the station's device or PHY
     * cannot keep.
     */
    void RequestIndividual(const TwtAgreement& terms,
                           TwtSetupCommand command = TwtSetupCommand::SUGGEST);
    /// Ends all agreements, so that the station stays awake and contends for the channel from now
    /// on.
    void Teardown();
    /// Ends the individual agreement with a flow identifier, and leaves the others.
    void TeardownFlow(uint8_t flow);

    /**
     * Suspends the individual agreement with a flow identifier, by a TWT Information frame. A
     * station that has no other agreement stays awake and contends meanwhile. Returns false, and
     * does nothing, if the station holds no such agreement.
     */
    bool Suspend(uint8_t flow = 0);
    /// Resumes a suspended individual agreement, with its periods at their old times. Returns false
    /// if no agreement with that flow identifier is suspended.
    bool Resume(uint8_t flow = 0);
    /**
     * Makes the next period of an individual agreement start at a simulation time; later periods
     * follow from there. A suspended agreement is resumed. Returns false if the station holds no
     * such agreement, and throws TwtConfigError for a time that has passed.
     */
    bool MoveNextPeriod(uint8_t flow, Time start);

    /**
     * Declares the station's flows to the AP in a stream classification service (SCS) Request, now
     * and whenever it associates anew. They replace any flows declared before. Throws
     * TwtConfigError for flows that no frame can carry.
     */
    void DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows);

    /// Returns the newest agreement in force, or nothing if there is none.
    std::optional<TwtAgreement> GetAgreement() const;
    /// Returns all agreements in force, the newest last.
    std::vector<TwtAgreement> GetAgreements() const;
    /// Returns the individual agreements that are suspended, and so not in force.
    std::vector<TwtAgreement> GetSuspendedAgreements() const;
    /// Returns the Broadcast TWT ID of the group that the station has joined last, or nothing if it
    /// is in no group.
    std::optional<uint8_t> GetGroupId() const;
    /// Returns the station's policy, which Attach() creates, for access to its attributes and
    /// methods.
    Ptr<TwtStationPolicy> GetPolicy() const;
    /// Returns the observation that the policy would get now. Reading it changes nothing.
    TwtStationObservation Observe() const;

    /// Signature of the Joined and Left trace sources.
    using JoinedCallback = void (*)(uint8_t id, const TwtGroup& group);
    /// Signature of the SetupFailed trace source.
    using SetupFailedCallback = void (*)(bool answered);
    /// Signature of the FlowsDeclared trace source.
    using FlowsDeclaredCallback = void (*)(bool taken);
    /// Signature of the Drop trace source.
    using DropCallback = void (*)(Ptr<const Packet> packet, TwtOutcome reason);

  private:
    void DoInitialize() override;
    void DoDispose() override;

    void MakeParts();
    /// Adopts settings in which one attribute has changed, unless it is too late to change it.
    void ChangeSettings(const std::string& name, const TwtStaSettings& settings);

    std::unique_ptr<TwtStaSettings> m_settings;
    std::unique_ptr<TwtStation> m_station;
    std::unique_ptr<TwtStationPlanning> m_planning;
    std::optional<TwtStationObservation> m_final; ///< for scripts that read after the simulation

    TracedCallback<uint8_t, const TwtGroup&> m_joinedTrace;
    TracedCallback<uint8_t, const TwtGroup&> m_leftTrace;
    TracedCallback<bool> m_setupFailedTrace;
    TracedCallback<bool> m_flowsDeclaredTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_MANAGER_H */
