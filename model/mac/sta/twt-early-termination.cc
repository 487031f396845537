// SPDX-License-Identifier: GPL-2.0-only

#include "twt-early-termination.h"

#include "../../compat/twt-power-save-bits.h"
#include "../../phy/twt-device-model.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TwtEarlyTermination");

namespace
{

/// A station that waits for the AP's frames asks again if the medium is idle after so long, which
/// is more than an acknowledgment, AIFS and a backoff take. The frames may have expired or been
/// lost.
constexpr int64_t IDLE_TIMEOUT_US = 300;
/// On a busy medium it asks after this long. Asking sooner would collide with the AP's long PPDUs.
constexpr int64_t PENDING_TIMEOUT_MS = 20;
/// After so many unannounced periods in a row with frames, it counts on some in the next.
constexpr uint32_t EXPECTING_PERIODS = 3;
/// The mean access delay is over about so many accesses.
constexpr int64_t DELAY_SAMPLES = 8;
/// So much of that delay is allowed for ahead of each further PPDU of a burst, for which most
/// others defer. More gives up bursts that would have been on time.
constexpr double CONTINUATION_DELAY_SHARE = 0.3;
/// From this mean delay on, the medium counts as contended.
constexpr int64_t CONTENDED_US = 700;
/// An RTS with this Duration announces the longest PPDU, and so a burst that goes on after it.
constexpr int64_t FULL_PPDU_US = 5450;
/// For so many seconds after it has heard a station that is not in power save, it defers to nobody.
/// Such a one may be saturated, and does not defer in its turn.
constexpr double STRANGER_MEMORY = 10;

} // namespace

TwtEarlyTermination::TwtEarlyTermination(Ptr<TwtStaFrameExchangeManager> feManager,
                                         TwtDeadlineQueue& queue,
                                         std::function<void()> changed)
    : m_feManager(feManager),
      m_queue(queue),
      m_changed(std::move(changed))
{
}

TwtEarlyTermination::~TwtEarlyTermination()
{
    m_event.Cancel();
}

void
TwtEarlyTermination::SetAgreements(const std::vector<TwtAgreement>& agreements)
{
    m_agreements = agreements;
    m_unannouncedStart = FindUnannouncedStart(Simulator::Now());
    m_dataStart = Time::Max();
    m_allowed = false;
    m_feManager->EnableMoreDataAck(IsActive());
    if (IsActive())
    {
        m_feManager->AllowDataUntil(Simulator::Now());
        NotifyMoreData(std::nullopt);
        return;
    }
    m_contendsUntil.reset();
    m_event.Cancel();
}

bool
TwtEarlyTermination::IsActive() const
{
    return !m_agreements.empty();
}

TwtDozeSchedule::PowerState
TwtEarlyTermination::GetPowerState() const
{
    if (m_contendsUntil || m_downlink != Downlink::NONE)
    {
        return {true, Time::Max(), m_contendsUntil ? "its data" : "the AP's frames"};
    }
    return {false, Min(m_dataStart, m_unannouncedStart), "a service period"};
}

void
TwtEarlyTermination::NotifyQueue()
{
    ScheduleUpdate();
}

void
TwtEarlyTermination::NotifyMoreData(std::optional<bool> more)
{
    m_downlink = !more ? Downlink::UNKNOWN : *more ? Downlink::PENDING : Downlink::NONE;
    m_lastHeard = Simulator::Now();
    m_nextCheck = m_lastHeard + MicroSeconds(IDLE_TIMEOUT_US);
    m_waitsSince = Max(m_waitsSince, m_lastHeard);
    ScheduleUpdate();
}

void
TwtEarlyTermination::NotifyData()
{
    m_received = true;
}

void
TwtEarlyTermination::NotifyIndicated()
{
    // The station is awake for the beacon, so fetching the frames now costs it no waking.
    if (m_downlink == Downlink::NONE)
    {
        NotifyMoreData(std::nullopt);
    }
}

void
TwtEarlyTermination::NotifyAwake()
{
    // It has no NAV, and so cannot know whether the PPDU that has just ended was part of a burst.
    if (IsActive() && !m_queue.IsEmpty() && m_queue.DropsBursts() &&
        Simulator::Now() >= m_defersFrom && m_accessDelay > MicroSeconds(CONTENDED_US))
    {
        const Ptr<WifiPhy> phy = m_feManager->GetPhy();
        const Time blockAck = phy->GetSifs() + MicroSeconds(38); // at 24 Mb/s
        m_feManager->DeferBeyond(Simulator::Now() + phy->GetDelayUntilIdle() + blockAck);
    }
}

void
TwtEarlyTermination::NotifyMediumBusy(const WifiMacHeader& header)
{
    if (!m_contendsUntil || m_feManager->IsInExchange() || !m_queue.DropsBursts())
    {
        return;
    }
    // The Duration of a TXOP with a limit may be cut short by a CF-End, and shows nothing.
    const bool limited = !m_feManager->GetMac()
                              ->GetQosTxop(AC_BE)
                              ->GetTxopLimit(m_feManager->GetOwnLinkId())
                              .IsZero();
    const Time until = Simulator::Now() + (limited ? Time() : header.GetDuration());
    if (header.HasData() && header.IsToDs() && !twtcompat::IsPowerManagement(header))
    {
        m_defersFrom = Simulator::Now() + Seconds(STRANGER_MEMORY);
    }
    if (header.IsRts() && !limited && header.GetDuration() >= MicroSeconds(FULL_PPDU_US) &&
        Simulator::Now() >= m_defersFrom)
    {
        m_feManager->DeferBeyond(until);
    }
    DropHopelessBursts(until);
    if (until >= *m_contendsUntil && !m_queue.IsEmpty() && !m_queue.HasBegunBurst())
    {
        NS_LOG_DEBUG(m_feManager->GetAddress() << " has not got the channel within its period");
        NoteWait(until);
        m_contendsUntil.reset();
        while (!m_queue.IsEmpty() && FindStartForData() == Simulator::Now() && m_queue.DropBurst())
        {
        }
        m_dataStart = Time::Max();
        ScheduleUpdate();
    }
}

void
TwtEarlyTermination::NotifyAccess()
{
    if (m_contendsUntil)
    {
        NoteWait(Simulator::Now());
        DropHopelessBursts(Simulator::Now());
    }
}

void
TwtEarlyTermination::DropHopelessBursts(Time start)
{
    m_queue.DropHopelessBursts(start, m_accessDelay * CONTINUATION_DELAY_SHARE);
}

void
TwtEarlyTermination::NoteWait(Time end)
{
    m_accessDelay += (Max(end - m_waitsSince, Time()) - m_accessDelay) / DELAY_SAMPLES;
    m_waitsSince = Simulator::Now();
}

void
TwtEarlyTermination::ScheduleUpdate()
{
    if (IsActive() && (m_event.IsExpired() || TimeStep(m_event.GetTs()) > Simulator::Now()))
    {
        m_event.Cancel();
        m_event = Simulator::ScheduleNow(&TwtEarlyTermination::Update, this);
    }
}

Time
TwtEarlyTermination::FindUnannouncedStart(Time after) const
{
    Time next = Time::Max();
    for (const TwtAgreement& agreement : m_agreements)
    {
        next = agreement.announced ? next : Min(next, agreement.GetNextStart(after + TimeStep(1)));
    }
    return next;
}

Time
TwtEarlyTermination::FindStartForData() const
{
    const Time now = Simulator::Now();
    const Time latest = m_queue.GetLatestStart();
    Time start = m_dataStart;
    for (const TwtAgreement& agreement : m_agreements)
    {
        // Further unannounced periods are for the downlink. One that the station sent in could be
        // over before the reply came.
        if (agreement.id == 0 || agreement.announced)
        {
            start = Min(start, agreement.GetNextStart(now + TimeStep(1)));
        }
    }
    return start <= latest ? Max(start, now) : now;
}

void
TwtEarlyTermination::Contend()
{
    const Ptr<WifiPhy> phy = m_feManager->GetPhy();
    const Time wakeTime =
        phy->IsStateSleep() ? TwtDeviceModel::Get(phy)->GetProfile().wakeTime : Time();
    // The first agreement is the one for the uplink.
    const auto first = std::min_element(m_agreements.begin(),
                                        m_agreements.end(),
                                        [](const auto& a, const auto& b) { return a.id < b.id; });
    m_waitsSince = Simulator::Now() + wakeTime;
    m_contendsUntil = m_waitsSince + first->periods.duration;
    m_dataStart = Time::Max();
}

void
TwtEarlyTermination::UpdateDownlink()
{
    const Time now = Simulator::Now();
    if (now >= m_unannouncedStart)
    {
        m_unannouncedStart = FindUnannouncedStart(now);
        m_fruitfulPeriods = std::exchange(m_received, false) ? m_fruitfulPeriods + 1 : 0;
        if (m_downlink == Downlink::NONE)
        {
            m_downlink =
                m_fruitfulPeriods < EXPECTING_PERIODS ? Downlink::UNKNOWN : Downlink::PENDING;
            m_lastHeard = now;
            m_nextCheck = now + MicroSeconds(IDLE_TIMEOUT_US);
        }
    }
    if (m_downlink == Downlink::PENDING && now >= m_nextCheck)
    {
        const Ptr<WifiPhy> phy = m_feManager->GetPhy();
        m_nextCheck = now + phy->GetDelayUntilIdle() + MicroSeconds(IDLE_TIMEOUT_US);
        if (phy->IsStateIdle() || now >= m_lastHeard + MilliSeconds(PENDING_TIMEOUT_MS))
        {
            m_downlink = Downlink::UNKNOWN;
        }
    }
}

void
TwtEarlyTermination::Update()
{
    const Time now = Simulator::Now();
    UpdateDownlink();
    if (m_queue.IsEmpty())
    {
        m_contendsUntil.reset();
        m_dataStart = Time::Max();
    }
    else if (!m_contendsUntil)
    {
        m_dataStart = m_downlink == Downlink::NONE ? FindStartForData() : now;
        if (m_dataStart == now)
        {
            Contend();
        }
    }

    const bool asks = m_downlink == Downlink::UNKNOWN && !m_contendsUntil;
    if (const bool allowed = asks || m_contendsUntil; std::exchange(m_allowed, allowed) != allowed)
    {
        m_feManager->AllowDataUntil(allowed ? Time::Max() : now);
    }
    m_feManager->AskForMoreData(asks);

    const Time next = std::min({m_dataStart,
                                m_unannouncedStart,
                                m_downlink == Downlink::PENDING ? m_nextCheck : Time::Max()});
    if (next != Time::Max())
    {
        m_event = Simulator::Schedule(next - now, &TwtEarlyTermination::Update, this);
    }
    m_changed();
}

} // namespace ns3
