// SPDX-License-Identifier: GPL-2.0-only

#include "twt-uplink.h"

#include "../compat/twt-compat.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-channel.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

TwtUplink::TwtUplink(Ptr<WifiPhy> ap,
                     const std::vector<Ptr<WifiPhy>>& stations,
                     const TwtRadio& radio,
                     Ptr<const TwtChannelModel> fading,
                     const TwtRandom& random)
    : m_ap(MakeEnd(ap)),
      m_loss(StaticCast<SpectrumChannel>(ap->GetChannel())->GetPropagationLossModel()),
      m_fading(fading),
      m_random(random),
      m_layout(radio.GetLayout()),
      m_ruNoise(radio.GetRuNoise()),
      m_maxPower(WToDbm(radio.maxPower))
{
    for (const auto& phy : stations)
    {
        m_stations.push_back(MakeEnd(phy));
        m_stationAt[PeekPointer(m_stations.back().position)] = m_stations.size() - 1;
    }
}

TwtUplink::~TwtUplink() = default;

TwtUplink::End
TwtUplink::MakeEnd(Ptr<WifiPhy> phy)
{
    Ptr<MobilityModel> position = phy->GetMobility();
    if (!position)
    {
        position = phy->GetDevice()->GetNode()->GetObject<MobilityModel>();
    }
    if (!position)
    {
        TwtRefuse("node ",
                  phy->GetDevice()->GetNode()->GetId(),
                  " has no position, so the channel would have no loss; install a mobility model");
    }
    return {position, phy->GetTxGain(), phy->GetRxGain(), 0};
}

double
TwtUplink::GetGainDb(const End& from, const End& to) const
{
    return from.txGain + to.rxGain +
           twtcompat::GetPropagationGain(m_loss, from.position, to.position);
}

double
TwtUplink::GetFlatGain(uint32_t station) const
{
    return DbToRatio(GetGainDb(m_stations[station], m_ap)) / m_ruNoise;
}

void
TwtUplink::SetBlock(int64_t block)
{
    m_block = block;
}

void
TwtUplink::GetGains(uint32_t station, double* gains) const
{
    if (m_fading)
    {
        m_fading->GetGains(m_random, station, m_block, m_layout.count, gains);
    }
    else
    {
        std::fill_n(gains, m_layout.count, GetFlatGain(station));
    }
}

Ptr<const TwtChannelModel>
TwtUplink::GetModel() const
{
    if (m_fading)
    {
        return m_fading;
    }
    std::vector<double> gains;
    for (uint32_t station = 0; station < m_stations.size(); ++station)
    {
        gains.push_back(GetFlatGain(station));
    }
    return Create<TwtFixedChannel>(gains);
}

void
TwtUplink::SetRu(uint32_t station, uint32_t ru)
{
    m_stations[station].ru = ru;
}

double
TwtUplink::GetFade(const MobilityModel* from, const MobilityModel* to) const
{
    const auto station = m_stationAt.find(from);
    if (to != PeekPointer(m_ap.position) || station == m_stationAt.end())
    {
        return 1;
    }
    std::vector<double> gains(m_layout.count);
    GetGains(station->second, gains.data());
    return gains[m_stations[station->second].ru] / GetFlatGain(station->second);
}

void
TwtUplink::Calibrate(uint32_t station, double rssi)
{
    // Stations see that much more loss than there is, which could tip their rounding of it.
    const double leakage = m_maxPower + GetGainDb(m_stations[station], m_ap) - rssi;
    if (leakage >= 0 && leakage < 0.2)
    {
        m_leakage = leakage;
    }
}

TwtPowerRequest
TwtUplink::Request(uint32_t station, double power, double apPower) const
{
    // The station adds its own rounded estimate of the loss (IEEE 802.11ax-2021, 27.3.15.2).
    const double rssi = apPower + GetGainDb(m_ap, m_stations[station]) - m_leakage;
    const int loss = static_cast<int>(std::lround(std::round(apPower) - rssi));
    const int wanted = static_cast<int>(std::floor(WToDbm(power) + 1e-6)) - loss;
    const int target = std::clamp(wanted, -110, -20);
    return {target, power * DbToRatio(target - wanted)};
}

} // namespace ns3
