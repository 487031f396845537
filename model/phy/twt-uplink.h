// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UPLINK_H
#define TWT_UPLINK_H

#include "twt-radio.h"

#include "ns3/twt-channel-model.h"

namespace ns3
{

class MobilityModel;
class PropagationLossModel;

/// How to ask a station for a power.
struct TwtPowerRequest
{
    int targetRssi; ///< for the UL Target RSSI subfield, in dBm
    double power;   ///< the watts that it yields: those wanted, unless the subfield's range ends
};

/**
 * The true channel from the stations to their AP: the spectrum channel's propagation loss and,
 * if there is a fading model, its gains in place of that loss for TB PPDUs. The AP reads it,
 * which is the paper's ideal channel knowledge.
 */
class TwtUplink : public SimpleRefCount<TwtUplink>
{
  public:
    /// The fading may be null. Throws TwtConfigError if a node has no position.
    TwtUplink(Ptr<WifiPhy> ap,
              const std::vector<Ptr<WifiPhy>>& stations,
              const TwtRadio& radio,
              Ptr<const TwtChannelModel> fading,
              const TwtRandom& random);
    ~TwtUplink();

    /// Sets the fading block. It lasts until the next call, so a whole exchange sees one block.
    void SetBlock(int64_t block);
    /// Fills in a station's SNR per watt on each RU, in the current block.
    void GetGains(uint32_t station, double* gains) const;
    /// The channel to plan with: the fading, or else the present losses.
    Ptr<const TwtChannelModel> GetModel() const;

    /// Notes the RU of a station's next TB PPDU, which newer ns-3 does not keep in the PPDU.
    void SetRu(uint32_t station, uint32_t ru);
    /// What fading multiplies a TB PPDU's power by; 1 if it is not from a station to this AP.
    double GetFade(const MobilityModel* from, const MobilityModel* to) const;

    /// Notes the RSSI, in dBm, of a non-HT frame that a station sent at full power.
    void Calibrate(uint32_t station, double rssi);
    /**
     * The target that makes a station transmit at a power.
     *
     * @param station its index
     * @param power one of its power steps, in watts
     * @param apPower the trigger's transmit power in dBm, which it states rounded
     */
    TwtPowerRequest Request(uint32_t station, double power, double apPower) const;

  private:
    struct End
    {
        Ptr<MobilityModel> position;
        double txGain; ///< dB
        double rxGain; ///< dB
        uint32_t ru;
    };

    static End MakeEnd(Ptr<WifiPhy> phy);
    double GetGainDb(const End& from, const End& to) const;
    double GetFlatGain(uint32_t station) const;

    End m_ap;
    std::vector<End> m_stations;
    std::map<const MobilityModel*, uint32_t> m_stationAt;
    Ptr<PropagationLossModel> m_loss;
    Ptr<const TwtChannelModel> m_fading;
    TwtRandom m_random;
    TwtRuLayout m_layout;
    double m_ruNoise;
    double m_maxPower;   ///< dBm
    double m_leakage{0}; ///< dB of a non-HT PPDU that fall outside the channel
    int64_t m_block{0};
};

} // namespace ns3

#endif /* TWT_UPLINK_H */
