// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-air-use.h"

#include "twt-capture-airtime.h"

#include <utility>

namespace ns3
{

void
TwtAirUse::Associate(Mac48Address bssid, uint16_t aid, Mac48Address station)
{
    m_stations[{bssid, aid}] = station;
    senders[station].bssid = bssid;
    senders[station].aid = aid;
}

std::optional<Mac48Address>
TwtAirUse::FindStation(Mac48Address bssid, uint16_t aid) const
{
    const auto found = m_stations.find({bssid, aid});
    return found == m_stations.end() ? std::nullopt : std::optional(found->second);
}

void
TwtAirUse::Grant(const TwtCapturedFrame& frame, const TwtCapturedTrigger& trigger)
{
    constexpr uint16_t maxAid = 2007;
    const Mac48Address ap = frame.bssid.value();
    // A trigger for one station names it, which helps when the capture began after association.
    if (const uint16_t aid = trigger.users.size() == 1 ? trigger.users.front().aid : 0;
        aid >= 1 && aid <= maxAid && !frame.receiver.IsGroup())
    {
        Associate(ap, aid, frame.receiver);
    }
    if (!trigger.airtimeUs)
    {
        return;
    }
    Exchange& exchange = m_exchanges[ap] = {frame.timeUs, *trigger.airtimeUs, {}};
    for (const TwtCapturedTrigger::User& user : trigger.users)
    {
        if (const auto station = FindStation(ap, user.aid))
        {
            exchange.answered[*station] = false;
            ++senders[*station].grants;
            senders[*station].granted += exchange.airtime;
        }
    }
}

std::optional<Mac48Address>
TwtAirUse::FindSender(const TwtCapturedFrame& frame)
{
    std::optional<Mac48Address> sender = frame.sender;
    if (!sender && m_lastSender == frame.receiver && !m_lastReceiver.IsGroup())
    {
        sender = m_lastReceiver; // it answers the frame before
    }
    m_lastSender = frame.sender;
    m_lastReceiver = frame.receiver;
    return sender;
}

void
TwtAirUse::Add(const TwtCapturedFrame& frame)
{
    const auto address = FindSender(frame);
    if (!address)
    {
        return;
    }
    // An AP that sends again has ended its exchange.
    if (const auto own = m_exchanges.find(*address);
        own != m_exchanges.end() && own->second.timeUs != frame.timeUs)
    {
        m_exchanges.erase(own);
    }
    Sender& sender = senders[*address];
    sender.bssid = frame.bssid ? frame.bssid : sender.bssid;
    ++sender.frames;
    sender.dataFrames += frame.uplinkData ? 1 : 0;
    sender.untimedFrames += AddTriggered(frame, *address) || AddContended(frame, *address) ? 0 : 1;
}

bool
TwtAirUse::AddTriggered(const TwtCapturedFrame& frame, Mac48Address address)
{
    constexpr double slackUs = 1000; // for the trigger's own length, and late stamps
    const auto found = m_exchanges.find(frame.receiver);
    if (found == m_exchanges.end())
    {
        return false;
    }
    Exchange& exchange = found->second;
    const bool triggered = frame.radio.HasRate() ? frame.radio.IsTriggerBased()
                                                 : exchange.answered.count(address) != 0;
    if (!triggered ||
        static_cast<double>(frame.timeUs - exchange.timeUs) > exchange.airtime + slackUs)
    {
        return false;
    }
    if (!std::exchange(exchange.answered[address], true))
    {
        ++senders[address].answers;
        senders[address].triggered += exchange.airtime;
    }
    return true;
}

bool
TwtAirUse::AddContended(const TwtCapturedFrame& frame, Mac48Address address)
{
    const TwtRadiotap& radio = frame.radio;
    const TwtBytes status = radio.Get(TwtRadiotap::AMPDU);
    const auto ampdu = status.size != 0 ? std::optional(status.Read(0, 4)) : std::nullopt;
    Ppdu& ppdu = m_ppdus[address];
    if (!ampdu || ampdu != ppdu.ampdu)
    {
        ppdu = {ampdu};
    }
    // A subframe starts with a delimiter, on a multiple of four bytes.
    ppdu.bytes = (ppdu.bytes + 3) / 4 * 4 + (ampdu ? 4 : 0) + frame.airBytes;
    const auto airtime = TwtGetAirtime(radio, ppdu.bytes);
    if (airtime)
    {
        senders[address].contended += *airtime - std::exchange(ppdu.airtime, *airtime);
    }
    return airtime.has_value();
}

double
TwtAirUse::GetLastAirtime(Mac48Address sender) const
{
    const auto found = m_ppdus.find(sender);
    return found == m_ppdus.end() ? 0 : found->second.airtime;
}

} // namespace ns3
