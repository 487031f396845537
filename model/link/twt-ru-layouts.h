// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RU_LAYOUTS_H
#define TWT_RU_LAYOUTS_H

#include "twt-mcs-link-model.h"

#include <map>
#include <mutex>

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// Every RU of a channel, of every size, for allocators that choose the layout themselves.
class TwtRuLayouts : public SimpleRefCount<TwtRuLayouts>
{
  public:
    /// How many HE MCSs there are.
    static constexpr int MCS_COUNT = 12;

    /// One size of RU.
    struct Size
    {
        Ptr<const TwtMcsLinkModel> link; ///< what one carries
        double bandwidth;                ///< in Hz, over which it collects noise
        std::vector<uint32_t> rus; ///< those of this size, by frequency; filled in for the caller
    };

    /// One RU. A unit is the place of a 26-tone RU.
    struct Ru
    {
        uint32_t size;               ///< index into GetSizes()
        uint32_t index;              ///< among those of its size, from 0
        uint32_t firstUnit;          ///< the lowest that it covers
        uint32_t units;              ///< how many
        std::vector<uint32_t> parts; ///< the RUs that it splits into; none for 26 tones
    };

    /// Seconds that exchanges take beside their TB PPDUs, with the mean wait for the channel.
    struct Timing
    {
        std::vector<double> basic; ///< by the number of users
        std::vector<double> poll;  ///< by the number of users
        double release{0};         ///< a frame that ends a service period
        double wait{0};            ///< the part of each of those that is the wait, which follows it
        double longest{0};         ///< the longest TB PPDU
        double longestWait{0};     ///< for the channel, if nobody else wants it
        /// What an HE MU PPDU lasts longer than a TB PPDU, by the size of the RUs that fill it
        std::vector<double> heSigB{};
        double sifs{0}; ///< between such a PPDU and its BlockAcks
    };

    /**
     * @param sizes ascending, from 26 tones to the whole channel
     * @param bandTones the size of the RUs for which the channel model gives gains
     * @param timing of the exchanges
     */
    TwtRuLayouts(std::vector<Size> sizes, uint32_t bandTones, Timing timing);

    /// Ascending.
    const std::vector<Size>& GetSizes() const
    {
        return m_sizes;
    }

    /// RU 0 is the whole channel.
    const std::vector<Ru>& GetRus() const
    {
        return m_rus;
    }

    /// MCS_COUNT, or more in an EHT BSS.
    int GetMcsCount() const
    {
        return m_mcsCount;
    }

    /// What an RU carries.
    const TwtMcsLinkModel& GetRateModel(uint32_t ru) const
    {
        return *m_sizes[m_rus[ru].size].link;
    }

    /// Now GetRateModel(); see @ref twt-released.
    const TwtMcsLinkModel& GetLink(uint32_t ru) const
    {
        return GetRateModel(ru);
    }

    const Timing& GetTiming() const
    {
        return m_timing;
    }

    /// Whether another has the same RUs and as many MCSs, so that both number them alike.
    bool HasSameRus(const TwtRuLayouts& other) const;

    /// The RU with so many tones and that index among its size.
    uint32_t Find(uint32_t tones, uint32_t index) const;

    /// The band, that is the channel model's RU, which holds a unit or lies next to it.
    uint32_t GetBand(uint32_t unit) const
    {
        return m_bandOf[unit];
    }

    /// An RU's SNR per watt, from those of the bands: their mean power over its own noise.
    double GetGain(uint32_t ru, const double* bands) const;
    /// The least SNR for packets of a payload, at [size * GetMcsCount() + mcs]. It is thread-safe.
    const std::vector<double>& GetThresholds(uint32_t bytes) const;
    /// The same for a station that has no MCS above one: those are infinite.
    const std::vector<double>& GetThresholds(uint32_t bytes, int maxMcs) const;

  private:
    /// Adds an RU and its parts, and moves the unit past them. Returns its number.
    uint32_t Grow(uint32_t size, uint32_t& unit);

    std::vector<Size> m_sizes;
    Timing m_timing;
    int m_mcsCount;
    std::vector<Ru> m_rus;
    std::vector<uint32_t> m_bandOf;
    double m_bandWidth{0};
    mutable std::mutex m_mutex;
    mutable std::map<std::pair<uint32_t, int>, std::vector<double>> m_thresholds;
};

/// Throws TwtConfigError unless a station's rate model numbers RUs and MCSs as its BSS's does.
void TwtCheckSameRus(const TwtLinkModel& own, const TwtLinkModel& bss, uint32_t station);

/// @}

} // namespace ns3

#endif /* TWT_RU_LAYOUTS_H */
