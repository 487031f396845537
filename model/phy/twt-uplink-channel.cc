// SPDX-License-Identifier: GPL-2.0-only

#include "twt-uplink-channel.h"

#include "../compat/twt-compat.h"
#include "twt-ru-fading.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

TwtUplinkChannel::TwtUplinkChannel(Ptr<WifiPhy> ap,
                                   const TwtRadio& radio,
                                   Ptr<const TwtLinkModel> link,
                                   TwtFading fading)
    : m_ap(MakeEnd(ap)),
      m_loss(StaticCast<SpectrumChannel>(ap->GetChannel())->GetPropagationLossModel()),
      m_link(link),
      m_fading(std::move(fading)),
      m_ruNoise(radio.GetRuNoise())
{
}

TwtUplinkChannel::~TwtUplinkChannel() = default;

TwtUplinkChannel::End
TwtUplinkChannel::MakeEnd(Ptr<WifiPhy> phy)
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
    return {position, phy->GetTxGain(), phy->GetRxGain(), {}};
}

void
TwtUplinkChannel::AddStation(Ptr<WifiPhy> phy)
{
    End& station = m_stations.emplace_back(MakeEnd(phy));
    m_stationAt[PeekPointer(station.position)] = m_stations.size() - 1;
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [this,
             &station](const WifiConstPsduMap& psdus, const WifiTxVector& vector, double watts) {
                NotifyTxBegin(station, *psdus.begin()->second, vector, watts);
            }));
}

void
TwtUplinkChannel::Install(Ptr<WifiPhy> ap)
{
    if (m_fading.model || m_fading.rayleigh > 0)
    {
        StaticCast<SpectrumChannel>(ap->GetChannel())
            ->AddSpectrumPropagationLossModel(
                CreateObject<TwtRuFading>(Ptr<const TwtUplinkChannel>(this)));
    }
}

void
TwtUplinkChannel::NotifyTxBegin(End& station,
                                const WifiPsdu& psdu,
                                const WifiTxVector& vector,
                                double watts) const
{
    station.last = {watts / DbToRatio(station.txGain),
                    0,
                    psdu.GetHeader(0).HasData() ? GetCurrentBlock() : -1};
    if (vector.IsUlMu())
    {
        const auto [tones, index] = twtcompat::GetRu(vector);
        station.last.ru = m_link->GetRuLayouts()->Find(tones, index);
        station.last.block = m_block < 0 ? GetCurrentBlock() : m_block;
    }
}

const TwtUplinkChannel::Transmission&
TwtUplinkChannel::GetLastTransmission(uint32_t station) const
{
    return m_stations[station].last;
}

int64_t
TwtUplinkChannel::GetCurrentBlock() const
{
    return Simulator::Now() < m_fading.origin
               ? -1
               : Div(Simulator::Now() - m_fading.origin, m_fading.block);
}

void
TwtUplinkChannel::HoldBlock()
{
    m_block = GetCurrentBlock();
}

double
TwtUplinkChannel::GetLoss(const End& from, const End& to) const
{
    return -(from.txGain + to.rxGain +
             twtcompat::GetPropagationGain(m_loss, from.position, to.position));
}

double
TwtUplinkChannel::GetDownlinkLoss(uint32_t station) const
{
    return GetLoss(m_ap, m_stations[station]);
}

double
TwtUplinkChannel::GetUplinkLoss(uint32_t station) const
{
    return GetLoss(m_stations[station], m_ap);
}

bool
TwtUplinkChannel::IsInRange(Ptr<WifiPhy> ap, Ptr<WifiPhy> other) const
{
    return other->GetChannel() == ap->GetChannel() &&
           2 * std::abs(other->GetFrequency() - ap->GetFrequency()) <
               other->GetChannelWidth() + ap->GetChannelWidth() &&
           other->GetTxPowerEnd() - GetLoss(MakeEnd(other), m_ap) >= ap->GetRxSensitivity();
}

bool
TwtUplinkChannel::IsRandom(uint32_t station) const
{
    const double first = GetUplinkLoss(station);
    return first != GetUplinkLoss(station);
}

double
TwtUplinkChannel::GetFlatGain(uint32_t station) const
{
    return DbToRatio(-GetUplinkLoss(station)) / m_ruNoise;
}

void
TwtUplinkChannel::GetGains(uint32_t station, double* gains) const
{
    GetGains(station, m_block, gains);
}

void
TwtUplinkChannel::GetGains(uint32_t station, int64_t block, double* gains) const
{
    const uint32_t count = m_link->GetLayout().count;
    if (m_fading.model && block >= 0) // nothing fades before the origin
    {
        m_fading.model->GetGains(m_fading.random, station, block, count, gains);
    }
    else
    {
        std::fill_n(gains, count, GetFlatGain(station));
    }
    if (m_fading.rayleigh > 0 && block >= 0)
    {
        TwtRayleighChannel::Fade(m_fading.random, station, block / m_fading.rayleigh, count, gains);
    }
}

Ptr<const TwtChannelModel>
TwtUplinkChannel::GetModel() const
{
    constexpr int draws = 32; // of a loss that may be random
    std::vector<double> gains(m_stations.size());
    for (uint32_t station = 0; station < gains.size() && !m_fading.model; ++station)
    {
        const int count = IsRandom(station) ? draws : 1;
        for (int i = 0; i < count; ++i)
        {
            gains[station] += GetFlatGain(station) / count;
        }
    }
    const auto mean = m_fading.model ? m_fading.model
                                     : Ptr<const TwtChannelModel>(Create<TwtFixedChannel>(gains));
    return m_fading.rayleigh > 0
               ? Ptr<const TwtChannelModel>(Create<TwtRayleighChannel>(mean, m_fading.rayleigh))
               : mean;
}

double
TwtUplinkChannel::GetFade(const MobilityModel* from, const MobilityModel* to) const
{
    const auto found = m_stationAt.find(from);
    if (to != PeekPointer(m_ap.position) || found == m_stationAt.end() ||
        m_stations[found->second].last.block < 0)
    {
        return 1;
    }
    const uint32_t station = found->second;
    const Transmission& sent = m_stations[station].last;
    const std::vector<double> flat(m_link->GetLayout().count,
                                   m_fading.model ? GetFlatGain(station) : 1);
    std::vector<double> gains = flat;
    if (m_fading.model)
    {
        GetGains(station, sent.block, gains.data());
    }
    else
    {
        TwtRayleighChannel::Fade(m_fading.random,
                                 station,
                                 sent.block / m_fading.rayleigh,
                                 gains.size(),
                                 gains.data());
    }
    return m_link->GetRuLayouts()->GetGain(sent.ru, gains.data()) /
           m_link->GetRuLayouts()->GetGain(sent.ru, flat.data());
}

} // namespace ns3
