// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-model.h"

#include "twt-link-model.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

TwtDiscreteChannel::TwtDiscreteChannel(std::vector<double> gains, double noise)
    : m_gains(std::move(gains))
{
    if (m_gains.empty() || *std::min_element(m_gains.begin(), m_gains.end()) < 0 || !(noise > 0))
    {
        TwtRefuse("the discrete channel is unusable; give one or more gains of at least 0, and a "
                  "positive noise");
    }
    for (double& gain : m_gains)
    {
        gain /= noise;
    }
}

void
TwtDiscreteChannel::GetGains(const TwtRandom& random,
                             uint32_t station,
                             int64_t block,
                             uint32_t rus,
                             double* gains) const
{
    const TwtRandom draws = random.Fork(station);
    for (uint32_t ru = 0; ru < rus; ++ru)
    {
        const uint64_t bits = draws.GetBits(static_cast<uint64_t>(block) * rus + ru) >> 32;
        gains[ru] = m_gains[bits * m_gains.size() >> 32];
    }
}

TwtFixedChannel::TwtFixedChannel(std::vector<double> gains)
    : m_gains(std::move(gains))
{
}

void
TwtFixedChannel::GetGains(const TwtRandom& /* random */,
                          uint32_t station,
                          int64_t /* block */,
                          uint32_t rus,
                          double* gains) const
{
    std::fill_n(gains, rus, m_gains.at(station));
}

TwtRayleighChannel::TwtRayleighChannel(Ptr<const TwtChannelModel> mean, int64_t coherence)
    : m_mean(mean),
      m_coherence(coherence)
{
    if (!mean || coherence < 1)
    {
        TwtRefuse(
            "the Rayleigh channel is unusable; give mean gains, and fades of at least one block");
    }
}

void
TwtRayleighChannel::GetGains(const TwtRandom& random,
                             uint32_t station,
                             int64_t block,
                             uint32_t rus,
                             double* gains) const
{
    m_mean->GetGains(random, station, block, rus, gains);
    Fade(random, station, block / m_coherence, rus, gains);
}

void
TwtRayleighChannel::Fade(const TwtRandom& random,
                         uint32_t station,
                         int64_t fade,
                         uint32_t rus,
                         double* gains)
{
    const TwtRandom draws = random.Fork(station).Fork(0);
    for (uint32_t ru = 0; ru < rus; ++ru)
    {
        gains[ru] *= -std::log(draws.GetUniform(static_cast<uint64_t>(fade) * rus + ru));
    }
}

bool
TwtTraceChannel::Add(int64_t block, uint32_t station, uint32_t ru, double gain)
{
    return m_gains[{station, ru}].emplace(block, gain).second;
}

void
TwtTraceChannel::CheckCovers(uint32_t stations, uint32_t rus) const
{
    for (uint32_t station = 0; station < stations; ++station)
    {
        for (uint32_t ru = 0; ru < rus; ++ru)
        {
            if (m_gains.count({station, ru}) == 0)
            {
                TwtRefuse("the channel trace has no gain for station ",
                          station + 1,
                          " on RU ",
                          ru + 1,
                          "; add a row for it");
            }
        }
    }
}

void
TwtTraceChannel::GetGains(const TwtRandom& /* random */,
                          uint32_t station,
                          int64_t block,
                          uint32_t rus,
                          double* gains) const
{
    for (uint32_t ru = 0; ru < rus; ++ru)
    {
        const auto series = m_gains.find({station, ru});
        if (series == m_gains.end())
        {
            CheckCovers(station + 1, rus);
        }
        const auto after = series->second.upper_bound(block);
        gains[ru] = (after == series->second.begin() ? after : std::prev(after))->second;
    }
}

std::vector<double>
TwtFixedChannel::FindMeans(const TwtChannelModel& channel,
                           uint32_t stations,
                           const TwtLinkModel& link)
{
    const uint32_t rus = link.GetLayout().count;
    const auto rates = link.GetRates(1500, link.GetMaxAirtime());
    const double floor = rates.empty() ? 0 : rates.front().snr / link.GetPowers().GetMaximum();
    constexpr int samples = 200;
    constexpr int64_t spacing = 23; // blocks
    std::vector<double> means;
    std::vector<double> gains(rus);
    for (uint32_t station = 0; station < stations; ++station)
    {
        std::array<double, 2> sums{}; // of the gains below the floor, and of the others
        std::array<int, 2> counts{};
        for (int i = 0; i < samples; ++i)
        {
            channel.GetGains(TwtRandom(), station, i * spacing, rus, gains.data());
            for (double gain : gains)
            {
                sums.at(gain < floor ? 0 : 1) += std::log(std::max(gain, 1e-30));
                ++counts.at(gain < floor ? 0 : 1);
            }
        }
        means.push_back(std::exp(counts[1] > 0 ? sums[1] / counts[1] : sums[0] / counts[0]));
    }
    return means;
}

} // namespace ns3
