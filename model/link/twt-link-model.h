// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_LINK_MODEL_H
#define TWT_LINK_MODEL_H

#include "twt-power-set.h"

#include "ns3/simple-ref-count.h"

#include <cstdint>

namespace ns3
{

class TwtRuLayouts;

/// @addtogroup twt-link
/// @{

/// One way to use a resource unit for a block.
struct TwtRate
{
    uint32_t packets; ///< how many packets it carries
    double snr;       ///< the least signal-to-noise ratio that it needs, linear
    int mcs;          ///< modulation and coding scheme (MCS), or -1 in a model that has none
};

/// Equal resource units side by side.
struct TwtRuLayout
{
    uint32_t count{4};  ///< number of resource units (RUs)
    uint32_t tones{52}; ///< subcarriers in each
};

/**
 * What a resource unit carries at a given signal-to-noise ratio.
 *
 * Times are plain seconds here and in the allocators: until the simulator runs, ns-3 registers
 * every Time under a lock, and the planner decides millions of blocks before that.
 */
class TwtLinkModel : public SimpleRefCount<TwtLinkModel>
{
  public:
    virtual ~TwtLinkModel() = default;

    /**
     * The rates for packets of the given payload, ascending in both packets and SNR.
     *
     * @param bytes payload of a packet
     * @param airtime the longest transmission allowed, at most GetMaxAirtime()
     */
    virtual std::vector<TwtRate> GetRates(uint32_t bytes, double airtime) const = 0;

    /// Returns the rates as GetRates() does, for a station whose highest MCS is `maxMcs`.
    virtual std::vector<TwtRate> GetRatesUpTo(int /* maxMcs */,
                                              uint32_t bytes,
                                              double airtime) const
    {
        return GetRates(bytes, airtime);
    }

    /// How long a station transmits to send the packets.
    virtual double GetAirtime(uint32_t bytes, int mcs, uint32_t packets) const = 0;

    /// Returns the channel's RUs of all sizes; null if the model has only those of GetLayout().
    virtual const TwtRuLayouts* GetRuLayouts() const
    {
        return GetMenu();
    }

    /// An earlier name of GetRuLayouts(), which still calls an override of it; see @ref
    /// twt-released.
    virtual const TwtRuLayouts* GetMenu() const
    {
        return nullptr;
    }

    /// The longest transmission that fits a block.
    double GetMaxAirtime() const
    {
        return m_maxAirtime;
    }

    /// The resource units.
    const TwtRuLayout& GetLayout() const
    {
        return m_layout;
    }

    /// The powers that stations can use.
    const TwtPowerSet& GetPowers() const
    {
        return m_powers;
    }

  protected:
    TwtLinkModel(TwtRuLayout layout, TwtPowerSet powers, double maxAirtime)
        : m_layout(layout),
          m_powers(std::move(powers)),
          m_maxAirtime(maxAirtime)
    {
    }

  private:
    TwtRuLayout m_layout;
    TwtPowerSet m_powers;
    double m_maxAirtime;
};

/// @}

} // namespace ns3

#endif /* TWT_LINK_MODEL_H */
