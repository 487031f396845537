// SPDX-License-Identifier: GPL-2.0-only

#include "twt-channel-knowledge.h"

#include "ns3/simulator.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

TwtChannelKnowledge::TwtChannelKnowledge(Ptr<const TwtUplinkChannel> uplink,
                                         Ptr<const TwtLinkModel> link,
                                         const TwtRadio& radio,
                                         double apPower,
                                         double dataPower,
                                         bool measured)
    : m_uplink(uplink),
      m_link(link),
      m_ruNoise(radio.GetRuNoise()),
      m_apPower(apPower),
      m_dataPower(DbmToW(dataPower)),
      m_alwaysMeasured(measured || uplink->HasSpectrumLoss())
{
}

void
TwtChannelKnowledge::SetRadio(uint32_t station, const TwtRadio& radio)
{
    m_stations.resize(std::max<std::size_t>(m_stations.size(), station + 1));
    m_stations[station] = {radio.maxPower,
                           radio.maxDensity,
                           radio.maxPower / DbToRatio(radio.CountPowerSteps() - 1),
                           radio.GetMaxPower(20e6),
                           radio.width * 1e6};
}

void
TwtChannelKnowledge::Calibrate(uint32_t station, double rssi, bool undeclared)
{
    const double loss = WToDbm(m_stations[station].managementPower) - rssi;
    if (const bool random = m_uplink->IsRandom(station); m_alwaysMeasured || random || undeclared)
    {
        m_measured.insert_or_assign(
            station,
            Measured{{m_link->GetLayout().count, DbToRatio(-loss) / m_ruNoise}, loss, random});
    }
    // Stations see that much more loss than there is, which could tip their rounding of it.
    else if (const double leakage = loss - m_uplink->GetUplinkLoss(station);
             leakage >= 0 && leakage < 0.2)
    {
        m_leakage = leakage;
    }
}

std::optional<double>
TwtChannelKnowledge::Measure(uint32_t station, double rssi)
{
    const auto found = m_measured.find(station);
    if (found == m_measured.end())
    {
        return std::nullopt;
    }
    Measured& known = found->second;
    const auto& sent = m_uplink->GetLastTransmission(station);
    const TwtRuLayouts& ruLayouts = *m_link->GetRuLayouts();
    const TwtRuLayouts::Ru& ru = ruLayouts.GetRus()[sent.ru];

    known.estimate.Measure(Simulator::Now().GetSeconds(),
                           ruLayouts.GetBand(ru.firstUnit),
                           ruLayouts.GetBand(ru.firstUnit + ru.units - 1),
                           DbmToW(rssi) / sent.power / m_ruNoise);

    // At either end of the station's range, its power only bounds the loss that it sees.
    double loss = std::floor(WToDbm(sent.power) + 1e-6) - known.target;
    loss = sent.power > 0.99 * std::min(m_stations[station].maxPower,
                                        m_stations[station].maxDensity *
                                            ruLayouts.GetSizes()[ru.size].bandwidth)
               ? std::max(loss, known.loss)
               : loss;
    loss = sent.power < 1.01 * m_stations[station].minPower ? std::min(loss, known.loss) : loss;
    known.loss += (loss - known.loss) / 2;
    return sent.power;
}

void
TwtChannelKnowledge::NotifyGrantResult(uint32_t station, bool succeeded)
{
    if (const auto found = m_measured.find(station); found != m_measured.end())
    {
        found->second.estimate.NotifyGrantResult(succeeded);
    }
}

void
TwtChannelKnowledge::GetGains(uint32_t station, double floor, double* gains) const
{
    if (const auto found = m_measured.find(station); found != m_measured.end())
    {
        found->second.estimate.GetGains(Simulator::Now().GetSeconds(), floor, gains);
    }
    else
    {
        m_uplink->GetGains(station, gains);
    }
}

int
TwtChannelKnowledge::GetOvershoot(uint32_t station, double power) const
{
    // One frame in a thousand arrives this many dB above the mean under Rayleigh fading.
    constexpr int luckiest = 9;
    const auto found = m_measured.find(station);
    return found != m_measured.end() && found->second.random &&
                   power > 0.99 * m_stations[station].maxPower
               ? luckiest
               : 0;
}

TwtPowerRequest
TwtChannelKnowledge::Request(uint32_t station, double power)
{
    // The station adds its own rounded estimate of the loss (IEEE 802.11ax-2021, 27.3.15.2).
    const auto found = m_measured.find(station);
    const double loss =
        found != m_measured.end()
            ? found->second.loss
            : std::round(m_apPower) - m_apPower + m_uplink->GetDownlinkLoss(station) + m_leakage;
    const int wanted = static_cast<int>(std::floor(WToDbm(power) + 1e-6) - std::round(loss));
    const int target = std::clamp(wanted, -110, -20);
    const int asked = std::min(target + GetOvershoot(station, power), -20);
    if (found != m_measured.end())
    {
        found->second.target = asked;
    }
    return {asked, power * DbToRatio(target - wanted)};
}

int
TwtChannelKnowledge::RequestBlockAck(uint32_t station, double power, uint32_t ru) const
{
    const TwtRuLayouts& layouts = *m_link->GetRuLayouts();
    std::vector<double> gains(m_link->GetLayout().count);
    GetGains(station, 0, gains.data());
    const double bandwidth = layouts.GetSizes()[layouts.GetRus()[ru].size].bandwidth;
    const double noise =
        m_ruNoise * bandwidth /
        layouts.GetSizes()[layouts.GetRus()[layouts.Find(m_link->GetLayout().tones, 0)].size]
            .bandwidth;
    // The margin on a measured gain is in the power already, and must not lower the target.
    const auto found = m_measured.find(station);
    const double margin = found != m_measured.end() ? found->second.estimate.GetMargin() : 1;
    // The station reckons its loss from its RU's part of the AP's power, fading included.
    const double rssi = power * margin * layouts.GetGain(ru, gains.data()) * noise * bandwidth /
                        m_stations[station].bandwidth;
    return static_cast<int>(
        std::clamp(std::round(WToDbm(rssi)) + GetOvershoot(station, power), -110.0, -20.0));
}

double
TwtChannelKnowledge::GetDownlinkPower(uint32_t station) const
{
    return m_dataPower * m_uplink->GetDownlinkRatio(station);
}

std::optional<double>
TwtChannelKnowledge::GetMeasuredGain(uint32_t station) const
{
    const auto found = m_measured.find(station);
    if (found == m_measured.end())
    {
        return std::nullopt;
    }
    std::vector<double> gains(m_link->GetLayout().count);
    found->second.estimate.GetGains(HUGE_VAL, 0, gains.data()); // when no sample is recent
    return gains.front();
}

} // namespace ns3
