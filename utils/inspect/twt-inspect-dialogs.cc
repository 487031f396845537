// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-dialogs.h"

#include <tuple>

namespace ns3
{

namespace
{

/// Each flow has a dialog of its own, but the AP may name another group than the one asked for.
uint8_t
GetDialogKey(const TwtAgreement& terms)
{
    return terms.individual ? terms.id : TWT_MAX_FLOWS;
}

std::optional<int64_t>
PlaceNextTwt(const TwtInformationHeader& information, std::optional<int64_t> tsf)
{
    // A frame may wait for the channel until after the time that it names. Taken for the next time
    // with those low bits, that would be over an hour late.
    constexpr int64_t waitUs = 1'000'000;
    const auto next =
        information.GetNextStart(MicroSeconds(std::max<int64_t>(tsf.value_or(0) - waitUs, 0)));
    const bool whole = information.nextOctets == sizeof(information.next);
    return next && (tsf || whole) && next->IsStrictlyPositive()
               ? std::optional(next->GetMicroSeconds())
               : std::nullopt;
}

} // namespace

TwtSetupLog::Entry*
TwtSetupLog::FindAnswered(Mac48Address station, const TwtAgreement& terms, uint8_t dialogToken)
{
    Entry* found = nullptr;
    for (const auto& [key, index] : m_latest[station])
    {
        Entry& entry = entries[index];
        if (entry.answer || entry.terms.individual != terms.individual)
        {
            continue;
        }
        if (key == GetDialogKey(terms))
        {
            return &entry;
        }
        // The AP may also choose another flow identifier.
        found = entry.dialogToken == dialogToken ? &entry : found;
    }
    return found;
}

void
TwtSetupLog::Add(Mac48Address station, const TwtSetupHeader& setup, bool fromAp, int64_t timeUs)
{
    const TwtAgreement terms = setup.GetAgreement(Time());
    if (fromAp || !setup.IsRequest())
    {
        if (Entry* asked = fromAp ? FindAnswered(station, terms, setup.dialogToken) : nullptr)
        {
            asked->answer = setup.GetCommand();
        }
        return;
    }
    const auto [latest, isFirst] = m_latest[station].try_emplace(GetDialogKey(terms));
    if (!isFirst)
    {
        Entry& last = entries[latest->second];
        if (!last.answer && last.command == setup.GetCommand() && last.terms.HasSameName(terms))
        {
            ++last.tries;
            last.dialogToken = setup.dialogToken;
            return;
        }
        last.overtaken =
            last.answer == TwtSetupCommand::ALTERNATE || last.answer == TwtSetupCommand::DICTATE;
    }
    latest->second = entries.size();
    entries.push_back({station, timeUs, setup.GetCommand(), terms, setup.dialogToken});
}

TwtInformationLog::Entry&
TwtInformationLog::Add(Mac48Address station,
                       const TwtCapturedFrame& frame,
                       const TwtInformationHeader& information,
                       std::optional<int64_t> tsf)
{
    const bool fromAp = frame.sender == frame.bssid;
    const auto [latest, isFirst] = m_latest.try_emplace({station, fromAp});
    if (!isFirst && frame.retry)
    {
        Entry& last = entries[latest->second];
        const TwtInformationHeader& sent = last.information;
        if (std::tie(sent.flow, sent.all, sent.nextOctets, sent.next) ==
            std::tie(information.flow, information.all, information.nextOctets, information.next))
        {
            ++last.tries;
            return last;
        }
    }
    latest->second = entries.size();
    entries.push_back({station, fromAp, frame.timeUs, information, PlaceNextTwt(information, tsf)});
    return entries.back();
}

void
TwtScsLog::Add(Mac48Address station, const TwtScsHeader& scs, int64_t timeUs)
{
    for (const TwtScsHeader::Stream& stream : scs.streams)
    {
        const auto latest = m_latest.find({station, stream.id});
        const bool known =
            latest != m_latest.end() && entries[latest->second].dialogToken == scs.dialogToken;
        if (scs.response && known)
        {
            entries[latest->second].status = stream.status;
        }
        else if (!scs.response && !known)
        {
            m_latest[{station, stream.id}] = entries.size();
            entries.push_back({station, timeUs, scs.dialogToken, stream});
        }
    }
}

} // namespace ns3
