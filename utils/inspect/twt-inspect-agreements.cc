// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-agreements.h"

#include "twt-inspect-periods.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

constexpr int64_t UNTIL_FURTHER_NOTICE = INT64_MAX;

/// Whether two agreements of a station may be for one link. Each link has flows of its own.
bool
ShareLink(const TwtAgreementLog::Agreement& a, const TwtAgreementLog::Agreement& b)
{
    return !a.links || !b.links || (*a.links & *b.links) != 0;
}

} // namespace

void
TwtAgreementLog::Record(TwtAgreement terms, int64_t timeUs)
{
    // The TIDs are those of a membership, and beacons leave them out.
    terms.periods.restricted =
        terms.periods.restricted ? std::optional(TwtTidBitmaps()) : std::nullopt;
    const auto current = m_current.find(terms.id);
    if (current == m_current.end() || !TwtAreAlike(schedules[current->second].terms, terms))
    {
        m_current[terms.id] = schedules.size();
        schedules.push_back({terms, terms.periods, timeUs, timeUs});
        return;
    }
    schedules[current->second].latest = terms.periods;
    schedules[current->second].lastUs = timeUs;
}

void
TwtAgreementLog::Announce(const TwtElement& element, Moment now)
{
    std::set<uint8_t> ids;
    for (const TwtBroadcastSet& set : element.sets)
    {
        // A second set with an ID holds its future terms (IEEE 802.11ax-2021, 26.8.3.2).
        if (now.tsf && ids.insert(set.id).second)
        {
            Record(TwtGetTerms(set, element.longUnit, now.tsf), now.timeUs);
        }
        if (set.command == TwtSetupCommand::REJECT) // it ends soon, with no frame to say when
        {
            for (const auto& [station, live] : m_live)
            {
                for (std::size_t index : live)
                {
                    const TwtAgreement& terms = agreements[index].terms;
                    agreements[index].regular &= terms.individual || terms.id != set.id;
                }
            }
        }
    }
}

void
TwtAgreementLog::Accept(const Agreement& agreement)
{
    std::vector<std::size_t>& live = GetList(agreement);
    for (std::size_t index : live)
    {
        Agreement& old = agreements[index];
        if (old.terms.HasSameName(agreement.terms) && ShareLink(old, agreement))
        {
            m_told.push_back(index);
            // After a TWT Information frame, even the same terms start the agreement anew.
            if (!old.untilUs && old.timelines.back().resumes == 0 && old.links == agreement.links &&
                TwtAreAlike(old.terms, agreement.terms))
            {
                // A retry, or the same periods from a later first one.
                Time& first = old.timelines.back().periods.offset;
                if (old.terms.individual && first < agreement.terms.periods.offset)
                {
                    first = agreement.terms.periods.offset;
                    old.inChange = true;
                }
                return;
            }
            old.untilUs = old.untilUs.value_or(agreement.fromUs);
        }
    }
    m_told.push_back(agreements.size());
    live.push_back(agreements.size());
    agreements.push_back(agreement);
    for (std::size_t index : live)
    {
        agreements[index].inChange |= live.size() > 1;
    }
}

void
TwtAgreementLog::Negotiate(Mac48Address station,
                           const TwtElement& element,
                           bool fromAp,
                           Moment now,
                           std::optional<uint16_t> links)
{
    const auto setLinks = [this](Agreement& agreement, std::optional<uint16_t> bitmap) {
        agreement.links = bitmap;
        agreement.elsewhere = bitmap && link && (*bitmap >> link->id & 1) == 0;
        agreement.regular &= !bitmap || link; // or else it may be for any link
    };
    const auto accepts = [fromAp](const auto& set) {
        return fromAp && !set.request && set.command == TwtSetupCommand::ACCEPT;
    };
    if (const auto& set = element.individual; set && accepts(*set))
    {
        const TwtAgreement terms{set->ToGroup(element.longUnit),
                                 true,
                                 set->flow,
                                 set->trigger,
                                 !set->unannounced};
        Agreement agreement{station, terms, true, set->implicit, now.timeUs, std::nullopt};
        setLinks(agreement, set->links ? set->links : links);
        Accept(agreement);
    }
    for (const TwtBroadcastSet& set : element.sets)
    {
        const TwtAgreement terms = TwtGetTerms(set, element.longUnit, now.tsf);
        if (element.membership && accepts(set))
        {
            Agreement agreement{station,
                                terms,
                                now.tsf.has_value(),
                                true,
                                now.timeUs,
                                std::nullopt};
            setLinks(agreement, links);
            Accept(agreement);
            // Beacons may leave it out for long.
            if (now.tsf && !agreement.elsewhere && m_current.count(set.id) == 0)
            {
                Record(terms, now.timeUs);
            }
        }
        else if (element.membership && set.command == TwtSetupCommand::REJECT)
        {
            End(station, TwtTeardownHeader::For(terms), now.timeUs);
        }
    }
}

void
TwtAgreementLog::End(Mac48Address station, const TwtTeardownHeader& which, int64_t timeUs)
{
    if (which.all)
    {
        m_known.insert(station);
    }
    else if (!which.individual)
    {
        m_left.emplace(station, which.id);
    }
    for (const auto* lists : {&m_live, &m_elsewhere})
    {
        for (const auto& [member, live] : *lists)
        {
            for (std::size_t index : live)
            {
                if ((member == station || station.IsGroup()) && which.Ends(agreements[index].terms))
                {
                    agreements[index].untilUs = agreements[index].untilUs.value_or(timeUs);
                    m_told.push_back(index);
                }
            }
        }
    }
}

bool
TwtAgreementLog::Inform(Mac48Address station,
                        const TwtInformationHeader& information,
                        std::optional<int64_t> next)
{
    bool found = false;
    bool suspended = false;
    for (std::size_t index : GetLive(station))
    {
        Agreement& agreement = agreements[index];
        if (!agreement.terms.individual)
        {
            agreement.regular &=
                !information.all; // APs differ on whether that includes memberships
        }
        else if (information.all || agreement.terms.id == information.flow)
        {
            Timeline timeline = agreement.timelines.back();
            found = true;
            suspended = suspended || timeline.resumes == UNTIL_FURTHER_NOTICE;
            timeline.resumes = next.value_or(UNTIL_FURTHER_NOTICE);
            if (next && !information.all) // one time for all is only the earliest for each
            {
                timeline.periods.offset = MicroSeconds(*next);
            }
            agreement.regular &= next || information.nextOctets == 0;
            agreement.timelines.push_back(timeline);
            m_told.push_back(index);
        }
    }
    if (!found) // the station has periods that the capture does not show
    {
        LoseTrack(station);
    }
    return suspended;
}

void
TwtAgreementLog::Acknowledge(Mac48Address station)
{
    for (std::size_t index : m_told)
    {
        Agreement& agreement = agreements[index];
        if (agreement.station != station && !station.IsGroup())
        {
            continue;
        }
        std::vector<std::size_t>& live = GetList(agreement);
        if (agreement.untilUs)
        {
            live.erase(std::remove(live.begin(), live.end(), index), live.end());
        }
        else
        {
            agreement.acknowledged = true;
            agreement.timelines.erase(agreement.timelines.begin(), agreement.timelines.end() - 1);
        }
    }
}

void
TwtAgreementLog::BeginFrame()
{
    m_told.clear();
}

void
TwtAgreementLog::LoseTrack(Mac48Address station)
{
    for (std::size_t index : GetLive(station))
    {
        agreements[index].regular = false;
    }
}

void
TwtAgreementLog::NoteAssociation(Mac48Address station)
{
    m_known.insert(station);
}

void
TwtAgreementLog::NoteUnboundData(Mac48Address station)
{
    if (m_live.count(station) == 0)
    {
        m_active.insert(station);
    }
}

void
TwtAgreementLog::NotePresence(Mac48Address station, int64_t tsf, int64_t toleranceUs)
{
    for (std::size_t index : GetLive(station))
    {
        Agreement& agreement = agreements[index];
        const Timeline& timeline = agreement.timelines.back();
        const auto announced =
            agreement.terms.individual ? m_current.end() : m_current.find(agreement.terms.id);
        const bool own = announced == m_current.end();
        const TwtGroup& periods = own ? timeline.periods : schedules[announced->second].latest;
        const Time latest = MicroSeconds(tsf + toleranceUs);
        if (!agreement.regular || (own && !agreement.placed) ||
            tsf + toleranceUs < timeline.resumes ||
            (agreement.terms.individual && latest < periods.offset) ||
            TwtGetGap(periods, periods.duration, MicroSeconds(tsf)) > MicroSeconds(toleranceUs))
        {
            continue;
        }
        // Beacons that cut a start to the field's step may shift it within one period.
        const Time start =
            periods.interval.IsZero() ? periods.offset : periods.GetLastStart(latest);
        const auto last = std::exchange(agreement.lastUsed, start);
        agreement.usedPeriods += !last || start - *last > periods.interval / 2 ? 1 : 0;
    }
}

std::vector<std::size_t>&
TwtAgreementLog::GetList(const Agreement& agreement)
{
    return (agreement.elsewhere ? m_elsewhere : m_live)[agreement.station];
}

bool
TwtAgreementLog::HasPeriodOn(uint8_t linkId, int64_t tsf, int64_t toleranceUs) const
{
    return std::any_of(agreements.begin(), agreements.end(), [&](const Agreement& agreement) {
        const TwtGroup& periods = agreement.terms.periods;
        return (agreement.links.value_or(0) >> linkId & 1) != 0 && !agreement.untilUs &&
               TwtGetGap(periods, periods.duration, MicroSeconds(tsf)) <= MicroSeconds(toleranceUs);
    });
}

const std::vector<std::size_t>&
TwtAgreementLog::GetLive(Mac48Address station) const
{
    static const std::vector<std::size_t> none;
    const auto live = m_live.find(station);
    return live == m_live.end() ? none : live->second;
}

bool
TwtAgreementLog::IsKnown(Mac48Address station) const
{
    return m_known.count(station) + m_known.count(Mac48Address::GetBroadcast()) != 0;
}

bool
TwtAgreementLog::MayHaveJoined(Mac48Address station, uint8_t id) const
{
    return !IsKnown(station) && m_left.count({station, id}) == 0;
}

bool
TwtAgreementLog::MayHaveEarlierPeriod(Mac48Address station, int64_t tsf, int64_t toleranceUs) const
{
    // A station that was sending before its first Accept may have any individual agreement.
    return (!IsKnown(station) && m_active.count(station) != 0) ||
           std::any_of(m_current.begin(), m_current.end(), [&](const auto& current) {
               const TwtGroup& periods = schedules[current.second].latest;
               return MayHaveJoined(station, current.first) &&
                      TwtGetGap(periods, periods.duration, MicroSeconds(tsf)) <=
                          MicroSeconds(toleranceUs);
           });
}

bool
TwtAgreementLog::IsBound(Mac48Address station) const
{
    const auto& live = GetLive(station);
    return std::any_of(live.begin(), live.end(), [this](std::size_t index) {
        return agreements[index].acknowledged && !agreements[index].untilUs;
    });
}

bool
TwtAgreementLog::IsPaused(Mac48Address station, int64_t tsf) const
{
    const auto& live = GetLive(station);
    return std::all_of(live.begin(), live.end(), [this, tsf](std::size_t index) {
        const Agreement& agreement = agreements[index];
        const bool ahead = agreement.inChange && agreement.terms.individual &&
                           MicroSeconds(tsf) < agreement.timelines.back().periods.offset;
        return !agreement.acknowledged || agreement.untilUs || ahead ||
               std::any_of(agreement.timelines.begin(),
                           agreement.timelines.end(),
                           [tsf](const Timeline& timeline) { return tsf < timeline.resumes; });
    });
}

bool
TwtAgreementLog::IsMember(Mac48Address station, uint8_t id) const
{
    const auto& live = GetLive(station);
    return std::any_of(live.begin(), live.end(), [this, id](std::size_t index) {
        return !agreements[index].terms.individual && agreements[index].terms.id == id;
    });
}

std::optional<int64_t>
TwtAgreementLog::GetDistance(Mac48Address station, int64_t tsf) const
{
    Time nearest = Time::Max();
    const auto consider = [&nearest, tsf](const TwtGroup& periods) {
        nearest = Min(nearest, TwtGetGap(periods, periods.duration, MicroSeconds(tsf)));
    };
    for (std::size_t index : m_live.at(station))
    {
        const Agreement& agreement = agreements[index];
        if (!agreement.regular || (!agreement.placed && m_current.count(agreement.terms.id) == 0))
        {
            return std::nullopt;
        }
        for (const Timeline& timeline : agreement.timelines)
        {
            if (tsf >= timeline.resumes && agreement.placed)
            {
                consider(timeline.periods);
            }
            else if (tsf < timeline.resumes && timeline.resumes != UNTIL_FURTHER_NOTICE)
            {
                TwtGroup first = timeline.periods;
                if (!first.interval.IsZero())
                {
                    first.offset = first.GetNextStart(MicroSeconds(timeline.resumes));
                    first.interval = Time();
                }
                consider(first);
            }
        }
        for (const auto& [id, schedule] : m_current)
        {
            // Beacons may move a schedule, and the one with ID 0 is for all stations.
            if (id == 0 || (!agreement.terms.individual && id == agreement.terms.id))
            {
                consider(schedules[schedule].latest);
            }
        }
    }
    return nearest.GetMicroSeconds();
}

} // namespace ns3
