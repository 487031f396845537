// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CHANNEL_MODEL_H
#define TWT_CHANNEL_MODEL_H

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"
#include "ns3/twt-random.h"

#include <map>
#include <vector>

namespace ns3
{

class TwtLinkModel;

/// @addtogroup twt-link
/// @{

/// The base class of models of the channel's gains, block by block and the same in both directions.
/// A gain is the linear signal-to-noise ratio (SNR) that one watt gives on a resource unit (RU).
class TwtChannelModel : public SimpleRefCount<TwtChannelModel>
{
  public:
    virtual ~TwtChannelModel() = default;

    /// Fills gains[0 .. rus) for a station in a block; the same arguments give the same gains.
    virtual void GetGains(const TwtRandom& random,
                          uint32_t station,
                          int64_t block,
                          uint32_t rus,
                          double* gains) const = 0;
};

/// The channel of Roy et al. (arXiv:2302.11512): equally likely gains, drawn independently for each
/// station, resource unit and block.
class TwtDiscreteChannel : public TwtChannelModel
{
  public:
    /// SNR = power * gain / noise. The defaults give 40, 20 and 0 dB at one watt.
    explicit TwtDiscreteChannel(std::vector<double> gains = {10, 0.1, 0.001}, double noise = 0.001);

    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override;

  private:
    std::vector<double> m_gains;
};

/// No fading: each station has one gain.
class TwtFixedChannel : public TwtChannelModel
{
  public:
    /// Takes a gain for each station.
    explicit TwtFixedChannel(std::vector<double> gains);
    /**
     * Returns each station's mean gain in a channel, which is all that an AP that measures can plan
     * with.
     *
     * The gains are averaged in decibels and returned as linear values. The AP measures only what
     * it receives, so fades that no packet survives are left out.
     */
    static std::vector<double> FindMeans(const TwtChannelModel& channel,
                                         uint32_t stations,
                                         const TwtLinkModel& link);

    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override;

  private:
    std::vector<double> m_gains;
};

/// Rayleigh block fading: exponential powers, independent by station, resource unit and fade.
class TwtRayleighChannel : public TwtChannelModel
{
  public:
    /**
     * @param mean gives the mean gains
     * @param coherence how many blocks a fade lasts
     */
    TwtRayleighChannel(Ptr<const TwtChannelModel> mean, int64_t coherence);
    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override;

    /// Multiplies gains[0 .. rus) by a station's fading in the coherence time with the index
    /// `fade`.
    static void Fade(const TwtRandom& random,
                     uint32_t station,
                     int64_t fade,
                     uint32_t rus,
                     double* gains);

  private:
    Ptr<const TwtChannelModel> m_mean;
    int64_t m_coherence;
};

/// A channel of recorded gains. Each gain holds until the next one of its station and RU, and the
/// earliest also holds before its own block.
class TwtTraceChannel : public TwtChannelModel
{
  public:
    /// Records a gain, unless that station, RU and block has one: then returns false.
    bool Add(int64_t block, uint32_t station, uint32_t ru, double gain);
    /// Throws TwtConfigError unless every station has a gain on every RU.
    void CheckCovers(uint32_t stations, uint32_t rus) const;

    void GetGains(const TwtRandom& random,
                  uint32_t station,
                  int64_t block,
                  uint32_t rus,
                  double* gains) const override;

  private:
    /// By station and RU, then by block.
    std::map<std::pair<uint32_t, uint32_t>, std::map<int64_t, double>> m_gains;
};

/// @}

} // namespace ns3

#endif /* TWT_CHANNEL_MODEL_H */
