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

/// Every resource unit (RU) of a channel, of every size, for allocators that choose the layout
/// themselves. A "band" is one of the equal RUs for which the channel model gives gains.
class TwtRuLayouts : public SimpleRefCount<TwtRuLayouts>
{
  public:
    /// The number of modulation and coding schemes (MCSs) in 802.11ax.
    static constexpr int MCS_COUNT = 12;

    /// One size of RU.
    struct Size
    {
        Ptr<const TwtMcsLinkModel> link; ///< the rates of an RU of this size
        double bandwidth;                ///< in Hz, over which it collects noise
        /// The RUs of this size, by frequency; the constructor fills it in.
        std::vector<uint32_t> rus;
    };

    /// One RU. A unit is the place of a 26-tone RU.
    struct Ru
    {
        uint32_t size;               ///< index into GetSizes()
        uint32_t index;              ///< index among the RUs of its size, from 0
        uint32_t firstUnit;          ///< the lowest unit that it covers
        uint32_t units;              ///< how many units it covers
        std::vector<uint32_t> parts; ///< the RUs that it splits into; none for 26 tones
    };

    /// The seconds that exchanges take beside their trigger-based (TB) PPDUs, including the mean
    /// wait for the channel.
    struct Timing
    {
        std::vector<double> basic; ///< an exchange with a Basic Trigger, by the number of users
        std::vector<double> poll;  ///< a buffer poll, by the number of users
        double release{0};         ///< a frame that ends a service period
        double wait{0};        ///< the mean wait after an exchange, included in the fields above
        double longest{0};     ///< the longest TB PPDU
        double longestWait{0}; ///< the longest wait for the channel, if nobody else wants it
        /// How much longer a downlink HE MU PPDU lasts than a TB PPDU, by the size of the RUs that
        /// fill it.
        std::vector<double> heSigB{};
        double sifs{0}; ///< the gap between a downlink PPDU and its BlockAcks
    };

    /**
     * @param sizes ascending, from 26 tones to the whole channel
     * @param bandTones the size of the RUs for which the channel model gives gains
     * @param timing of the exchanges
     */
    TwtRuLayouts(std::vector<Size> sizes, uint32_t bandTones, Timing timing);

    /// The sizes of RU, from the smallest to the largest.
    const std::vector<Size>& GetSizes() const
    {
        return m_sizes;
    }

    /// All RUs. RU 0 is the whole channel.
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

    /// An earlier name of GetRateModel(); see @ref twt-released.
    const TwtMcsLinkModel& GetLink(uint32_t ru) const
    {
        return GetRateModel(ru);
    }

    const Timing& GetTiming() const
    {
        return m_timing;
    }

    /// Whether `other` has the same RUs and as many MCSs, so that both number them alike.
    bool HasSameRus(const TwtRuLayouts& other) const;

    /// The RU with so many tones and that index among its size.
    uint32_t Find(uint32_t tones, uint32_t index) const;

    /// The band, that is the channel model's RU, which holds a unit or lies next to it.
    uint32_t GetBand(uint32_t unit) const
    {
        return m_bandOf[unit];
    }

    /// Returns an RU's signal-to-noise ratio (SNR) per watt from those of the bands: their mean,
    /// corrected for the RU's own noise bandwidth.
    double GetGain(uint32_t ru, const double* bands) const;
    /// The least SNR for packets of a payload, at [size * GetMcsCount() + mcs]. It is thread-safe.
    const std::vector<double>& GetThresholds(uint32_t bytes) const;
    /// Returns the least SNRs for packets of a payload, at [size * GetMcsCount() + mcs], with
    /// infinity for each MCS above `maxMcs`.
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
