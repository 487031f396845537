// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scs-responder.h"

#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtScsResponder");

TwtScsResponder::TwtScsResponder(TwtApListener& listener)
    : m_listener(listener)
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

} // namespace ns3
