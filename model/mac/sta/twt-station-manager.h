// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_MANAGER_H
#define TWT_STATION_MANAGER_H

#include "twt-negotiation.h"
#include "twt-wake-schedule.h"

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-flow-stats.h"

#include <memory>

namespace ns3
{

class Packet;
class TwtDeadlineQueue;
class TwtSleepController;
class TwtStaFem;
class WifiMac;
class WifiMpdu;

/**
 * TWT on a station: makes an agreement with its AP, then sends data only in its service periods
 * and sleeps between them. All it knows of the schedule comes from frames.
 *
 * Unless told otherwise it asks to join a broadcast group. What it asks for can be set before or
 * during the run, and is asked for again whenever the station associates anew.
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

    /// The agreement in force, if there is one.
    std::optional<TwtAgreement> GetAgreement() const;
    /// The Broadcast TWT ID of the station's group, if it is a member of one.
    std::optional<uint8_t> GetGroupId() const;

    /// Signature of the Joined and Left trace sources.
    using JoinedCallback = void (*)(uint8_t id, const TwtGroup& group);
    /// Signature of the SetupFailed trace source.
    using SetupFailedCallback = void (*)(bool answered);
    /// Signature of the Drop trace source.
    using DropCallback = void (*)(Ptr<const Packet> packet, TwtOutcome reason);

  private:
    void DoDispose() override;
    void ConfigureMac();
    void ConnectFem();

    void Wish(TwtSetupCommand command, const TwtAgreement& terms);
    void HearBeacon(Ptr<const WifiMpdu> beacon);
    /// Starts to ask for the wish, if the last beacon allows it.
    void ReadBeacon();
    void HearSetup(const TwtSetupHeader& setup);
    void Leave(Mac48Address ap);
    /// Changes the negotiation, and acts on what that did to the agreements.
    void Change(const std::function<void()>& change);
    /// Does what is due of the set-up, and comes back until all is done.
    void Negotiate();
    void Ask();
    bool IsNegotiating() const;

    bool PrepareAnswer(Time end);
    /// Lets data contend at the start of a period without triggers, and comes back for the next.
    void OpenPeriod();
    void CheckSize(Ptr<const Packet> packet) const;
    void NoteArrival(Ptr<const WifiMpdu> mpdu);

    uint32_t m_buffer{0};
    uint32_t m_maxPacketSize{0};
    Time m_setupTimeout;
    uint32_t m_setupTries{0};
    Time m_setupPause;
    bool m_skipSignals{true};
    Time m_wakeLead;
    Time m_beaconTimeout;
    uint16_t m_listenInterval{1};

    Ptr<WifiMac> m_mac;
    Ptr<TwtStaFem> m_fem;
    std::unique_ptr<TwtDeadlineQueue> m_queue;
    std::unique_ptr<TwtSleepController> m_radio;
    TwtNegotiation m_negotiation;
    std::optional<TwtWakeSchedule> m_wakeSchedule;
    Ptr<const WifiMpdu> m_beacon; ///< the last of the present AP
    uint32_t m_tries{0};          ///< of the present request or teardown
    Time m_nextRequest;
    uint32_t m_maxMissedBeacons{0};
    Time m_giveUp{Time::Max()}; ///< when the MAC will leave its AP unless it hears a beacon
    EventId m_negotiationEvent;
    EventId m_periodEvent;

    TracedCallback<uint8_t, const TwtGroup&> m_joinedTrace;
    TracedCallback<uint8_t, const TwtGroup&> m_leftTrace;
    TracedCallback<bool> m_setupFailedTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

} // namespace ns3

#endif /* TWT_STATION_MANAGER_H */
