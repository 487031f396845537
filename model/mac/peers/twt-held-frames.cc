// SPDX-License-Identifier: GPL-2.0-only

#include "twt-held-frames.h"

#include "ns3/simulator.h"
#include "ns3/twt-deadline-tag.h"
#include "ns3/twt-saturated-traffic.h"
#include "ns3/wifi-mpdu.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

TwtHeldFrames::TwtHeldFrames() = default;
TwtHeldFrames::~TwtHeldFrames() = default;

std::pair<Time, uint64_t>
TwtHeldFrames::GetPlace(const Frame& frame)
{
    // Retries go first, since the Block Ack window cannot move on without them. Frames without a
    // deadline count as due a minute after they came, which puts them behind any that has one.
    return {frame.mpdu->GetHeader().IsRetry() ? Time::Min()
            : frame.hasDeadline               ? frame.expiry
                                              : frame.since + Minutes(1),
            frame.serial};
}

TwtHeldFrames::List&
TwtHeldFrames::GetList(const Frame& frame)
{
    const WifiMacHeader& header = frame.mpdu->GetHeader();
    return m_lists.at(header.IsQosData() ? header.GetQosTid() : NOT_DATA);
}

void
TwtHeldFrames::Add(Ptr<WifiMpdu> mpdu, const Lifetime& lifetime)
{
    const auto lent = m_lent.extract(PeekPointer(mpdu));
    TwtDeadlineTag tag;
    const bool tagged = !lent && lifetime.byDeadline && mpdu->GetPacket()->PeekPacketTag(tag);
    const Frame frame =
        lent ? lent.mapped()
             : Frame{mpdu,
                     ++m_serial,
                     Simulator::Now(),
                     tagged ? lifetime.deadline.value_or(tag.deadline) : lifetime.expiry,
                     tagged};
    m_nextExpiry = Min(m_nextExpiry, frame.expiry);
    GetList(frame).emplace(GetPlace(frame), frame);
}

Ptr<WifiMpdu>
TwtHeldFrames::Remove(const Frame& frame)
{
    const Ptr<WifiMpdu> mpdu = frame.mpdu;
    [[maybe_unused]] const std::size_t removed = GetList(frame).erase(GetPlace(frame));
    NS_ASSERT_MSG(removed == 1, "Nothing changes a frame while it is held");
    return mpdu;
}

Ptr<WifiMpdu>
TwtHeldFrames::Lend(const Frame& frame)
{
    m_lent[PeekPointer(frame.mpdu)] = frame;
    return Remove(frame);
}

std::size_t
TwtHeldFrames::CountLent()
{
    for (auto lent = m_lent.begin(); lent != m_lent.end();)
    {
        lent = lent->second.mpdu->IsQueued() ? std::next(lent) : m_lent.erase(lent);
    }
    return m_lent.size();
}

bool
TwtHeldFrames::IsLent(Ptr<const WifiMpdu> mpdu) const
{
    return m_lent.count(PeekPointer(mpdu)) > 0;
}

const TwtHeldFrames::Frame*
TwtHeldFrames::FindLent(Ptr<const WifiMpdu> mpdu) const
{
    const auto found = m_lent.find(PeekPointer(mpdu));
    return found == m_lent.end() ? nullptr : &found->second;
}

const TwtHeldFrames::List&
TwtHeldFrames::Get(uint8_t tid) const
{
    return m_lists.at(tid);
}

uint32_t
TwtHeldFrames::CountData(uint8_t tid, Time before) const
{
    return std::count_if(Get(tid).begin(), Get(tid).end(), [&before](const auto& entry) {
        return entry.second.since < before;
    });
}

std::size_t
TwtHeldFrames::GetSize() const
{
    return std::accumulate(m_lists.begin(),
                           m_lists.end(),
                           std::size_t{0},
                           [](std::size_t sum, const List& list) { return sum + list.size(); });
}

const TwtHeldFrames::Frame*
TwtHeldFrames::FindOldestWithDeadline() const
{
    const Frame* oldest = nullptr;
    for (const List& list : m_lists)
    {
        const Frame* first = list.empty() ? nullptr : &list.begin()->second;
        if (first != nullptr && first->hasDeadline &&
            !TwtSaturatedTraffic::IsLifetime(first->expiry - first->since) &&
            (oldest == nullptr || first->serial < oldest->serial))
        {
            oldest = first;
        }
    }
    return oldest;
}

void
TwtHeldFrames::KeepUntil(Time time)
{
    const auto extend = [&time](auto& frames) {
        for (auto& [key, frame] : frames)
        {
            frame.expiry = frame.hasDeadline ? frame.expiry : Max(frame.expiry, time);
        }
    };
    std::for_each(m_lists.begin(), m_lists.end(), extend);
    extend(m_lent);
}

Time
TwtHeldFrames::GetNextExpiry() const
{
    return m_nextExpiry;
}

std::vector<TwtHeldFrames::Frame>
TwtHeldFrames::Expire(Time time, std::optional<uint8_t> tid)
{
    std::vector<Frame> expired;
    if (m_nextExpiry >= time)
    {
        return expired;
    }
    m_nextExpiry = Time::Max();
    for (uint8_t each = 0; each < NOT_DATA; ++each)
    {
        List& list = m_lists.at(each);
        for (auto entry = list.begin(); entry != list.end();)
        {
            if (entry->second.expiry < time && tid.value_or(each) == each &&
                (!tid || entry->second.hasDeadline))
            {
                expired.push_back(entry->second);
                entry = list.erase(entry);
            }
            else
            {
                m_nextExpiry = Min(m_nextExpiry, (entry++)->second.expiry);
            }
        }
    }
    return expired;
}

} // namespace ns3
