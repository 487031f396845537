// SPDX-License-Identifier: GPL-2.0-only

#include "twt-enroller.h"

#include "twt-terms.h"

namespace ns3
{

TwtEnroller::TwtEnroller(TwtApContext& context, Ptr<TwtApFem> fem, ChangeCallback onChange)
    : m_context(context),
      m_fem(fem),
      m_onChange(std::move(onChange))
{
    fem->onSetup = [this](Mac48Address from, const TwtSetupHeader& request, double rssi) {
        HearRequest(from, request, rssi);
    };
    fem->onTeardown = [this](Mac48Address from, const TwtTeardownHeader& /* teardown */) {
        // A station tears down all that it holds.
        if (const auto station = m_context.Find(from))
        {
            Forget(*station);
        }
    };
    fem->onSetupSent = [this](Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) {
        if (const auto station = m_context.Find(to);
            station && setup.GetCommand() == TwtSetupCommand::ACCEPT)
        {
            --m_dialogs[*station].queued;
            Change(*station, [&](TwtMembership& membership) {
                membership.NotifyAccept(setup.GetAgreement(Simulator::Now()),
                                        setup.dialogToken != 0,
                                        acknowledged);
            });
        }
    };
    fem->onTeardownSent =
        [this](Mac48Address to, const TwtTeardownHeader& /* teardown */, bool acknowledged) {
            const uint32_t station = m_context.stationAt.at(to);
            --m_dialogs[station].queued;
            Change(station, [&](TwtMembership& membership) {
                membership.NotifyTeardown(m_dialogs[station].ending, acknowledged);
            });
        };
}

TwtEnroller::~TwtEnroller()
{
    for (auto& [station, dialog] : m_dialogs)
    {
        dialog.event.Cancel();
    }
}

void
TwtEnroller::Want(uint32_t station, const std::optional<TwtAgreement>& agreement)
{
    if (m_context.capable.count(m_context.stations[station].address) > 0)
    {
        Change(station, [&agreement](TwtMembership& membership) { membership.Want(agreement); });
    }
}

void
TwtEnroller::Forget(uint32_t station)
{
    Change(station, [](TwtMembership& membership) { membership = {}; });
}

std::optional<TwtAgreement>
TwtEnroller::FindOffer(uint32_t station, const TwtAgreement& asked) const
{
    if (!asked.individual)
    {
        return m_context.groups.empty()
                   ? std::nullopt
                   : std::optional(m_context.groups[m_context.stations[station].group]);
    }
    std::vector<TwtGroup> taken;
    for (const TwtAgreement& group : m_context.groups)
    {
        taken.push_back(group.periods);
    }
    for (uint32_t other = 0; other < m_context.stations.size(); ++other)
    {
        const TwtMembership& membership = m_context.stations[other].membership;
        for (const auto& agreement : {membership.GetCurrent(), membership.GetWanted()})
        {
            if (other != station && agreement && agreement->individual && agreement->trigger)
            {
                taken.push_back(agreement->periods);
            }
        }
    }
    return TwtFindIndividualTerms(asked, taken, m_context.block + MicroSeconds(256)); // and a poll
}

void
TwtEnroller::HearRequest(Mac48Address from, const TwtSetupHeader& request, double rssi)
{
    if (!request.IsRequest())
    {
        return;
    }
    const Time now = Simulator::Now();
    m_fem->ConfirmBlockAck(from, std::nullopt); // a station asks only once it has its agreements
    const TwtAgreement asked = request.GetAgreement(now);
    const auto station = m_context.Find(from);
    m_context.capable[from] = rssi; // TWT may have been installed on it after it associated
    if (station)
    {
        m_context.view->Calibrate(*station, rssi);
    }
    TwtAnswer answer = TwtAnswerRequest(request.GetCommand(),
                                        asked,
                                        station ? FindOffer(*station, asked) : std::nullopt);
    const bool unnamable = answer.command != TwtSetupCommand::REJECT && !asked.individual &&
                           TwtGetNamingTime(answer.terms.periods, now) > now;
    if (unnamable)
    {
        Want(*station, answer.terms); // it is accepted unasked once a frame can name a start
        answer = {TwtSetupCommand::REJECT, asked};
    }
    else if (answer.command == TwtSetupCommand::ACCEPT)
    {
        ++m_dialogs[*station].queued;
        Want(*station, answer.terms);
    }
    // A Reject repeats the request, whose times may be ones that cannot be worked with.
    TwtSetupHeader response = answer.command == TwtSetupCommand::REJECT
                                  ? request.MakeReject()
                                  : TwtSetupHeader::Make(answer.command, answer.terms, now);
    response.dialogToken = request.dialogToken;
    m_fem->Send(from, response);
}

void
TwtEnroller::Change(uint32_t station, const std::function<void(TwtMembership&)>& change)
{
    TwtMembership& membership = m_context.stations[station].membership;
    const auto earlier = membership.GetCurrent();
    change(membership);
    if (const auto& current = membership.GetCurrent();
        earlier.has_value() != current.has_value() || (earlier && !earlier->HasSameTerms(*current)))
    {
        m_onChange(station, earlier);
    }
    Dialog& dialog = m_dialogs[station];
    dialog.event.Cancel();
    if (const auto errand = membership.GetErrand(); errand && dialog.queued == 0)
    {
        // The frame is queued just before a period, so that it goes ahead of the triggers.
        const Time now = Simulator::Now();
        const bool names = !errand->teardown && !errand->agreement.individual;
        const Time chance = membership.GetChance(
            (names ? TwtGetNamingTime(errand->agreement.periods, now) : now) + TimeStep(1));
        dialog.event =
            Simulator::Schedule(chance - TimeStep(1) - now, &TwtEnroller::RunErrand, this, station);
    }
}

void
TwtEnroller::RunErrand(uint32_t station)
{
    const TwtApStation& known = m_context.stations[station];
    const TwtMembership::Errand errand = known.membership.GetErrand().value();
    const Time now = Simulator::Now();
    if (!errand.teardown && !errand.agreement.individual &&
        TwtGetNamingTime(errand.agreement.periods, now) > now)
    {
        Change(station, [](TwtMembership& /* membership */) {});
        return;
    }
    ++m_dialogs[station].queued;
    if (errand.teardown)
    {
        m_dialogs[station].ending = errand.agreement;
        m_fem->Send(known.address, TwtTeardownHeader::For(errand.agreement));
    }
    else
    {
        m_fem->Send(known.address,
                    TwtSetupHeader::Make(TwtSetupCommand::ACCEPT, errand.agreement, now));
    }
}

} // namespace ns3
