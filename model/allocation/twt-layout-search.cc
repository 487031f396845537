// SPDX-License-Identifier: GPL-2.0-only

#include "twt-layout-search.h"

#include "ns3/twt-ru-menu.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// The lengths to try are those that would empty so many of the first bids.
constexpr std::size_t LENGTHS = 4;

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
Split(const TwtRuMenu& menu, std::vector<uint32_t> layout, std::size_t place)
{
    const auto& parts = menu.GetRus()[layout[place]].parts;
    const auto next = layout.erase(layout.begin() + static_cast<std::ptrdiff_t>(place));
    layout.insert(next, parts.begin(), parts.end());
    return layout;
}

} // namespace

void
TwtLayoutSearch::Run(const TwtBlock& block,
                     const std::vector<Bid>& bids,
                     double sleepWorth,
                     std::vector<TwtGrant>& grants)
{
    m_sleepWorth = block.closes ? sleepWorth : 0;
    m_block = &block;
    m_bids = &bids;
    m_best.rate = 0;
    m_best.grants.clear();
    const TwtRuMenu& menu = *block.menu;
    std::vector<uint32_t> layout{0};
    for (std::size_t size = menu.GetSizes().size(), vain = 0; size-- > 0 && vain < 2;)
    {
        for (std::size_t place = layout.size(); place-- > 0;)
        {
            if (menu.GetRus()[layout[place]].size > size)
            {
                layout = Split(menu, layout, place);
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
    for (std::size_t i = 0; i < std::min(m_bids->size(), LENGTHS); ++i)
    {
        const double length = GetDrainTime((*m_bids)[i], layout.front());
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
    const TwtRuMenu& menu = *m_block->menu;
    // With one RU, the split is the next size's layout, which has been tried.
    for (std::size_t place = 0;
         m_best.rate > 0 && m_best.layout.size() > 1 && place < m_best.layout.size();)
    {
        if (menu.GetRus()[m_best.layout[place]].parts.empty() ||
            !Try(Split(menu, m_best.layout, place), m_best.airtime))
        {
            ++place;
        }
    }
}

double
TwtLayoutSearch::GetDrainTime(const Bid& bid, uint32_t ru) const
{
    const TwtRuMenu& menu = *m_block->menu;
    const TwtCandidate& station = m_block->candidates[bid.candidate];
    const double* thresholds =
        &(*station.thresholds)[std::size_t{menu.GetRus()[ru].size} * TwtRuMenu::MCS_COUNT];
    const double gain = menu.GetGain(ru, station.gains);
    for (int mcs = TwtRuMenu::MCS_COUNT - 1; mcs >= 0; --mcs)
    {
        const double power = m_block->powers->AtLeast(thresholds[mcs] / gain);
        const double limit =
            std::min({m_block->airtime, station.bursts->front().slack, station.credit / power});
        if (const uint32_t packets =
                std::min(station.held,
                         menu.GetLink(ru).CountPackets(station.packetSize, mcs, limit));
            packets > 0)
        {
            return menu.GetLink(ru).GetAirtime(station.packetSize, mcs, packets);
        }
    }
    return 0;
}

TwtLayoutSearch::Offer
TwtLayoutSearch::MakeOffer(const Bid& bid, uint32_t ru, double gain, double airtime) const
{
    const TwtRuMenu& menu = *m_block->menu;
    const TwtCandidate& station = m_block->candidates[bid.candidate];
    const double* thresholds =
        &(*station.thresholds)[std::size_t{menu.GetRus()[ru].size} * TwtRuMenu::MCS_COUNT];
    const double cap = std::min(m_block->powers->GetMaximum(), station.credit / airtime);
    const uint32_t alive = CountAlive(station, airtime);
    Offer best;
    for (int mcs = TwtRuMenu::MCS_COUNT - 1; mcs >= 0 && alive > 0; --mcs)
    {
        const double power = m_block->powers->RoundUp(thresholds[mcs] / gain);
        if (!(power <= cap))
        {
            continue;
        }
        const uint32_t packets =
            std::min(alive, menu.GetLink(ru).CountPackets(station.packetSize, mcs, airtime));
        const double earned =
            bid.perPacket * packets + bid.perBurst * CountCompleted(station, airtime, packets);
        if (earned <= best.score)
        {
            break; // a slower MCS earns no more, even with its power free
        }
        if (const double score = earned - bid.perJoule * power * airtime; score > best.score)
        {
            best = {{bid.candidate, ru, power, packets, mcs}, score};
        }
    }
    return best;
}

bool
TwtLayoutSearch::Try(const std::vector<uint32_t>& layout, double airtime)
{
    const TwtRuMenu& menu = *m_block->menu;
    const std::size_t columns = layout.size();
    const auto& overhead = menu.GetTiming().basic;
    airtime = std::min(airtime, m_block->left - overhead[std::min(columns, m_bids->size())]);
    if (airtime <= 0)
    {
        return false;
    }
    m_offers.resize(m_bids->size() * columns);
    double lastGain = 0;
    const auto score = [&](uint32_t row, uint32_t column) {
        const Bid& bid = (*m_bids)[row];
        const uint32_t ru = layout[column];
        const double gain = menu.GetGain(ru, m_block->candidates[bid.candidate].gains);
        Offer* offer = &m_offers[row * columns + column];
        const bool same = column > 0 && gain == lastGain &&
                          menu.GetRus()[ru].size == menu.GetRus()[layout[column - 1]].size;
        *offer = same ? *(offer - 1) : MakeOffer(bid, ru, gain, airtime);
        offer->grant.ru = ru;
        lastGain = gain;
        return offer->score;
    };
    double total = 0;
    double used = 0;
    m_grants.clear();
    m_assignment.ForEachMatch(m_bids->size(), columns, score, [&](uint32_t row, uint32_t column) {
        const auto& [grant, worth] = m_offers[row * columns + column];
        total += worth;
        used = std::max(
            used,
            menu.GetLink(grant.ru).GetAirtime(m_block->candidates[grant.candidate].packetSize,
                                              grant.mcs,
                                              grant.packets));
        m_grants.push_back(grant);
    });
    double length = used + overhead[m_grants.size()];
    if (m_block->left - length < 2 * overhead[1])
    {
        length = std::max(length, m_block->left); // the rest of the period is too short to use
        total *= 1 + m_sleepWorth * (1 - static_cast<double>(m_grants.size()) /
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
