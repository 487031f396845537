// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_APPLICATION_H
#define TWT_APPLICATION_H

#include "twt-deadline-tag.h"

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/event-id.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-maybe-override.h"
#include "ns3/twt-traffic.h"

#include <map>

namespace ns3
{

class Packet;
class Socket;

/// @addtogroup twt-traffic
/// @{

/// Sends the bursts of a TwtTraffic through a datagram socket, each packet with a TwtDeadlineTag.
class TwtApplication : public Application
{
  public:
    static TypeId GetTypeId();
    TwtApplication();
    ~TwtApplication() override;

    /// Returns the source whose bursts this application sends.
    Ptr<TwtTraffic> GetTraffic() const;
    /// The socket address of the sink.
    const Address& GetRemote() const;
    /// Returns the attribute Flow: the index of this flow among its station's flows, from 0.
    uint32_t GetFlow() const;
    /// Sets the application, on the sink's node, that answers the requests of this one.
    void SetReplier(Ptr<TwtApplication> replier);
    /// Returns whether the application needs NotifyReceived(), because its source is saturated or
    /// its bursts are answered.
    bool FollowsArrivals() const;
    /// Tells the application that one of its packets has arrived, so that it sends more or a reply
    /// is sent. TwtSink calls it.
    void NotifyReceived(const TwtDeadlineTag& tag);
    /// Fixes the random stream of the bursts. Returns the number of streams used: 1.
    TWT_MAYBE_OVERRIDE(int64_t AssignStreams(int64_t stream));

    /// Signature of the Burst trace source.
    using BurstCallback = void (*)(const TwtDeadlineTag& tag, uint32_t packets);

  private:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;
    void ScheduleBurst();
    void SendAndSchedule(TwtBurst burst);
    /// Sends a burst whose deadline counts from a time.
    void SendBurst(const TwtBurst& burst, Time created);
    /// Counts a packet of a request, and has the request answered once all its packets have
    /// arrived.
    void CountRequest(const TwtDeadlineTag& tag);
    /// Answers the request that was made at a time.
    void Reply(Time requested);
    /// Hands the packets that are held to the socket.
    void Release();
    /// Sends at least `least` packets, and more until a saturated source has its backlog under way.
    void Saturate(uint32_t least);

    Ptr<TwtTraffic> m_traffic;
    Address m_remote;
    std::string m_protocol;
    uint32_t m_flow{0};
    Time m_holdTime;
    int64_t m_stream{-1};

    Ptr<Socket> m_socket;
    TwtTrafficCursor m_cursor;
    Time m_origin;
    TwtDeadlineTag m_tag;              ///< tag of the next burst
    uint64_t m_ended{0};               ///< the bursts before this one have arrived or are lost
    std::optional<Time> m_lastArrival; ///< when a packet of a saturated flow last arrived
    Time m_longestGap;                 ///< longest time between arrivals of a saturated flow
    EventId m_event;
    std::vector<Ptr<Packet>> m_held;
    EventId m_release;
    Ptr<TwtApplication> m_replier;
    std::map<uint64_t, uint32_t> m_arrived; ///< packets of each request that is not yet whole
    bool m_running{false};
    TracedCallback<const TwtDeadlineTag&, uint32_t> m_burstTrace;
    TracedCallback<Ptr<const Packet>> m_txTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_APPLICATION_H */
