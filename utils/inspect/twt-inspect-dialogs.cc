// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-dialogs.h"

namespace ns3
{

void
TwtSetupLog::Add(Mac48Address station, const TwtSetupHeader& setup, bool fromAp, int64_t timeUs)
{
    const auto latest = m_latest.find(station);
    Entry* last = latest == m_latest.end() ? nullptr : &entries[latest->second];
    const TwtAgreement terms = setup.GetAgreement(Time());
    if (fromAp || !setup.IsRequest())
    {
        if (fromAp && last != nullptr && !last->answer &&
            last->terms.individual == terms.individual)
        {
            last->answer = setup.GetCommand();
        }
        return;
    }
    if (last != nullptr && !last->answer && last->command == setup.GetCommand() &&
        last->terms.HasSameName(terms))
    {
        ++last->tries;
        return;
    }
    if (last != nullptr)
    {
        last->overtaken =
            last->answer == TwtSetupCommand::ALTERNATE || last->answer == TwtSetupCommand::DICTATE;
    }
    m_latest[station] = entries.size();
    entries.push_back({station, timeUs, setup.GetCommand(), terms});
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
