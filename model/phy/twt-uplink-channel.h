// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_UPLINK_CHANNEL_H
#define TWT_UPLINK_CHANNEL_H

#include "twt-radio.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-channel-model.h"
#include "ns3/twt-rician-channel.h"

#include <deque>
#include <map>

namespace ns3
{

class MobilityModel;
class PropagationLossModel;

class SpectrumPropagationLossModel;
class WifiPsdu;

/// @addtogroup twt-phy
/// @{

/// How data frames fade in both directions, beside the spectrum channel's propagation loss.
struct TwtFading
{
    Ptr<const TwtChannelModel> model;     ///< if not null, its gains take the place of that loss
    int64_t rayleigh{0};                  ///< if not 0, Rayleigh fades of so many blocks are added
    TwtRandom random;                     ///< the random draws of the model and of the fades
    Time origin;                          ///< when block 0 starts
    Time block;                           ///< length of a block
    Ptr<const TwtRicianChannel> rician{}; ///< if not null, added in place of the Rayleigh fades
};

/// The true channel from the stations to their AP, and back. It must outlive the run.
class TwtUplinkChannel : public SimpleRefCount<TwtUplinkChannel>
{
  public:
    /// What a station sent last.
    struct Transmission
    {
        double power{0};   ///< watts
        uint32_t ru{0};    ///< index of the resource unit (RU) in the link model's TwtRuLayouts
        int64_t block{-1}; ///< the block whose fading it meets; -1 for none
    };

    /// Throws TwtConfigError if the channel cannot have the fading, or as CheckPosition() does.
    TwtUplinkChannel(Ptr<WifiPhy> ap,
                     const TwtRadio& radio,
                     Ptr<const TwtLinkModel> link,
                     TwtFading fading);
    ~TwtUplinkChannel();

    /// The first propagation loss model of a PHY's channel; null if it has none.
    static Ptr<PropagationLossModel> GetLossModel(Ptr<WifiPhy> phy);
    /// Whether a PHY has a position. A spectrum channel applies no loss to one that has none.
    static bool HasPosition(Ptr<WifiPhy> phy);
    /// Throws TwtConfigError if a PHY has no position and the channel needs one.
    void CheckPosition(Ptr<WifiPhy> phy) const;
    /// Adds a station, with the next number. It throws as CheckPosition() does.
    void AddStation(Ptr<WifiPhy> phy);
    /// Takes up the next number for a station that is not on this link.
    void SkipStation();
    /// Makes the spectrum channel apply the fading, if there is any.
    void Install(Ptr<WifiPhy> ap);

    /// Holds the present block's fading for trigger-based PPDUs until the next call, so that it
    /// does not change within an exchange.
    void HoldBlock();
    /// Fills in a station's SNR per watt on each RU of the layout, in the block that is held.
    void GetGains(uint32_t station, double* gains) const;
    /// The channel to plan with: the fading, and the present losses.
    Ptr<const TwtChannelModel> GetModel() const;
    /// The loss in dB from the AP to a station.
    double GetDownlinkLoss(uint32_t station) const;
    /// The loss in dB from a station to the AP, without the fading.
    double GetUplinkLoss(uint32_t station) const;
    /// A station's SNR for a watt from the AP, over the AP's for a watt from the station.
    double GetDownlinkRatio(uint32_t station) const;
    /// Whether the AP, whose PHY is given, would receive another PHY on its own frequencies.
    bool IsInRange(Ptr<WifiPhy> ap, Ptr<WifiPhy> other) const;
    /// Whether `phy` would receive `other` on its own frequencies.
    static bool Hears(Ptr<WifiPhy> phy, Ptr<WifiPhy> other);
    /// Whether the propagation loss is drawn anew for each frame, so that nobody could know it.
    bool IsRandom(uint32_t station) const;
    /// Whether the spectrum channel has a loss model of its own by frequency or by beam.
    bool HasSpectrumLoss() const;

    /// Whether some station fades in a way that the AP cannot foresee. It foresees the fading of
    /// this class unless it knows only what it has measured.
    bool HidesFades(bool measured) const;
    const Transmission& GetLastTransmission(uint32_t station) const;
    /// What fading multiplies a signal's power by; 1 if it is not data between a station and this
    /// AP.
    double GetFade(const MobilityModel* from, const MobilityModel* to) const;

  private:
    /// Multiplies the gains of a station's RUs by the Rayleigh or Rician fades, if there are any.
    void Fade(uint32_t station, int64_t block, double* gains) const;

    struct End
    {
        Ptr<MobilityModel> position;
        double txGain; ///< dB
        double rxGain; ///< dB
        Transmission last;
        double noise;             ///< W/Hz
        Transmission received;    ///< the AP's last data for it
        int64_t receivedPpdu{-1}; ///< the number of that PPDU
    };

    static End MakeEnd(Ptr<WifiPhy> phy);
    /// Whether this class makes data fade.
    bool Fades() const;
    void NotifyTxBegin(End& station,
                       const WifiPsdu& psdu,
                       const WifiTxVector& vector,
                       double watts) const;
    /// Notes a PSDU of the AP's present PPDU.
    void NotifyDownlink(uint16_t aid, const WifiPsdu& psdu, const WifiTxVector& vector);
    /// The block whose fading a PPDU that begins now meets.
    int64_t GetBlock(const WifiTxVector& vector) const;
    uint32_t FindRu(const WifiTxVector& vector, uint16_t aid) const;
    double GetFade(uint32_t station, const Transmission& sent) const;
    /// What the spectrum channel's own model multiplies a station's power by, over the whole width.
    double GetSpectrumGain(uint32_t station) const;
    int64_t GetCurrentBlock() const;
    double GetLoss(const End& from, const End& to) const;
    double GetFlatGain(uint32_t station) const;
    void GetGains(uint32_t station, int64_t block, double* gains) const;

    End m_ap;
    std::deque<End> m_stations;
    std::map<const MobilityModel*, uint32_t> m_stationAt;
    std::map<Mac48Address, uint32_t> m_stationWith;
    Ptr<PropagationLossModel> m_loss;
    bool m_losslessInOnePlace; ///< the channel skips that model for nodes that share a position
    Ptr<SpectrumPropagationLossModel> m_spectrumLoss;
    bool m_beamformed{false};         ///< the channel has a loss model for phased arrays
    std::pair<double, double> m_band; ///< its edges, in Hz
    Ptr<const TwtLinkModel> m_link;
    TwtFading m_fading;
    double m_ruNoise;
    int64_t m_block{-1}; ///< the block that HoldBlock() has held
    int64_t m_ppdus{0};  ///< how many PPDUs the AP has sent
};

/// @}

} // namespace ns3

#endif /* TWT_UPLINK_CHANNEL_H */
