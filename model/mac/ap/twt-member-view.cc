// SPDX-License-Identifier: GPL-2.0-only

#include "twt-member-view.h"

#include "../common/twt-queue-meter.h"
#include "twt-frame-delivery.h"
#include "twt-setup-responder.h"

#include "ns3/twt-mcs-link-model.h"
#include "ns3/twt-saturated-traffic.h"

#include <utility>

namespace ns3
{

namespace
{

/// The AP takes silence under an announced agreement for sleep, so it neither tries again nor
/// learns of the fade. It therefore keeps 15 dB more, which 3% of Rayleigh fades exceed.
constexpr double UNANNOUNCED_MARGIN = 0.032;

} // namespace

TwtMemberView::TwtMemberView(const Inputs& inputs,
                             const std::vector<uint32_t>& members,
                             const std::optional<TwtTidBitmaps>& restricted,
                             Time epoch)
    : m_inputs(inputs),
      m_states(inputs.feManager.GetPowerStates()),
      m_members(members),
      m_restricted(restricted),
      m_epoch(epoch)
{
}

std::vector<uint32_t>
TwtMemberView::TakeTooLong()
{
    return std::exchange(m_tooLong, {});
}

TwtGroupView::Status
TwtMemberView::GetStatus(uint32_t member) const
{
    const Time now = Simulator::Now();
    const uint32_t station = m_members[member];
    const TwtBacklogEstimate& backlog = m_inputs.tracker.GetBacklog(station);
    Status status{backlog.GetPacketSize(now), 0, UINT32_MAX, m_states[station].IsDozing()};
    if (!status.dozing && m_inputs.tracker.MayTrigger(station))
    {
        const auto [tids, highest] = FindBlockAckTids(station);
        status.tids = tids;
        status.mayHoldHigher =
            tids > 1 && (GetFirstTid(station) != highest || backlog.HasOverdueReport(now));
    }
    status.optional = m_states[station].MaySkipPeriod(now);
    status.awaited = m_states[station].IsUnannounced(now) &&
                     (m_inputs.delivery.GetHeld(station).GetSize() > 0 ||
                      m_inputs.responder.GetAwaited().count(station) > 0);
    if (m_inputs.tracker.HasFailed(station))
    {
        // The response may be a BlockAckReq, on which a long PPDU would be wasted.
        status.limit = 1;
    }
    else if (status.tids > 1)
    {
        status.limit = std::max(backlog.Get(now, GetFirstTid(station)).most, 1U); // of one TID
    }
    if (const uint32_t share = GetWindowShare(station); share != UINT32_MAX)
    {
        // A grant is wasted if it comes while an older exchange on another link holds the window
        // back. A third is therefore left over, for a link that overtakes another.
        status.limit = std::min(status.limit, std::max(share * 2 / 3, 1U));
    }
    return status;
}

TwtGroupView::Backlog
TwtMemberView::GetBacklog(uint32_t member)
{
    const TwtBacklogEstimate& backlog = m_inputs.tracker.GetBacklog(m_members[member]);
    const auto [least, most] = backlog.Get(Simulator::Now());
    return {least,
            least,
            most,
            backlog.GetLastReport().GetNanoSeconds() - m_epoch.GetNanoSeconds()};
}

bool
TwtMemberView::HasPendingFrames(uint32_t member) const
{
    if (m_states[m_members[member]].MaySkipPeriod(Simulator::Now()))
    {
        return false;
    }
    return m_inputs.delivery.FindScheduled(m_members[member]) != nullptr ||
           m_inputs.delivery.HasContendingFrames(m_members[member]) ||
           m_inputs.responder.GetState(m_members[member]).GetPendingFrame();
}

void
TwtMemberView::GetGains(uint32_t member, double floor, double* gains) const
{
    const uint32_t station = m_members[member];
    const uint32_t rus = m_inputs.peers.GetRateModel(station, m_inputs.bss.link)->GetLayout().count;
    if (m_inputs.peers.GetRadio(station, m_inputs.bss.link).width == m_inputs.bss.radio.width)
    {
        m_inputs.channel.GetGains(station, floor, gains);
    }
    else
    {
        // A narrower station has the first of the channel's RUs.
        std::vector<double> all(m_inputs.bss.rateModel->GetLayout().count);
        m_inputs.channel.GetGains(station, floor, all.data());
        std::copy_n(all.begin(), rus, gains);
    }
    if (m_inputs.channel.IsMeasured(station) && m_states[station].IsUnannounced(Simulator::Now()))
    {
        std::transform(gains, gains + rus, gains, [floor](double gain) {
            return std::max(gain * UNANNOUNCED_MARGIN, std::min(gain, floor));
        });
    }
}

void
TwtMemberView::GetQueued(uint32_t member, std::vector<Queued>& queued)
{
    const uint32_t station = m_members[member];
    const TwtHeldFrames::List* frames = m_inputs.delivery.FindScheduled(station);
    if (frames == nullptr || m_states[station].GetAwakeUntil() <= Simulator::Now() ||
        !m_inputs.tracker.MayTrigger(station))
    {
        return;
    }
    uint32_t room = GetWindowShare(station);
    for (const auto& [place, frame] : *frames)
    {
        if (room-- == 0)
        {
            break;
        }

        Queued packet{1, TwtQueueMeter::GetPayload(*frame.mpdu), std::nullopt};
        if (frame.hasDeadline)
        {
            packet.deadline =
                TwtSaturatedTraffic::IsLifetime(frame.expiry - frame.since)
                    ? HUGE_VAL
                    : static_cast<double>((frame.expiry - m_epoch).GetNanoSeconds()) * 1e-9;
        }
        Queued::Append(queued, packet);
    }
}

uint32_t
TwtMemberView::GetWindowShare(uint32_t station) const
{
    const uint32_t sharers = m_states[station].GetUse().sharers;
    if (sharers == 0)
    {
        return UINT32_MAX;
    }
    // Shares by width make the links' exchanges about equally long, so that none waits for another.
    const uint32_t own = m_inputs.peers.GetRadio(station, m_inputs.bss.link).width;
    uint32_t all = own;
    for (uint8_t link = 0; sharers >> link != 0; ++link)
    {
        all += (sharers >> link & 1) != 0 ? m_inputs.peers.GetRadio(station, link).width : 0;
    }
    return TwtMcsLinkModel::BLOCK_ACK_WINDOW * own / all;
}

std::pair<uint32_t, uint8_t>
TwtMemberView::FindBlockAckTids(uint32_t station) const
{
    const Mac48Address address = m_inputs.peers.GetAddress(station);
    const uint8_t restricted = m_states[station].GetRestrictedTids(TwtDirection::UPLINK);
    uint32_t count = 0;
    std::optional<uint8_t> highest;
    for (uint8_t tid : restricted == 0 ? TWT_TIDS_BY_PRIORITY : TwtOrderTids(restricted))
    {
        // A poll must have room for the reports of all TIDs, whichever link they are for.
        if (m_inputs.feManager.HasBlockAckFrom(address, tid))
        {
            ++count;
            highest =
                highest || (m_states[station].GetUse().tids.uplink >> tid & 1) == 0 ? highest : tid;
        }
    }
    return {m_inputs.feManager.IsAssociated(address) ? count : 0, highest.value_or(0)};
}

uint8_t
TwtMemberView::GetFirstTid(uint32_t station) const
{
    return m_inputs.tracker.GetBacklog(station).GetFirstTid(Simulator::Now(),
                                                            m_restricted ? m_restricted->uplink
                                                                         : 0);
}

bool
TwtMemberView::HoldsRestricted(uint32_t member, TwtDirection direction) const
{
    const uint32_t station = m_members[member];
    if (!m_restricted || m_states[station].IsDozing() || !m_inputs.tracker.MayTrigger(station))
    {
        return false;
    }
    if (direction == TwtDirection::UPLINK)
    {
        const uint8_t tid = GetFirstTid(station);
        return (m_restricted->uplink >> tid & 1) != 0 &&
               m_inputs.tracker.GetBacklog(station).Get(Simulator::Now(), tid).least > 0;
    }
    const TwtHeldFrames::List* frames = m_inputs.delivery.FindScheduled(station);
    return frames != nullptr &&
           (m_restricted->downlink >> frames->begin()->second.mpdu->GetHeader().GetQosTid() & 1) !=
               0;
}

void
TwtMemberView::NotifyTooLong(uint32_t member)
{
    m_tooLong.push_back(m_members[member]);
}

double
TwtMemberView::GetDownlinkPower(uint32_t member) const
{
    return m_inputs.channel.GetDownlinkPower(m_members[member]);
}

bool
TwtMemberView::KnowsGains(uint32_t member) const
{
    return !m_inputs.channel.IsMeasured(m_members[member]);
}

} // namespace ns3
