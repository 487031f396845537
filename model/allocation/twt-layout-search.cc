// SPDX-License-Identifier: GPL-2.0-only

#include "twt-layout-search.h"

#include "ns3/twt-ru-layouts.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// The PPDU lengths to try are those that would empty so many of the first users. With only one,
/// PPDUs are padded more, which costs up to 16% of the energy.
constexpr std::size_t LENGTHS = 4;
/// The search stops after so many sizes of RU in a row that did no better. That saves time, and
/// trying all sizes delivers no more packets.
constexpr std::size_t VAIN_SIZES = 2;

/// The packets that could still arrive in time in a PPDU of some length.
uint32_t
CountAlive(const TwtCandidate& station, double airtime)
{
    uint32_t packets = 0;
    for (const TwtKnownBurst& burst : *station.bursts)
    {
        packets += burst.slack >= airtime ? burst.packets : 0;
    }
    return std::min(packets, station.held);
}

uint32_t
CountCompleted(const TwtCandidate& station, double airtime, uint32_t packets)
{
    uint32_t completed = 0;
    for (const TwtKnownBurst& burst : *station.bursts)
    {
        if (burst.slack >= airtime)
        {
            if (burst.packets > packets)
            {
                break;
            }
            packets -= burst.packets;
            ++completed;
        }
    }
    return completed;
}

/// Puts an RU's parts in its place.
std::vector<uint32_t>
Split(const TwtRuLayouts& ruLayouts, std::vector<uint32_t> layout, std::size_t place)
{
    const auto& parts = ruLayouts.GetRus()[layout[place]].parts;
    const auto next = layout.erase(layout.begin() + static_cast<std::ptrdiff_t>(place));
    layout.insert(next, parts.begin(), parts.end());
    return layout;
}

} // namespace

void
TwtLayoutSearch::Run(const TwtBlock& block,
                     const std::vector<Weights>& users,
                     double sleepBonus,
                     std::vector<TwtGrant>& grants)
{
    m_sleepBonus = block.closes ? sleepBonus : 0;
    m_block = &block;
    m_users = &users;
    m_best.rate = 0;
    m_best.grants.clear();
    const TwtRuLayouts& ruLayouts = *block.ruLayouts;
    std::vector<uint32_t> layout{0};
    for (std::size_t size = ruLayouts.GetSizes().size(), vain = 0; size-- > 0 && vain < VAIN_SIZES;)
    {
        for (std::size_t place = layout.size(); place-- > 0;)
        {
            if (ruLayouts.GetRus()[layout[place]].size > size)
            {
                layout = Split(ruLayouts, layout, place);
            }
        }
        const double before = m_best.rate;
        TryLengths(layout);
        vain = before > 0 && m_best.rate == before ? vain + 1 : 0;
    }
    SplitWhileBetter();
    grants = m_best.grants;
}

void
TwtLayoutSearch::TryLengths(const std::vector<uint32_t>& layout)
{
    std::vector<double> lengths{m_block->airtime};
    for (std::size_t i = 0; i < std::min(m_users->size(), LENGTHS); ++i)
    {
        const double length = GetDrainTime((*m_users)[i], layout.front());
        if (length > 0 && std::find(lengths.begin(), lengths.end(), length) == lengths.end())
        {
            lengths.push_back(length);
        }
    }
    for (double length : lengths)
    {
        Try(layout, length);
    }
}

void
TwtLayoutSearch::SplitWhileBetter()
{
    const TwtRuLayouts& ruLayouts = *m_block->ruLayouts;
    // Splitting a single full-width RU gives the layout of the next smaller size, which has been
    // tried.
    for (std::size_t place = 0;
         m_best.rate > 0 && m_best.layout.size() > 1 && place < m_best.layout.size();)
    {
        if (ruLayouts.GetRus()[m_best.layout[place]].parts.empty() ||
            !Try(Split(ruLayouts, m_best.layout, place), m_best.airtime))
        {
            ++place;
        }
    }
}

double
TwtLayoutSearch::GetDrainTime(const Weights& user, uint32_t ru) const
{
    const TwtRuLayouts& ruLayouts = *m_block->ruLayouts;
    const TwtCandidate& station = m_block->candidates[user.candidate];
    const double* thresholds =
        &(*station.thresholds)[std::size_t{ruLayouts.GetRus()[ru].size} * ruLayouts.GetMcsCount()];
    const double gain = ruLayouts.GetGain(ru, station.gains);
    const TwtMcsLinkModel& model = m_block->GetRateModel(station, ru);
    for (int mcs = ruLayouts.GetMcsCount() - 1; mcs >= 0; --mcs)
    {
        const double power = model.GetPowers().AtLeast(thresholds[mcs] / gain);
        const double limit =
            std::min({m_block->airtime, station.bursts->front().slack, station.credit / power});
        if (const uint32_t packets =
                std::min(station.held, model.CountPackets(station.packetSize, mcs, limit));
            packets > 0)
        {
            return model.GetAirtime(station.packetSize, mcs, packets);
        }
    }
    return 0;
}

TwtLayoutSearch::Option
TwtLayoutSearch::MakeOption(const Weights& user, uint32_t ru, double gain, double airtime) const
{
    const TwtRuLayouts& ruLayouts = *m_block->ruLayouts;
    const TwtCandidate& station = m_block->candidates[user.candidate];
    const double* thresholds =
        &(*station.thresholds)[std::size_t{ruLayouts.GetRus()[ru].size} * ruLayouts.GetMcsCount()];
    const TwtMcsLinkModel& model = m_block->GetRateModel(station, ru);
    const TwtPowerSet& powers = m_block->GetPowers(station);
    const double cap = std::min(model.GetPowers().GetMaximum(), station.credit / airtime);
    const uint32_t alive = CountAlive(station, airtime);
    Option best;
    for (int mcs = ruLayouts.GetMcsCount() - 1; mcs >= 0 && alive > 0; --mcs)
    {
        const double needed = thresholds[mcs] / gain;
        if (!(needed <= cap))
        {
            continue;
        }
        const uint32_t packets =
            std::min(alive, model.CountPackets(station.packetSize, mcs, airtime));
        const double earned =
            user.perPacket * packets + user.perBurst * CountCompleted(station, airtime, packets);
        if (earned <= best.score)
        {
            break; // a slower MCS earns no more, even with its power free
        }
        const double power = powers.RoundUp(needed); // a search, and so left until now
        if (const double score = earned - user.perJoule * power * airtime;
            power <= cap && score > best.score)
        {
            best = {{user.candidate, ru, power, packets, mcs}, score};
        }
    }
    return best;
}

bool
TwtLayoutSearch::Try(const std::vector<uint32_t>& layout, double airtime)
{
    const TwtRuLayouts& ruLayouts = *m_block->ruLayouts;
    const std::size_t columns = layout.size();
    const auto& overhead = ruLayouts.GetTiming().basic;
    airtime = std::min(airtime, m_block->left - overhead[std::min(columns, m_users->size())]);
    if (airtime <= 0)
    {
        return false;
    }
    m_options.resize(m_users->size() * columns);
    double lastGain = 0;
    const auto score = [&](uint32_t row, uint32_t column) {
        const Weights& user = (*m_users)[row];
        const uint32_t ru = layout[column];
        const double gain = ruLayouts.GetGain(ru, m_block->candidates[user.candidate].gains);
        Option* option = &m_options[row * columns + column];
        const bool same =
            column > 0 && gain == lastGain &&
            ruLayouts.GetRus()[ru].size == ruLayouts.GetRus()[layout[column - 1]].size;
        *option = same ? *(option - 1) : MakeOption(user, ru, gain, airtime);
        option->grant.ru = ru;
        lastGain = gain;
        return option->score;
    };
    double total = 0;
    double used = 0;
    m_grants.clear();
    m_assignment.ForEachMatch(m_users->size(), columns, score, [&](uint32_t row, uint32_t column) {
        const auto& [grant, utility] = m_options[row * columns + column];
        const TwtCandidate& station = m_block->candidates[grant.candidate];
        total += utility;
        used = std::max(used,
                        m_block->GetRateModel(station, grant.ru)
                            .GetAirtime(station.packetSize, grant.mcs, grant.packets));
        m_grants.push_back(grant);
    });
    double length = used + overhead[m_grants.size()];
    if (m_block->IsTooShort(m_block->left - length))
    {
        length = std::max(length, m_block->left); // the rest of the period is too short to use
        total *= 1 + m_sleepBonus * (1 - static_cast<double>(m_grants.size()) /
                                             static_cast<double>(m_block->candidates.size()));
    }
    if (!(total / length > m_best.rate * (1 + 1e-9)))
    {
        return false;
    }
    m_best = {layout, airtime, total / length, m_grants};
    return true;
}

} // namespace ns3
