// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scs-responder.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtScsResponder");

TwtScsResponder::TwtScsResponder(const TwtPeerTable& peers, TwtApListener& listener)
    : m_peers(peers),
      m_listener(listener)
{
}

TwtScsHeader
TwtScsResponder::Respond(std::optional<uint32_t> station, const TwtScsHeader& request)
{
    const bool taken = station && Take(*station, request);
    NS_LOG_INFO((taken ? "Taking " : "Declining ") << request);
    TwtScsHeader response = request;
    response.response = true;
    for (TwtScsHeader::Stream& stream : response.streams)
    {
        stream.status = taken ? TwtScsHeader::SUCCESS : TwtScsHeader::REQUEST_DECLINED;
    }
    return response;
}

bool
TwtScsResponder::Take(uint32_t station, const TwtScsHeader& request)
{
    auto streams = m_streams[station];
    bool report = false;
    std::optional<TwtBurstTiming> timing;
    for (const TwtScsHeader::Stream& stream : request.streams)
    {
        streams.erase(stream.id);
        if (stream.type == TwtScsHeader::REMOVE)
        {
            continue;
        }
        streams[stream.id] = stream.characteristics ? stream.characteristics->ToTraffic() : nullptr;
        if (!streams[stream.id])
        {
            return false;
        }
        const TwtQosCharacteristics& flow = *stream.characteristics;
        report = report || flow.serviceStartTime;
        if (flow.serviceStartTime && flow.direction == 0 && flow.minServiceInterval > 0)
        {
            // The time is the one nearest to now that has those bits.
            const int64_t now = Simulator::Now().GetMicroSeconds();
            const auto ahead =
                static_cast<int32_t>(*flow.serviceStartTime - static_cast<uint32_t>(now));
            timing = {MicroSeconds(flow.minServiceInterval), MicroSeconds(now + ahead)};
        }
    }
    m_timings[station] = timing;
    // What a station has only seen does not replace what has been declared.
    if (report && m_reporting.count(station) == 0 && !m_peers.GetProfile(station).IsUndeclared())
    {
        m_streams[station].clear();
        m_listener.NotifyTiming();
        return true;
    }
    if (report)
    {
        m_reporting.insert(station);
    }
    else
    {
        m_reporting.erase(station);
    }
    std::vector<Ptr<TwtTraffic>> flows;
    flows.reserve(streams.size());
    for (const auto& [id, flow] : streams)
    {
        flows.push_back(flow);
    }
    const bool taken = m_listener.NotifyFlows(station, flows);
    m_streams[station] = taken ? streams : m_streams[station];
    return taken;
}

void
TwtScsResponder::Reset(uint32_t station)
{
    m_streams.erase(station);
}

bool
TwtScsResponder::HasLearntFlows(uint32_t station) const
{
    return m_reporting.count(station) > 0;
}

void
TwtScsResponder::CompleteStatus(uint32_t station, TwtStationStatus& status) const
{
    const auto found = m_timings.find(station);
    status.uplinkTiming = found == m_timings.end() ? std::nullopt : found->second;
    status.flowsAreLearnt = HasLearntFlows(station);
}

} // namespace ns3
