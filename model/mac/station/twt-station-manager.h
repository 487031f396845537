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
 * TWT on a station: makes an agreement with its AP, then sends data only in its service periods
 * and sleeps between them. All it knows of the schedule comes from frames.
 *
 * Its TwtStationPolicy decides what it asks for: by default, to join a broadcast group. A script
 * can ask for something else through the methods below, before or during the run. Its requests
 * are made again whenever the station associates anew.
 *
 * Attributes can change during the run, but for ListenInterval, SkipPeriods and SkipSignals. Those
 * keep their values once the station has started or been planned for, and the audit says so.
 */
class TwtStationManager : public Object
{
  public:
    static TypeId GetTypeId();
    TwtStationManager();
    ~TwtStationManager() override;

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);

    /**
     * Asks to join a broadcast group, in place of any other agreement; with the ID 0, the first
     * that is announced. After a Request or a Suggest, the station takes the group that the AP
     * names instead.
     */
    void JoinGroup(uint8_t id = 0, TwtSetupCommand command = TwtSetupCommand::REQUEST);
    /**
     * Asks for an individual agreement. It takes the place of any with the same flow identifier,
     * and of any group, so a station can hold eight. After a Request or a Suggest, the station
     * takes the times that the AP names instead. Throws TwtConfigError for terms that no frame can
     * carry, or that the station's device or PHY cannot keep.
     */
    void RequestIndividual(const TwtAgreement& terms,
                           TwtSetupCommand command = TwtSetupCommand::SUGGEST);
    /// Ends all agreements, so that the station is awake and contends from now on.
    void Teardown();
    /// Ends the individual agreement with a flow identifier, and leaves the others.
    void TeardownFlow(uint8_t flow);

    /**
     * Suspends an individual agreement by a TWT Information frame. A station that has no other is
     * awake and contends meanwhile. Returns false, and does nothing, if it holds no such agreement.
     */
    bool Suspend(uint8_t flow = 0);
    /// Resumes it on its old timeline. Returns false if it is not suspended.
    bool Resume(uint8_t flow = 0);
    /**
     * Has its next period start at a simulation time, and the later ones follow from there. That
     * resumes it too. Returns false if the station holds no such agreement, and throws
     * TwtConfigError for a time that has passed.
     */
    bool MoveNextPeriod(uint8_t flow, Time start);

    /**
     * Tells the AP of the station's flows in an SCS Request, in place of any that it told of
     * before, and again whenever it associates anew. Throws TwtConfigError for flows that no frame
     * can carry.
     */
    void DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows);

    /// The agreement in force, if there is one; of several, the newest.
    std::optional<TwtAgreement> GetAgreement() const;
    /// All that are in force, the newest last.
    std::vector<TwtAgreement> GetAgreements() const;
    /// The individual agreements that are suspended, and so not in force.
    std::vector<TwtAgreement> GetSuspendedAgreements() const;
    /// The Broadcast TWT ID of the station's group, if it is a member of one.
    std::optional<uint8_t> GetGroupId() const;
    /// The policy, for its own attributes and methods. Attach() makes it.
    Ptr<TwtStationPolicy> GetPolicy() const;
    /// What the policy would see now. Reading it changes nothing.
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
    /// Takes the settings with a new value of an attribute, unless it is too late for that.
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
