// SPDX-License-Identifier: GPL-2.0-only

#include "twt-link-setup.h"

#include "../../compat/twt-compat.h"
#include "../../compat/twt-multi-link.h"
#include "../common/twt-device-setup.h"
#include "twt-constant-rate.h"

#include "ns3/channel.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

TwtLinkSetup::TwtLinkSetup(const TwtSchedulerSettings& settings,
                           Ptr<WifiMac> mac,
                           uint8_t link,
                           const std::vector<Ptr<WifiMac>>& stations,
                           TwtProblem& problem)
    : m_settings(settings),
      m_mac(mac),
      m_phy(mac->GetWifiPhy(link))
{
    m_bss.link = link;
    SetParameters(MakeRadio(stations, problem));
    problem.link = m_bss.rateModel;
    m_bss.allocator = problem.allocator;
    m_bss.largestPacket = problem.FindLargestPacket();
    m_channel = Create<TwtUplinkChannel>(m_phy, m_bss.radio, m_bss.rateModel, MakeFading());
}

TwtRadio
TwtLinkSetup::MakeRadio(const std::vector<Ptr<WifiMac>>& stations, const TwtProblem& problem)
{
    TwtRadio radio;
    radio.ruTones = m_settings.ruTones;
    radio.minPower = DbmToW(m_settings.minPower);
    radio.powerLevels = m_settings.powerLevels;
    radio.controlRate = m_settings.controlRate;
    radio.maxErrorRate = m_settings.maxErrorRate;
    radio.streams = TwtCountStreams(m_phy);
    Ptr<WifiPhy> first; // of a station with TWT
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        if (const auto phy = TwtFindPhy(stations[i], m_phy); phy && problem.stations[i].twt)
        {
            radio.eht =
                first ? radio.eht : twtcompat::IsEht(m_mac) && twtcompat::IsEht(stations[i]);
            first = first ? first : phy;
            radio.streams = std::min(radio.streams, TwtCountStreams(phy));
        }
    }
    // Until it has a station, the AP assumes radios like its own, and HE PPDUs, which all can take.
    TwtReadStationPower(first ? first : m_phy, radio);
    TwtSetUpAp(m_phy, radio);
    if (m_settings.constantRate)
    {
        const TwtConstantRate constant(m_phy, stations, problem, radio);
        radio.mcs = constant.mcs;
        m_notes = constant.notes;
    }
    return radio;
}

void
TwtLinkSetup::SetParameters(const TwtRadio& radio)
{
    m_bss.radio = radio;
    m_bss.rateModel = radio.MakeLinkModel(m_settings.block);
    m_bss.origin = TwtGroup{Time(), MicroSeconds(TWT_WAKE_TIME_STEP_US), Time()}.GetNextStart(
        m_settings.startTime);
    m_bss.block = m_settings.block;
    m_bss.measuredChannel = m_settings.measuredChannel;
    m_bss.holdLimit = m_settings.holdLimit;
    m_bss.protection = m_settings.protection;
    m_bss.coordination = m_settings.coordination.value_or(TwtCoordination::NONE);
    m_bss.earlyEnd = m_settings.earlyEnd;
    m_bss.triggers = TwtCanTrigger(m_mac);
    m_bss.triggerEarly = m_settings.triggerEarly;
    const auto getPower = [this](double widthMhz) {
        return std::min(
            twtcompat::GetPowerDbm(
                m_phy,
                m_mac->GetWifiRemoteStationManager(m_bss.link)->GetDefaultTxPowerLevel()),
            WToDbm(twtcompat::GetMaxDensity(m_phy) * widthMhz * 1e6));
    };
    m_bss.apPower = getPower(twtcompat::NeedsHeTrigger(radio.width) ? radio.width : 20);
    m_bss.dataPower = getPower(radio.width);
    if (m_bss.apPower < -20 || m_bss.apPower > 40)
    {
        TwtRefuse("the AP transmits at ",
                  m_bss.apPower,
                  " dBm, which a Trigger frame cannot state; use -20 to 40 dBm");
    }
}

TwtFading
TwtLinkSetup::MakeFading() const
{
    const auto random = TwtRandom::FromStream(m_settings.stream < 0 ? -1 : m_settings.stream + 1);
    TwtFading fading{m_settings.fading,
                     TwtCountBlocks(m_settings.coherence, m_settings.block),
                     m_bss.link == 0 ? random : random.Fork(m_bss.link),
                     m_bss.origin,
                     m_settings.block,
                     TwtRicianChannel::Make(
                         {m_settings.kFactor, m_settings.doppler, m_settings.coherenceBandwidth},
                         m_settings.coherence,
                         m_settings.block,
                         m_bss.radio)};
    for (uint8_t other = 0; other < m_bss.link; ++other)
    {
        // A loss model is told only of the two nodes, and not of their link.
        if ((fading.model || fading.rayleigh > 0 || fading.rician) &&
            m_mac->GetWifiPhy(other)->GetChannel() == m_phy->GetChannel())
        {
            TwtRefuse("two links of the AP ",
                      m_mac->GetAddress(),
                      " are on one spectrum channel, where they cannot fade independently; give "
                      "each its own");
        }
    }
    return fading;
}

const TwtBssParameters&
TwtLinkSetup::GetParameters() const
{
    return m_bss;
}

const std::vector<std::string>&
TwtLinkSetup::GetNotes() const
{
    return m_notes;
}

TwtTidBitmaps
TwtLinkSetup::GetTids(Ptr<WifiMac> station) const
{
    return !TwtFindPhy(station, m_phy) ? TwtTidBitmaps{0, 0}
           : m_mac->GetNLinks() > 1    ? twtcompat::GetConfiguredTids(station, m_bss.link)
                                       : TwtTidBitmaps();
}

TwtRadio
TwtLinkSetup::FitRadio(const TwtAccessPoint& ap, Ptr<WifiMac> station) const
{
    TwtRadio radio = ap.GetParameters(m_bss.link).radio;
    const auto phy = TwtFindPhy(station, m_phy);
    if (!phy)
    {
        return radio;
    }
    radio.streams = std::min(radio.streams, TwtCountStreams(phy));
    if (const auto& known = ap.GetPeers().GetProblem().stations;
        std::none_of(known.begin(), known.end(), std::mem_fn(&TwtStationProfile::twt)))
    {
        TwtReadStationPower(phy, radio);
    }
    TwtCheckChannel(phy, m_phy, radio);
    return radio;
}

void
TwtLinkSetup::CheckPosition(Ptr<WifiMac> station) const
{
    if (const auto phy = TwtFindPhy(station, m_phy))
    {
        m_channel->CheckPosition(phy);
    }
}

TwtRadio
TwtLinkSetup::ReadRadio(const TwtAccessPoint& ap, Ptr<WifiMac> station, bool check) const
{
    const TwtRadio& typical = ap.GetParameters(m_bss.link).radio;
    const auto phy = TwtFindPhy(station, m_phy);
    if (phy && check)
    {
        TwtCheckChannel(phy, m_phy, typical);
    }
    return phy ? TwtReadStationRadio(phy, m_phy, typical) : typical;
}

void
TwtLinkSetup::AddStation(Ptr<WifiMac> station)
{
    const auto phy = TwtFindPhy(station, m_phy);
    phy ? m_channel->AddStation(phy) : m_channel->SkipStation();
}

Ptr<TwtUplinkChannel>
TwtLinkSetup::Start() const
{
    m_channel->Install(m_phy);
    return m_channel;
}

void
TwtLinkSetup::UpdateChannel(TwtAccessPoint& ap) const
{
    const TwtProblem& problem = ap.GetPeers().GetProblem(m_bss.link);
    TwtPeerTable::Channel known{m_channel->GetModel(), problem.apPower, problem.hidesFades};
    if (m_settings.measuredChannel)
    {
        // Until a station has been heard, its mean stands for what its association will show.
        std::vector<double> gains =
            TwtFixedChannel::FindMeans(*known.gains, problem.stations.size(), *problem.link);
        const TwtApLink* link = ap.FindLink(m_bss.link);
        for (uint32_t i = 0; i < gains.size() && link != nullptr; ++i)
        {
            gains[i] = link->GetChannelKnowledge().GetMeasuredGain(i).value_or(gains[i]);
        }
        known.gains = Create<TwtFixedChannel>(gains);
    }
    if (problem.apPower == 0 && !problem.stations.empty())
    {
        // Plans take the first station's downlink and fading to be typical of all.
        known.apPower = DbmToW(m_bss.dataPower) * m_channel->GetDownlinkRatio(0);
        known.hidesFades = m_channel->HidesFades(m_settings.measuredChannel);
    }
    ap.SetChannel(m_bss.link, known);
}

} // namespace ns3
