// SPDX-License-Identifier: GPL-2.0-only

#include "twt-operating-channel.h"

#include "ns3/twt-error.h"

#include <cmath>
#include <vector>

namespace ns3
{

namespace
{

constexpr int MHZ_PER_NUMBER = 5;
constexpr int NUMBERS_PER_20_MHZ = 4;

/// Adjacent 20 MHz channels, which wider ones bond from the first on.
struct ChannelRun
{
    int first;
    int last;
};

struct BandPlan
{
    const char* name;
    const char* setting;
    int startMhz; ///< the frequency of number 0
    std::vector<ChannelRun> runs;
};

BandPlan
GetBandPlan(WifiPhyBand band)
{
    switch (band)
    {
    case WIFI_PHY_BAND_2_4GHZ:
        return {"2.4 GHz", "BAND_2_4GHZ", 2407, {{1, 13}}};
    case WIFI_PHY_BAND_5GHZ:
        return {"5 GHz", "BAND_5GHZ", 5000, {{36, 64}, {100, 144}, {149, 177}}};
    default:
        return {"6 GHz", "BAND_6GHZ", 5950, {{1, 233}}};
    }
}

/// At 2.4 GHz channels lie 5 MHz apart, and a secondary one is above its primary up to this number.
constexpr int LAST_WITH_SECONDARY_ABOVE = 7;

} // namespace

TwtOperatingChannel::TwtOperatingChannel(WifiPhyBand band, uint8_t primary, uint16_t width)
    : m_band(band),
      m_primary(primary),
      m_width(width)
{
    const BandPlan plan = GetBandPlan(band);
    const bool dense = band == WIFI_PHY_BAND_2_4GHZ;
    if (width != 20 && width != 40 && (dense || (width != 80 && width != 160)))
    {
        TwtRefuse("there is no channel of ",
                  width,
                  " MHz at ",
                  plan.name,
                  "; give 20 or 40 MHz, or above 2.4 GHz also 80 or 160 MHz");
    }
    m_primary = primary == 0 ? plan.runs.front().first : primary;
    const int span = width / MHZ_PER_NUMBER;
    std::string choices;
    for (auto [first, last] : plan.runs)
    {
        last -= dense ? 0 : (last + NUMBERS_PER_20_MHZ - first) % span;
        if (m_primary >= first && m_primary <= last &&
            (dense || (m_primary - first) % NUMBERS_PER_20_MHZ == 0))
        {
            const bool below = width > 20 && m_primary > LAST_WITH_SECONDARY_ABOVE;
            m_lowest = m_primary - (!dense  ? (m_primary - first) % span
                                    : below ? NUMBERS_PER_20_MHZ
                                            : 0);
            return;
        }
        choices += TwtJoin(choices.empty() ? "" : ", ", first, " to ", last);
    }
    TwtRefuse("no channel of ",
              width,
              " MHz at ",
              plan.name,
              " has the primary 20 MHz channel ",
              +primary,
              "; give ",
              choices,
              dense ? "" : ", in steps of 4");
}

uint8_t
TwtOperatingChannel::GetPrimary() const
{
    return m_primary;
}

double
TwtOperatingChannel::GetFrequency() const
{
    return 1e6 * (GetBandPlan(m_band).startMhz + MHZ_PER_NUMBER * m_lowest + (m_width - 20) / 2.0);
}

bool
TwtOperatingChannel::Overlaps(const TwtOperatingChannel& other) const
{
    return 2 * std::abs(GetFrequency() - other.GetFrequency()) < 1e6 * (m_width + other.m_width);
}

std::string
TwtOperatingChannel::GetSettings() const
{
    const int centre = m_lowest + (m_width - 20) / 2 / MHZ_PER_NUMBER;
    return TwtJoin("{",
                   centre,
                   ", ",
                   m_width,
                   ", ",
                   GetBandPlan(m_band).setting,
                   ", ",
                   (m_primary - m_lowest) / NUMBERS_PER_20_MHZ,
                   "}");
}

} // namespace ns3
