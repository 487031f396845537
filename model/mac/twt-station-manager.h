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
class TwtStaFem;
class WifiMac;
class WifiMpdu;

/**
 * TWT on a station: joins a group that its AP announces, then sends data only when triggered and
 * sleeps between its service periods. All it knows of the schedule comes from frames.
 */
class TwtStationManager : public Object
{
  public:
    static TypeId GetTypeId();
    TwtStationManager();
    ~TwtStationManager() override;

    /// Takes charge of a MAC that TwtMacHelper made, and aggregates itself to it.
    void Attach(Ptr<WifiMac> mac);
    /// The Broadcast TWT ID of the station's group, if it is a member of one.
    std::optional<uint8_t> GetGroupId() const;

    /// Signature of the Joined trace source.
    using JoinedCallback = void (*)(uint8_t id, const TwtGroup& group);
    /// Signature of the Drop trace source.
    using DropCallback = void (*)(Ptr<const Packet> packet, TwtOutcome reason);

  private:
    void DoDispose() override;
    void HearBeacon(Ptr<const WifiMpdu> beacon);
    bool PrepareAnswer(Time end);
    void HearSetup(const TwtSetupHeader& setup);
    void CheckSize(Ptr<const Packet> packet) const;
    void NoteArrival(Ptr<const WifiMpdu> mpdu);
    void Leave(Mac48Address ap);
    /// Does what is due of the set-up, and comes back until all is done.
    void Negotiate();
    bool IsNegotiating() const;
    /// Wakes the PHY or puts it to sleep, and comes back when that may change.
    void UpdateRadio();

    uint32_t m_buffer{0};
    uint32_t m_maxPacketSize{0};
    Time m_setupTimeout;
    Time m_wakeLead;
    Time m_beaconTimeout;

    Ptr<WifiMac> m_mac;
    Ptr<TwtStaFem> m_fem;
    std::unique_ptr<TwtDeadlineQueue> m_queue;
    TwtNegotiation m_negotiation;
    std::optional<TwtWakeSchedule> m_wakeSchedule;
    Time m_nextRequest;
    Time m_lastIdle;
    uint32_t m_maxMissedBeacons{0};
    Time m_giveUp{Time::Max()}; ///< when the MAC will leave its AP unless it hears a beacon
    EventId m_negotiationEvent;
    EventId m_radioEvent;

    TracedCallback<uint8_t, const TwtGroup&> m_joinedTrace;
    TracedCallback<Ptr<const Packet>, TwtOutcome> m_dropTrace;
};

} // namespace ns3

#endif /* TWT_STATION_MANAGER_H */
