// SPDX-License-Identifier: GPL-2.0-only

#include "twt-deadline-shares.h"

#include "ns3/boolean.h"
#include "ns3/twt-request-traffic.h"
#include "ns3/twt-tcp-traffic.h"
#include "ns3/twt-unknown-traffic.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// A flow as the AP plans for it, with only a part of its deadline.
class TwtHopTraffic : public TwtTraffic
{
  public:
    TwtHopTraffic(Ptr<TwtTraffic> flow, Time deadline)
        : m_flow(flow),
          m_deadline(deadline)
    {
    }

    std::optional<TwtBurst> Next(TwtTrafficCursor& cursor) const override
    {
        return m_flow->Draw(cursor);
    }

    Time GetDeadline() const override
    {
        return m_deadline;
    }

    uint32_t GetPacketSize() const override
    {
        return m_flow->GetPacketSize();
    }

    Time GetPeriod() const override
    {
        return m_flow->GetPeriod();
    }

    uint32_t GetBurstPackets() const override
    {
        return m_flow->GetBurstPackets();
    }

    bool HasVaryingSizes() const override
    {
        return m_flow->HasVaryingSizes();
    }

  private:
    Ptr<TwtTraffic> m_flow;
    Time m_deadline;
};

Ptr<TwtTraffic>
ShareDeadline(Ptr<TwtTraffic> flow, Time wire)
{
    const bool roundTrip =
        DynamicCast<TwtRequestTraffic>(flow) || DynamicCast<TwtReplyTraffic>(flow);
    if (!flow || flow->GetBacklog() > 0 || TwtUnknownTraffic::Is(flow) ||
        DynamicCast<TwtTcpAckTraffic>(flow) || (wire.IsZero() && !roundTrip))
    {
        return flow;
    }
    const Time left = flow->GetDeadline() / (roundTrip ? 2 : 1) - wire;
    if (!left.IsStrictlyPositive())
    {
        TwtRefuse("the server's delay of ",
                  TwtFormat(wire),
                  " each way uses up a flow's whole deadline of ",
                  TwtFormat(flow->GetDeadline()),
                  "; shorten the delay or lengthen the deadline");
    }
    const auto hop = CreateObject<TwtHopTraffic>(flow, left);
    hop->SetAttribute("Downlink", BooleanValue(flow->GetDirection() == TwtDirection::DOWNLINK));
    hop->SetAttribute("UserPriority", UintegerValue(flow->GetUserPriority()));
    return hop;
}

} // namespace

void
TwtShareDeadlines(TwtStationProfile& profile, Time wire)
{
    profile.traffic = ShareDeadline(profile.traffic, wire);
    for (auto& flow : profile.moreTraffic)
    {
        flow = ShareDeadline(flow, wire);
    }
}

} // namespace ns3
