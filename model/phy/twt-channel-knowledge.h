// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CHANNEL_KNOWLEDGE_H
#define TWT_CHANNEL_KNOWLEDGE_H

#include "twt-channel-estimate.h"
#include "twt-uplink-channel.h"

#include <optional>

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/// How to ask a station for a power.
struct TwtPowerRequest
{
    int targetRssi; ///< for the UL Target RSSI subfield, in dBm
    double power;   ///< the watts that it yields: those wanted, unless the subfield's range ends
};

/**
 * What the AP knows of the channel: the truth, as the paper assumes, or what it has measured. It
 * then also knows each frame's power, as the UPH Control subfield would tell it.
 */
class TwtChannelKnowledge
{
  public:
    /// The AP's powers, of triggers and of data, are in dBm. A loss that is random, or that depends
    /// on frequency, is always measured.
    TwtChannelKnowledge(Ptr<const TwtUplinkChannel> uplink,
                        Ptr<const TwtLinkModel> link,
                        const TwtRadio& radio,
                        double apPower,
                        double dataPower,
                        bool measured);

    /// Takes a station's range of power and its width from its radio, ahead of all else for it.
    void SetRadio(uint32_t station, const TwtRadio& radio);
    /**
     * Notes the RSSI, in dBm, of a non-HT frame that a station sent at full power. Call it before
     * any other method for that station. One that was not declared to the AP is always measured.
     */
    void Calibrate(uint32_t station, double rssi, bool undeclared);
    /// Notes the RSSI of a station's TB PPDU, and returns its power if that was not known.
    std::optional<double> Measure(uint32_t station, double rssi);
    /// Notes whether a grant's packets arrived.
    void NotifyGrantResult(uint32_t station, bool succeeded);

    /// Fills in a station's gains; for the floor, see TwtChannelEstimate::GetGains().
    void GetGains(uint32_t station, double floor, double* gains) const;
    /// The target that makes a station transmit at one of its power steps, in watts.
    TwtPowerRequest Request(uint32_t station, double power);
    /// The target for a BlockAck at a power, on the RU of the link model's layouts that its data
    /// had.
    int RequestBlockAck(uint32_t station, double power, uint32_t ru) const;
    /// See TwtGroupView::GetDownlinkPower().
    double GetDownlinkPower(uint32_t station) const;

    /// Whether a station's gains are measured ones.
    bool IsMeasured(uint32_t station) const
    {
        return m_measured.count(station) > 0;
    }

    /// The mean gain that has been measured, less the margin, if the station's gains are measured
    /// ones.
    std::optional<double> GetMeasuredGain(uint32_t station) const;

  private:
    /// Powers are in watts.
    struct Station
    {
        double maxPower;
        double maxDensity;
        double minPower;        ///< the lowest step
        double managementPower; ///< of its non-HT frames
        double bandwidth;       ///< of its PPDUs, in Hz
    };

    struct Measured
    {
        TwtChannelEstimate estimate;
        double loss;   ///< dB, as the station reckons it
        bool random;   ///< each frame has a loss of its own, triggers too
        int target{0}; ///< the last that was asked
    };

    /// The dB to add to a target for a station's full power. Without them, a trigger that happens
    /// to arrive well would make the station turn its power down.
    int GetOvershoot(uint32_t station, double power) const;

    Ptr<const TwtUplinkChannel> m_uplink;
    Ptr<const TwtLinkModel> m_link;
    double m_ruNoise;
    std::vector<Station> m_stations;
    double m_apPower;
    double m_dataPower; ///< watts

    bool m_alwaysMeasured;
    double m_leakage{0}; ///< dB of a non-HT PPDU that fall outside the channel
    std::map<uint32_t, Measured> m_measured;
};

/// @}

} // namespace ns3

#endif /* TWT_CHANNEL_KNOWLEDGE_H */
