// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-meter.h"

#include "ns3/wifi-phy.h"

namespace ns3
{

TwtStationMeter::TwtStationMeter(const std::vector<Ptr<WifiPhy>>& phys,
                                 Time start,
                                 std::function<void(Time, Time)> onSleep)
    : m_onSleep(std::move(onSleep))
{
    for (const auto& phy : phys)
    {
        m_meters.emplace_back(phy, start, [this, radio = m_meters.size()](Time from, Time to) {
            NotifySleep(radio, from, to);
        });
    }
}

void
TwtStationMeter::NotifySleep(std::size_t radio, Time from, Time to)
{
    for (std::size_t other = 0; other < m_meters.size(); ++other)
    {
        from = other == radio
                   ? from
                   : std::max({from, m_reported, m_meters[other].FindSleepStart().value_or(to)});
    }
    if (from < to)
    {
        m_reported = to;
        m_onSleep(from, to);
    }
}

void
TwtStationMeter::Read(TwtStationStats& stats)
{
    std::vector<TwtRadioUse> radios;
    radios.reserve(m_meters.size());
    for (const TwtRadioMeter& meter : m_meters)
    {
        radios.push_back(meter.Read());
    }
    stats.radio = TwtRadioUse::Join(radios);
    stats.links = radios.size() > 1 ? radios : std::vector<TwtRadioUse>();
}

TwtRadioUse
TwtStationMeter::Peek() const
{
    std::vector<TwtRadioUse> radios;
    radios.reserve(m_meters.size());
    for (const TwtRadioMeter& meter : m_meters)
    {
        radios.push_back(meter.Peek());
    }
    return TwtRadioUse::Join(radios);
}

} // namespace ns3
