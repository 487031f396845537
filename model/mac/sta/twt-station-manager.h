// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_MANAGER_H
#define TWT_STATION_MANAGER_H

#include "twt-doze-schedule.h"
#include "twt-scs-requester.h"
#include "twt-setup-requester.h"
#include "twt-sta-listeners.h"

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-action-listener.h"
#include "ns3/twt-flow-stats.h"
#include "ns3/twt-negotiation.h"   // released: programs get it from here
#include "ns3/twt-wake-schedule.h" // released: likewise

#include <memory>

namespace ns3
{

class Packet;
class TwtDeadlineQueue;
class TwtSleepController;
class TwtStaFrameExchangeManager;
class WifiMac;
class WifiMpdu;

/// @addtogroup twt-mac-sta
/// @{

/**
 * TWT on a station: makes an agreement with its AP, then sends data only in its service periods
 * and sleeps between them. All it knows of the schedule comes from frames.
 *
 * Unless told otherwise it asks to join a broadcast group. What it asks for can be set before or
 * during the run, and is asked for again whenever the station associates anew.
 */
class TwtStationManager : public Object,
                          private TwtActionListener,
                          private TwtStaListener,
                          private TwtQueueListener,
                          private TwtPowerStateSource
{
  public:
    static TypeId GetTypeId();
    TwtStationManager();
    ~TwtStationManager() override;

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);

    /**
     * Asks to join a broadcast group; with the ID 0, the first that is announced. After a Request
     * or a Suggest, the station takes the group that the AP names instead.
     */
    void JoinGroup(uint8_t id = 0, TwtSetupCommand command = TwtSetupCommand::REQUEST);
    /**
     * Asks for an individual agreement, in place of any other. After a Request or a Suggest, the
     * station takes the times that the AP names instead. Throws TwtConfigError for terms that no
     * frame can carry.
     */
    void RequestIndividual(const TwtAgreement& terms,
                           TwtSetupCommand command = TwtSetupCommand::SUGGEST);
    /// Ends the agreement, so that the station is awake and contends from now on.
    void Teardown();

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
    /// The Broadcast TWT ID of the station's group, if it is a member of one.
    std::optional<uint8_t> GetGroupId() const;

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

    // From the frame exchange manager
    void ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double rssi) override;
    void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) override;
    void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) override;
    void NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) override;
    void NotifyTeardownSent(Mac48Address to,
                            const TwtTeardownHeader& teardown,
                            bool acknowledged) override;
    void ReceiveBeacon(Ptr<const WifiMpdu> beacon) override;
    bool NotifyTrigger(Time end) override;
    void NotifyPeriodEnd(bool all) override;
    bool IsOwnRestrictedPeriod(Time time) const override;
    bool HasManagementFrame(AcIndex ac) const override;
    // From the queue
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu) override;
    void NotifyBacklog(bool holds) override;
    Time GetWaitForPeriod() const override;
    Time GetSecondChance() const override;
    void NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason) override;
    // From the sleep controller
    TwtDozeSchedule::PowerState GetPowerState() const override;
    bool IsTriggered() const override;
    // From the MAC's traces
    void NotifyDisassociation(Mac48Address ap);
    void CheckSize(Ptr<const Packet> packet) const;

    void ConfigureMac();
    void MakeDozeSchedule();
    bool SkipsPeriods() const;
    /// Lets data contend at the start of a period without triggers, and comes back for the next.
    void StartPeriod();

    // The dialogs with the AP, in twt-station-setup.cc like the methods above that take their
    // frames
    void SetRequest(TwtSetupCommand command, const TwtAgreement& terms);
    /// Starts to ask, if the last beacon allows it.
    void ReadBeacon();
    /// Does what is due of the set-up, and comes back until all is done.
    void Negotiate();
    void SendRequest();
    void SendScsRequest();
    bool IsNegotiating() const;
    /// Acts on what has become of the agreements since they were these.
    void NotifyAgreements(const std::vector<TwtAgreement>& before);

    uint32_t m_buffer{0};
    uint32_t m_maxPacketSize{0};
    Time m_setupTimeout;
    uint32_t m_setupTries{0};
    Time m_setupPause;
    bool m_skipSignals{true};
    bool m_skipPeriods{false};
    Time m_busySince{Time::Max()}; ///< from when it has held data
    Time m_wakeLead;
    Time m_beaconTimeout;
    uint16_t m_listenInterval{1};

    Ptr<WifiMac> m_mac;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    std::unique_ptr<TwtDeadlineQueue> m_queue;
    std::unique_ptr<TwtSleepController> m_sleep;
    TwtSetupRequester m_requester;
    TwtScsRequester m_scs;
    std::optional<std::vector<Ptr<TwtTraffic>>> m_flows; ///< that m_scs has yet to be given
    uint32_t m_scsTries{0};
    Time m_nextScsRequest;
    std::optional<TwtDozeSchedule> m_dozeSchedule;
    Ptr<const WifiMpdu> m_beacon; ///< the last of the present AP
    uint32_t m_tries{0};          ///< of the present request or teardown
    Time m_nextRequest;
    uint32_t m_maxMissedBeacons{0};
    Time m_beaconLoss{Time::Max()}; ///< when the MAC will leave its AP unless it hears a beacon
    EventId m_negotiationEvent;
    EventId m_periodEvent;
    EventId m_backlogEvent;

    TracedCallback<uint8_t, const TwtGroup&> m_joinedTrace;
    TracedCallback<uint8_t, const TwtGroup&> m_leftTrace;
    TracedCallback<bool> m_setupFailedTrace;
    TracedCallback<bool> m_flowsDeclaredTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_MANAGER_H */
