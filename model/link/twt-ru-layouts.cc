// SPDX-License-Identifier: GPL-2.0-only

#include "twt-ru-layouts.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

TwtRuLayouts::TwtRuLayouts(std::vector<Size> sizes, uint32_t bandTones, Timing timing)
    : m_sizes(std::move(sizes)),
      m_timing(std::move(timing)),
      m_mcsCount(m_sizes.front().link->GetMcsCount())
{
    uint32_t units = 0;
    Grow(m_sizes.size() - 1, units);
    m_bandOf.resize(units);
    const Size& bands = m_sizes[m_rus[Find(bandTones, 0)].size];
    m_bandWidth = bands.bandwidth;
    for (uint32_t ru : bands.rus)
    {
        std::fill(m_bandOf.begin() + m_rus[ru].firstUnit, m_bandOf.end(), m_rus[ru].index);
    }
}

uint32_t
TwtRuLayouts::Grow(uint32_t size, uint32_t& unit)
{
    const auto ru = static_cast<uint32_t>(m_rus.size());
    m_rus.push_back({size, static_cast<uint32_t>(m_sizes[size].rus.size()), unit, 0, {}});
    m_sizes[size].rus.push_back(ru);
    std::vector<uint32_t> parts;
    if (size == 0)
    {
        ++unit;
    }
    else
    {
        // Two sizes have 26 tones between their halves (IEEE 802.11ax-2021, 27.3.2.2); in EHT, only
        // the first.
        const uint32_t tones = m_sizes[size].link->GetLayout().tones;
        parts.push_back(Grow(size - 1, unit));
        if (tones == 242 || (tones == 996 && m_mcsCount == MCS_COUNT))
        {
            parts.push_back(Grow(0, unit));
        }
        parts.push_back(Grow(size - 1, unit));
    }
    m_rus[ru].parts = std::move(parts);
    m_rus[ru].units = unit - m_rus[ru].firstUnit;
    return ru;
}

bool
TwtRuLayouts::HasSameRus(const TwtRuLayouts& other) const
{
    return m_mcsCount == other.m_mcsCount && m_rus.size() == other.m_rus.size() &&
           m_bandOf == other.m_bandOf;
}

uint32_t
TwtRuLayouts::Find(uint32_t tones, uint32_t index) const
{
    const auto size = std::find_if(m_sizes.begin(), m_sizes.end(), [tones](const Size& s) {
        return s.link->GetLayout().tones == tones;
    });
    return m_sizes.at(size - m_sizes.begin()).rus.at(index);
}

double
TwtRuLayouts::GetGain(uint32_t ru, const double* bands) const
{
    const Ru& place = m_rus[ru];
    const uint32_t first = m_bandOf[place.firstUnit];
    const uint32_t last = m_bandOf[place.firstUnit + place.units - 1];
    double sum = 0;
    for (uint32_t band = first; band <= last; ++band)
    {
        sum += bands[band];
    }
    return sum / (last - first + 1) * (m_bandWidth / m_sizes[place.size].bandwidth);
}

const std::vector<double>&
TwtRuLayouts::GetThresholds(uint32_t bytes) const
{
    return GetThresholds(bytes, m_mcsCount - 1);
}

const std::vector<double>&
TwtRuLayouts::GetThresholds(uint32_t bytes, int maxMcs) const
{
    const std::lock_guard lock(m_mutex);
    std::vector<double>& thresholds = m_thresholds[{bytes, std::min(maxMcs, m_mcsCount - 1)}];
    for (std::size_t i = thresholds.size(); i < m_sizes.size() * m_mcsCount; ++i)
    {
        const auto mcs = static_cast<int>(i % m_mcsCount);
        thresholds.push_back(mcs > maxMcs ? HUGE_VAL
                                          : m_sizes[i / m_mcsCount].link->GetThreshold(mcs, bytes));
    }
    return thresholds;
}

void
TwtCheckSameRus(const TwtLinkModel& own, const TwtLinkModel& bss, uint32_t station)
{
    const TwtRuLayouts* layouts = bss.GetRuLayouts();
    if (own.GetLayout().count != bss.GetLayout().count ||
        own.GetLayout().tones != bss.GetLayout().tones ||
        (layouts != nullptr &&
         (own.GetRuLayouts() == nullptr || !own.GetRuLayouts()->HasSameRus(*layouts))))
    {
        TwtRefuse("the rate model of station ",
                  station + 1,
                  " has other RUs or MCSs than the BSS's; make both for one channel, RU size and "
                  "standard");
    }
}

} // namespace ns3
