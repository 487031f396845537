// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-rates.h"

#include "../../model/compat/twt-multi-link.h"
#include "../../model/compat/twt-peer-rate-manager.h"
#include "../../model/phy/twt-rate-models.h"
#include "twt-planned-agreements.h"
#include "twt-stock-ofdma.h"

#include "ns3/eht-phy.h"
#include "ns3/simulator.h"
#include "ns3/twt-ru-layouts.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

/// Samples of a fading channel: enough to tell the MCSs apart, and spread over many fades.
constexpr int64_t SAMPLES = 500;
constexpr int64_t SAMPLE_SPACING = 7; ///< blocks
/// The packets of the A-MPDU by which MCSs are compared.
constexpr uint32_t TYPICAL_PACKETS = 16;
/// Under fading every dB carries a little more, so a lower power need keep only this share.
constexpr double KEPT_SHARE = 0.99;
/// To save energy, a station gives up at most so many dB of what its fastest MCS needs, which is
/// about two MCSs, and keeps to this MCS at least. Any weaker, and others may fail to sense its
/// PPDUs.
constexpr int MOST_SAVED_DB = 3;
constexpr int LOWEST_SAVING_MCS = 7;

uint32_t
GetLongestPacket(const TwtStationProfile& station)
{
    uint32_t bytes = 0;
    for (const auto& flow : station.GetFlows())
    {
        bytes = std::max(bytes, flow->GetPacketSize());
    }
    return bytes;
}

} // namespace

Ptr<TwtStockRates>
TwtStockRates::Make(const TwtScenario& scenario, Time start)
{
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        if (scenario.Contends(i))
        {
            return Ptr<TwtStockRates>(new TwtStockRates(scenario, start), false);
        }
    }
    return nullptr;
}

TwtStockRates::TwtStockRates(const TwtScenario& scenario, Time start)
    : m_scenario(scenario),
      m_problem(scenario.MakeProblem()),
      m_fades(scenario.MakeDraws().channel),
      m_start(start)
{
    TwtRateModels models(scenario.block);
    const std::vector<double> spare = TwtFindSpareAirtime(scenario);
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        m_stations.push_back(Choose(i, models.Get(scenario.GetRadio(i)), spare[i] < 1));
        if (spare[i] > 1 && scenario.stations[i].JoinsGroup() && !scenario.Fades())
        {
            SaveEnergy(i, spare[i]);
        }
        if (scenario.plansAgreements && scenario.stations[i].JoinsGroup() &&
            !scenario.radio.powerLevels.empty())
        {
            KeepToPowerLevels(i);
        }
    }
}

double
TwtStockRates::GetGain(const TwtRandom& random,
                       uint32_t station,
                       const TwtLinkModel& rates,
                       int64_t block) const
{
    std::vector<double> bands(rates.GetLayout().count);
    m_problem.channel->GetGains(random, station, block, bands.size(), bands.data());
    return rates.GetRuLayouts()->GetGain(0, bands.data());
}

double
TwtStockRates::ChooseMcs(Link& link, const std::vector<double>& gains) const
{
    const TwtMcsLinkModel& rates = link.rates->GetRuLayouts()->GetRateModel(0);
    double most = 0;
    link.mcs = m_scenario.radio.mcs.value_or(0);
    for (int mcs = link.mcs; mcs <= std::min(link.maxMcs, rates.GetMcsCount() - 1); ++mcs)
    {
        const double least = rates.GetThreshold(mcs, link.bytes) / link.power;
        const auto clear = std::count_if(gains.begin(), gains.end(), [least](double gain) {
            return gain >= least;
        });
        if (const double carried =
                static_cast<double>(clear) / rates.GetAirtime(link.bytes, mcs, TYPICAL_PACKETS);
            carried > most)
        {
            most = carried;
            link.mcs = mcs;
        }
    }
    return most;
}

std::vector<double>
TwtStockRates::SampleGains(uint32_t station, const TwtLinkModel& rates) const
{
    std::vector<double> gains;
    for (int64_t i = 0; i < (m_scenario.Fades() ? SAMPLES : 1); ++i)
    {
        gains.push_back(GetGain(TwtRandom(), station, rates, i * SAMPLE_SPACING));
    }
    return gains;
}

TwtStockRates::Station
TwtStockRates::Choose(uint32_t station, Ptr<const TwtMcsLinkModel> rates, bool overloaded) const
{
    const std::vector<double> gains = SampleGains(station, *rates);
    TwtStockSettings stock = m_scenario.IsStock(station) ? m_scenario.stock : TwtStockSettings();
    if (m_scenario.plansAgreements && m_scenario.stations[station].JoinsGroup() &&
        !m_scenario.Fades())
    {
        // The least that its MCS needs, as a trigger would give it. At that, up to 1% of the frames
        // are sent again, for which an overloaded channel has no time.
        stock.powerMargin = overloaded ? 1 : 0;
    }
    const TwtRadio radio = m_scenario.GetRadio(station);
    const TwtDeviceProfile device = m_scenario.stations[station].GetDevice();
    const uint32_t bytes =
        stock.amsdu ? AMSDU_BYTES : GetLongestPacket(m_scenario.stations[station]);
    const double most = std::min(stock.txPower.value_or(radio.maxPower), radio.maxPower);
    Station chosen{most,
                   {most / device.GetPowerMargin(), bytes, device.maxMcs, rates},
                   {m_problem.GetDownlinkPower(station), bytes, device.maxMcs, rates}};
    ChooseMcs(chosen.downlink, gains);
    const double carried = ChooseMcs(chosen.uplink, gains);
    if (!stock.powerMargin || carried == 0)
    {
        return chosen;
    }
    const double step = DbToRatio(1); // as a trigger has them
    while (chosen.power / step >= radio.minPower * (1 - 1e-9))
    {
        Link lower = chosen.uplink;
        lower.power /= step * DbToRatio(*stock.powerMargin);
        if (ChooseMcs(lower, gains) < KEPT_SHARE * carried)
        {
            break;
        }
        chosen.power /= step;
        chosen.uplink.power /= step;
    }
    return chosen;
}

void
TwtStockRates::SaveEnergy(uint32_t station, double slowdown)
{
    Station& best = m_stations[station];
    const TwtDeviceProfile device = m_scenario.stations[station].GetDevice();
    const std::vector<double> gains = SampleGains(station, *best.uplink.rates);
    Station lower = best;
    const double fastest = ChooseMcs(lower.uplink, gains);
    double least = device.GetTxCurrent(best.power) / fastest;
    for (int db = 0; db < MOST_SAVED_DB && lower.power / DbToRatio(1) >= m_scenario.radio.minPower;
         ++db)
    {
        lower.power /= DbToRatio(1);
        lower.uplink.power /= DbToRatio(1);
        const double carried = ChooseMcs(lower.uplink, gains);
        if (carried * slowdown >= fastest && lower.uplink.mcs >= LOWEST_SAVING_MCS &&
            device.GetTxCurrent(lower.power) / carried < least)
        {
            least = device.GetTxCurrent(lower.power) / carried;
            best = lower;
        }
    }
}

void
TwtStockRates::KeepToPowerLevels(uint32_t station)
{
    Station& own = m_stations[station];
    const TwtPowerSet& powers = own.uplink.rates->GetPowers();
    const double level = std::min(powers.AtLeast(own.power * (1 - 1e-9)), powers.GetMaximum());
    own.uplink.power *= level / own.power;
    own.power = level;
    ChooseMcs(own.uplink, SampleGains(station, *own.uplink.rates));
}

int
TwtStockRates::GetMcs(uint32_t station) const
{
    return m_stations[station].uplink.mcs;
}

int
TwtStockRates::GetLowestMcs() const
{
    int lowest = TwtDeviceProfile::HIGHEST_MCS;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        lowest = m_scenario.Contends(i) ? std::min(lowest, GetMcs(i)) : lowest;
    }
    return lowest;
}

int
TwtStockRates::GetPresentMcs(uint32_t station, Link link) const
{
    if (const Time now = Simulator::Now(); m_scenario.stock.oracle && now >= m_start)
    {
        ChooseMcs(link,
                  {GetGain(m_fades, station, *link.rates, Div(now - m_start, m_scenario.block))});
    }
    return link.mcs;
}

int
TwtStockRates::GetApMcs(uint32_t station) const
{
    // The stock scheduler asks for one MCS, whichever way the data goes.
    const Station& links = m_stations[station];
    const bool triggered =
        TwtUsesStockOfdma(m_scenario) && m_scenario.stations[station].HasFlow(TwtDirection::UPLINK);
    return GetPresentMcs(station, triggered ? links.uplink : links.downlink);
}

void
TwtStockRates::Install(const NetDeviceContainer& devices, uint8_t link)
{
    const Ptr<const TwtStockRates> rates(this);
    const auto connect = [eht = m_scenario.radio.eht, link](Ptr<WifiNetDevice> device,
                                                            auto getMcs) {
        if (const auto manager =
                DynamicCast<TwtPeerRateManager>(device->GetRemoteStationManager(link)))
        {
            manager->SetMcsSource([eht, getMcs](Mac48Address receiver) {
                return eht ? EhtPhy::GetEhtMcs(getMcs(receiver))
                           : HePhy::GetHeMcs(getMcs(receiver));
            });
        }
    };
    std::map<Mac48Address, uint32_t> stationWith;
    for (uint32_t i = 0; i < m_stations.size(); ++i)
    {
        const auto device = StaticCast<WifiNetDevice>(devices.Get(1 + i));
        for (const Mac48Address& address : twtcompat::ListAddresses(device->GetMac()))
        {
            stationWith[address] = i;
        }
        if (m_scenario.Contends(i))
        {
            device->GetPhy(link)->SetTxPowerStart(WToDbm(m_stations[i].power));
            device->GetPhy(link)->SetTxPowerEnd(WToDbm(m_stations[i].power));
            connect(device, [rates, i](Mac48Address /* ap */) {
                return rates->GetPresentMcs(i, rates->m_stations[i].uplink);
            });
        }
    }
    connect(StaticCast<WifiNetDevice>(devices.Get(0)), [rates, stationWith](Mac48Address receiver) {
        const auto found = stationWith.find(receiver);
        return found == stationWith.end() ? 0 : rates->GetApMcs(found->second);
    });
}

} // namespace ns3
