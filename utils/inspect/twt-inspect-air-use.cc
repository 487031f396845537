// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-air-use.h"

#include "twt-capture-airtime.h"

#include <utility>

namespace ns3
{

namespace
{

/// Other values offer random access, or leave an RU empty.
bool
IsStationAid(uint16_t aid)
{
    return aid >= 1 && aid <= 2007;
}

/// Whether a TB PPDU may have come in a user's RU, as far as radiotap's HE field tells.
bool
MayBeInRu(TwtBytes he, const TwtCapturedTrigger::User& user)
{
    // Four widths, then seven RU sizes
    constexpr std::array<uint32_t, 11> sizes{0, 0, 0, 0, 26, 52, 106, 242, 484, 996, 1992};
    const uint32_t code = TwtGetBits(he.Read(8), 0, 4);
    const bool hasSize = TwtGetBits(he.Read(0, 2), 14) != 0 && code < sizes.size();
    if (user.tones == 0 || (hasSize && sizes.at(code) != 0 && sizes.at(code) != user.tones))
    {
        return false;
    }
    // The offset counts within 80 MHz, and drivers differ on how they name the half.
    const uint64_t data2 = he.Read(2, 2);
    const uint32_t offset = TwtGetBits(data2, 8, 6);
    return TwtGetBits(data2, 14) == 0 ||
           (offset >= user.offset && offset < user.offset + user.count);
}

} // namespace

void
TwtAirUse::Associate(Mac48Address bssid, uint16_t aid, Mac48Address station)
{
    m_stations[{bssid, aid}] = station;
    senders[station].bssid = bssid;
    senders[station].aid = aid;
}

void
TwtAirUse::Identify(Mac48Address bssid, uint16_t aid, Mac48Address station)
{
    if (!IsStationAid(aid) || station.IsGroup())
    {
        return;
    }
    // Grants from before an association stay apart.
    if (const auto earlier = unnamed.find({bssid, aid});
        earlier != unnamed.end() && !FindStation(bssid, aid))
    {
        senders[station].grants += earlier->second.grants;
        senders[station].granted += earlier->second.granted;
        unnamed.erase(earlier);
    }
    Associate(bssid, aid, station);
}

void
TwtAirUse::IdentifyBy(const TwtCapturedFrame& frame)
{
    constexpr uint32_t multiSta = 11;
    if (frame.kind == TwtCapturedFrame::PS_POLL)
    {
        Identify(frame.receiver, TwtGetBits(frame.durationId, 0, 14), frame.sender.value());
    }
    // One that is for a single station; one to an AP has AID 0.
    else if (frame.kind == TwtCapturedFrame::BLOCK_ACK && frame.body.size >= 4 &&
             TwtGetBits(frame.body.Read(0), 1, 4) == multiSta)
    {
        Identify(frame.sender.value(), TwtGetBits(frame.body.Read(2, 2), 0, 11), frame.receiver);
    }
}

void
TwtAirUse::IdentifyAnswer(const TwtCapturedFrame& frame,
                          const Exchange& exchange,
                          Mac48Address station)
{
    std::vector<uint16_t> aids;
    for (const TwtCapturedTrigger::User& user : exchange.users)
    {
        if (!FindStation(frame.receiver, user.aid) &&
            MayBeInRu(frame.radio.Get(TwtRadiotap::HE), user))
        {
            aids.push_back(user.aid);
        }
    }
    if (aids.size() == 1 && !senders[station].aid)
    {
        Identify(frame.receiver, aids.front(), station);
    }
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
    const Mac48Address ap = frame.bssid.value();
    // A trigger for one station names it, which helps when the capture began after association.
    if (trigger.users.size() == 1)
    {
        Identify(ap, trigger.users.front().aid, frame.receiver);
    }
    if (!trigger.airtimeUs)
    {
        return;
    }
    Exchange& exchange = m_exchanges[ap] = {frame.timeUs, *trigger.airtimeUs, {}, trigger.users};
    for (const TwtCapturedTrigger::User& user : trigger.users)
    {
        if (const auto station = FindStation(ap, user.aid))
        {
            exchange.answered[*station] = false;
            ++senders[*station].grants;
            senders[*station].granted += exchange.airtime;
        }
        else if (IsStationAid(user.aid))
        {
            Sender& holder = unnamed[{ap, user.aid}];
            holder.bssid = ap;
            holder.aid = user.aid;
            ++holder.grants;
            holder.granted += exchange.airtime;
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
    IdentifyBy(frame);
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
    m_wasAnswer = AddTriggered(frame, *address);
    sender.untimedFrames += m_wasAnswer || AddContended(frame, *address) ? 0 : 1;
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
        IdentifyAnswer(frame, exchange, address);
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

bool
TwtAirUse::WasAnswer() const
{
    return m_wasAnswer;
}

double
TwtAirUse::GetLastAirtime(Mac48Address sender) const
{
    const auto found = m_ppdus.find(sender);
    return found == m_ppdus.end() ? 0 : found->second.airtime;
}

} // namespace ns3
