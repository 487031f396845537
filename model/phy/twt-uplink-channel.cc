// SPDX-License-Identifier: GPL-2.0-only

#include "twt-uplink-channel.h"

#include "../compat/twt-compat.h"
#include "../compat/twt-multi-link.h"
#include "twt-ru-fading.h"

#include "ns3/frame-exchange-manager.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/twt-error.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

Ptr<PropagationLossModel>
TwtUplinkChannel::GetLossModel(Ptr<WifiPhy> phy)
{
    const Ptr<Channel> channel = phy->GetChannel();
    if (const auto spectrum = DynamicCast<SpectrumChannel>(channel))
    {
        return spectrum->GetPropagationLossModel();
    }
    PointerValue model;
    channel->GetAttribute("PropagationLossModel", model);
    return model.Get<PropagationLossModel>();
}

TwtUplinkChannel::TwtUplinkChannel(Ptr<WifiPhy> ap,
                                   const TwtRadio& radio,
                                   Ptr<const TwtLinkModel> link,
                                   TwtFading fading)
    : m_ap(MakeEnd(ap)),
      m_loss(GetLossModel(ap)),
      m_losslessInOnePlace(twtcompat::SkipsLossInOnePlace(ap)),
      m_band((ap->GetFrequency() - radio.width / 2.0) * 1e6,
             (ap->GetFrequency() + radio.width / 2.0) * 1e6),
      m_link(link),
      m_fading(std::move(fading)),
      m_ruNoise(radio.GetRuNoise())
{
    if (const auto channel = DynamicCast<SpectrumChannel>(ap->GetChannel()))
    {
        m_spectrumLoss = TwtRuFading::FindOther(*channel);
        m_beamformed = bool(channel->GetPhasedArraySpectrumPropagationLossModel());
    }
    else if (Fades())
    {
        TwtRefuse("a Yans channel cannot fade by RU; use a MultiModelSpectrumChannel, or give it a "
                  "random propagation loss");
    }
    CheckPosition(ap);
}

bool
TwtUplinkChannel::Fades() const
{
    return m_fading.model || m_fading.rayleigh > 0 || m_fading.rician;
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

    return {position, phy->GetTxGain(), phy->GetRxGain(), {}, twtcompat::GetNoiseDensity(phy), {}};
}

void
TwtUplinkChannel::CheckPosition(Ptr<WifiPhy> phy) const
{
    const bool yans = !DynamicCast<SpectrumChannel>(phy->GetChannel());
    if (!HasPosition(phy) && (yans || Fades()))
    {
        TwtRefuse("node ",
                  phy->GetDevice()->GetNode()->GetId(),
                  " has no position, which ",
                  yans ? "a Yans channel needs" : "fading needs",
                  "; install a mobility model");
    }
}

bool
TwtUplinkChannel::HasPosition(Ptr<WifiPhy> phy)
{
    return bool(MakeEnd(phy).position);
}

void
TwtUplinkChannel::AddStation(Ptr<WifiPhy> phy)
{
    CheckPosition(phy);
    End& station = m_stations.emplace_back(MakeEnd(phy));
    m_stationAt[PeekPointer(station.position)] = m_stations.size() - 1;
    m_stationWith[phy->GetDevice()
                      ->GetMac()
                      ->GetFrameExchangeManager(twtcompat::GetLinkId(phy))
                      ->GetAddress()] = m_stations.size() - 1;
    // The PHY keeps this object alive, since an AP whose set-up is refused lets go of it.
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [self = Ptr(this),
             &station](const WifiConstPsduMap& psdus, const WifiTxVector& vector, double watts) {
                self->NotifyTxBegin(station, *psdus.begin()->second, vector, watts);
            }));
}

void
TwtUplinkChannel::SkipStation()
{
    m_stations.push_back(m_ap);
}

void
TwtUplinkChannel::Install(Ptr<WifiPhy> ap)
{
    if (Fades())
    {
        TwtRuFading::Install(this, *StaticCast<SpectrumChannel>(ap->GetChannel()));
        ap->TraceConnectWithoutContext("PhyTxPsduBegin",
                                       Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                                           [this](const WifiConstPsduMap& psdus,
                                                  const WifiTxVector& vector,
                                                  double /* watts */) {
                                               ++m_ppdus;
                                               for (const auto& [aid, psdu] : psdus)
                                               {
                                                   NotifyDownlink(aid, *psdu, vector);
                                               }
                                           }));
    }
}

void
TwtUplinkChannel::NotifyDownlink(uint16_t aid, const WifiPsdu& psdu, const WifiTxVector& vector)
{
    if (const auto found = m_stationWith.find(psdu.GetAddr1());
        found != m_stationWith.end() && psdu.GetHeader(0).HasData())
    {
        End& station = m_stations[found->second];
        station.received = {0, FindRu(vector, aid), GetBlock(vector)};
        station.receivedPpdu = m_ppdus;
    }
}

int64_t
TwtUplinkChannel::GetBlock(const WifiTxVector& vector) const
{
    return vector.IsMu() && m_block >= 0 ? m_block : GetCurrentBlock();
}

uint32_t
TwtUplinkChannel::FindRu(const WifiTxVector& vector, uint16_t aid) const
{
    if (!vector.IsMu())
    {
        // A narrower PPDU is taken to lie at the channel's lower edge.
        const auto& sizes = m_link->GetRuLayouts()->GetSizes();
        const auto size = std::find_if(sizes.begin(), sizes.end() - 1, [&vector](const auto& each) {
            return each.bandwidth >= vector.GetChannelWidth() * 1e6;
        });
        return size->rus.front();
    }
    const auto [tones, index] = twtcompat::GetRu(vector, aid);
    return m_link->GetRuLayouts()->Find(tones, index);
}

void
TwtUplinkChannel::NotifyTxBegin(End& station,
                                const WifiPsdu& psdu,
                                const WifiTxVector& vector,
                                double watts) const
{
    const uint16_t aid = vector.IsUlMu() ? vector.GetHeMuUserInfoMap().begin()->first : 0;
    station.last = {watts / DbToRatio(station.txGain),
                    FindRu(vector, aid),
                    vector.IsUlMu() || psdu.GetHeader(0).HasData() ? GetBlock(vector) : -1};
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
    const bool skipped = !m_loss || !from.position || !to.position ||
                         (m_losslessInOnePlace && from.position->GetDistanceFrom(to.position) == 0);
    return -(from.txGain + to.rxGain +
             (skipped ? 0 : m_loss->CalcRxPower(0, from.position, to.position)));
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

double
TwtUplinkChannel::GetDownlinkRatio(uint32_t station) const
{
    const End& end = m_stations[station];
    const double db = IsRandom(station) ? m_ap.txGain + end.rxGain - end.txGain - m_ap.rxGain
                                        : GetUplinkLoss(station) - GetDownlinkLoss(station);
    return DbToRatio(db) * m_ap.noise / end.noise;
}

bool
TwtUplinkChannel::HasSpectrumLoss() const
{
    return m_spectrumLoss || m_beamformed;
}

double
TwtUplinkChannel::GetSpectrumGain(uint32_t station) const
{
    if (!m_spectrumLoss || !m_stations[station].position || !m_ap.position)
    {
        return 1;
    }
    const auto [low, high] = m_band;
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd =
        Create<SpectrumValue>(Create<SpectrumModel>(Bands{{low, (low + high) / 2, high}}));
    *signal->psd = 1;
    return Sum(*m_spectrumLoss->CalcRxPowerSpectralDensity(signal,
                                                           m_stations[station].position,
                                                           m_ap.position));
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
TwtUplinkChannel::Hears(Ptr<WifiPhy> phy, Ptr<WifiPhy> other)
{
    return TwtUplinkChannel(phy, TwtRadio(), nullptr, {nullptr, 0, TwtRandom(), Time(), Time()})
        .IsInRange(phy, other);
}

bool
TwtUplinkChannel::IsRandom(uint32_t station) const
{
    const double first = GetUplinkLoss(station);
    return first != GetUplinkLoss(station);
}

bool
TwtUplinkChannel::HidesFades(bool measured) const
{
    return (measured && Fades()) || (!m_stations.empty() && IsRandom(0));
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
    Fade(station, block, gains);
}

void
TwtUplinkChannel::Fade(uint32_t station, int64_t block, double* gains) const
{
    const uint32_t count = m_link->GetLayout().count;
    if (m_fading.rician && block >= 0)
    {
        m_fading.rician->Fade(m_fading.random, station, block, count, gains);
    }
    else if (m_fading.rayleigh > 0 && block >= 0)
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
        const int count = IsRandom(station) || m_spectrumLoss ? draws : 1;
        for (int i = 0; i < count; ++i)
        {
            gains[station] += GetFlatGain(station) * GetSpectrumGain(station) / count;
        }
    }
    const auto mean = m_fading.model ? m_fading.model
                                     : Ptr<const TwtChannelModel>(Create<TwtFixedChannel>(gains));
    if (m_fading.rician)
    {
        return m_fading.rician->WithMean(mean);
    }
    return m_fading.rayleigh > 0
               ? Ptr<const TwtChannelModel>(Create<TwtRayleighChannel>(mean, m_fading.rayleigh))
               : mean;
}

double
TwtUplinkChannel::GetFade(const MobilityModel* from, const MobilityModel* to) const
{
    const bool uplink = to == PeekPointer(m_ap.position);
    const auto found = m_stationAt.find(uplink ? from : to);
    if (found == m_stationAt.end() ||
        (!uplink &&
         (from != PeekPointer(m_ap.position) || m_stations[found->second].receivedPpdu != m_ppdus)))
    {
        return 1;
    }
    const End& station = m_stations[found->second];
    return GetFade(found->second, uplink ? station.last : station.received);
}

double
TwtUplinkChannel::GetFade(uint32_t station, const Transmission& sent) const
{
    if (sent.block < 0)
    {
        return 1;
    }
    const std::vector<double> flat(m_link->GetLayout().count,
                                   m_fading.model ? GetFlatGain(station) : 1);
    std::vector<double> gains = flat;
    if (m_fading.model)
    {
        GetGains(station, sent.block, gains.data());
    }
    else
    {
        Fade(station, sent.block, gains.data());
    }
    return m_link->GetRuLayouts()->GetGain(sent.ru, gains.data()) /
           m_link->GetRuLayouts()->GetGain(sent.ru, flat.data());
}

} // namespace ns3
