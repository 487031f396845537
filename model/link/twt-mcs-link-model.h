// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MCS_LINK_MODEL_H
#define TWT_MCS_LINK_MODEL_H

#include "twt-link-model.h"

#include "ns3/ptr.h"

#include <functional>
#include <optional>

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// The PHY facts behind TwtMcsLinkModel; TwtRadio::MakeLinkModel() takes them from ns-3.
struct TwtMcsTable
{
    double preamble{0};                ///< seconds of a trigger-based (TB) PPDU that carry no data
    double symbol{0};                  ///< seconds of a data symbol
    std::vector<double> bitsPerSymbol; ///< by modulation and coding scheme (MCS)
    /// The least SNR at which an MPDU of the given bytes is received at the MCS.
    std::function<double(int mcs, uint32_t bytes)> threshold;
    /// If set, the only MCS for data; reports and BlockAcks may use others.
    std::optional<int> onlyMcs{};
};

/// The rates of 802.11ax (HE) or 802.11be (EHT): how many UDP datagrams, aggregated in an A-MPDU,
/// fit in the whole symbols of a TB PPDU.
class TwtMcsLinkModel : public TwtLinkModel
{
  public:
    /// What an MPDU adds to a payload: UDP 8, IPv4 20, LLC 8, QoS header 26 and FCS 4 bytes.
    static constexpr uint32_t MPDU_OVERHEAD = 66;

    /// The most MPDUs in an A-MPDU.
    static constexpr uint32_t BLOCK_ACK_WINDOW = 64;
    /// The largest A-MPDU in bytes, which holds BLOCK_ACK_WINDOW of the largest MPDUs. The default
    /// of ns-3 is 65,535.
    static constexpr uint32_t MAX_AMPDU_BYTES = 150000;

    TwtMcsLinkModel(TwtRuLayout layout, TwtPowerSet powers, double maxAirtime, TwtMcsTable table);
    ~TwtMcsLinkModel() override;

    /// Gives the model the channel's other RUs.
    void SetRuLayouts(Ptr<const TwtRuLayouts> ruLayouts);
    /// An earlier name of SetRuLayouts(); see @ref twt-released.
    void SetMenu(Ptr<const TwtRuLayouts> ruLayouts);
    const TwtRuLayouts* GetMenu() const override;

    /// How many MCSs there are: 12 in HE, and 14 in EHT.
    int GetMcsCount() const
    {
        return static_cast<int>(m_table.bitsPerSymbol.size());
    }

    /// The highest MCS that data may use.
    int GetMaxMcs() const
    {
        return m_table.onlyMcs.value_or(GetMcsCount() - 1);
    }

    /// Whether data may use only one MCS, TwtMcsTable::onlyMcs.
    bool IsConstantRate() const
    {
        return m_table.onlyMcs.has_value();
    }

    /// How many packets of a payload fit a TB PPDU.
    uint32_t CountPackets(uint32_t bytes, int mcs, double airtime) const;
    /// Returns the least linear signal-to-noise ratio for packets of a payload at an MCS. It is
    /// thread-safe.
    double GetThreshold(int mcs, uint32_t bytes) const;

    std::vector<TwtRate> GetRates(uint32_t bytes, double airtime) const override;
    std::vector<TwtRate> GetRatesUpTo(int maxMcs, uint32_t bytes, double airtime) const override;
    double GetAirtime(uint32_t bytes, int mcs, uint32_t packets) const override;

    /// The rate for buffer reports: the fastest MCS within 3 dB of the most robust.
    TwtRate GetReportRate() const;
    /// How long a station transmits to send a QoS Null frame for each of its TIDs.
    double GetReportAirtime(int mcs, uint32_t tids) const;

    /// The bytes that a payload takes in an A-MPDU, with its headers, delimiter and padding.
    static uint32_t GetSubframeBytes(uint32_t bytes);
    /// How long a TB PPDU with a PSDU of so many bytes lasts.
    double GetPsduAirtime(double bytes, int mcs) const;
    /// The bytes of the longest PSDU that fits a TB PPDU of `airtime` seconds; negative if none
    /// does.
    double GetPsduRoom(int mcs, double airtime) const;

  private:
    std::vector<TwtRate> ListRates(int maxMcs, uint32_t bytes, double airtime) const;
    double GetAmpduAirtime(uint32_t mpduBytes, int mcs, uint32_t mpdus) const;

    TwtMcsTable m_table;
    Ptr<const TwtRuLayouts> m_ruLayouts;
};

/// @}

} // namespace ns3

#endif /* TWT_MCS_LINK_MODEL_H */
