// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-channel.h"

#include "../../model/compat/twt-compat.h"
#include "twt-network-links.h"

#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/twt-error.h"
#include "ns3/wifi-utils.h"

#include <unordered_map>

namespace ns3
{

namespace
{

/// Metres by which each BSS stands above the one before, so that no two nodes share a place; see
/// twtcompat::SkipsLossInOnePlace().
constexpr double HEIGHT_STEP = 1e-6;

/// Of a BSS's device: 0 is its AP, and its stations follow. One without a position is at its AP.
Vector
GetPlace(const TwtScenario& bss, std::size_t device)
{
    const auto [x, y] =
        device == 0 || bss.positions.empty() ? TwtPoint() : bss.positions[device - 1];
    return {bss.ap.position.first + x, bss.ap.position.second + y, 0};
}

/// The dB from a device of a BSS to one of the same or another BSS, without fading.
double
GetPathLoss(const TwtScenario& bss,
            std::size_t sender,
            const TwtScenario& other,
            std::size_t receiver)
{
    const Vector from = GetPlace(bss, sender);
    const Vector to = GetPlace(other, receiver);
    if (bss.tgaxLoss)
    {
        return bss.tgaxLoss->Get(from, to, TwtGetChannel(bss).GetFrequency());
    }
    const double far = 10 * bss.exponent * std::log10(std::max(CalculateDistance(from, to), 1.0));
    return !bss.positions.empty() ? bss.loss + far
           : &bss == &other
               ? bss.loss
               : std::max({bss.loss, other.loss, TwtGetReferenceLoss(bss.radio.band) + far});
}

/// The losses between nodes that stand still, each worked out once, since walls take long.
class NetworkLoss : public PropagationLossModel
{
  public:
    NetworkLoss(const std::vector<TwtScenario>& bsss, const std::vector<NodeContainer>& nodes)
        : m_bsss(bsss)
    {
        for (std::size_t bss = 0; bss < nodes.size(); ++bss)
        {
            for (uint32_t i = 0; i < nodes[bss].GetN(); ++i)
            {
                const std::size_t column = m_ends.size();
                m_ends[PeekPointer(nodes[bss].Get(i)->GetObject<MobilityModel>())] = {bss,
                                                                                      i,
                                                                                      column};
            }
        }
    }

  private:
    struct End
    {
        std::size_t bss;
        std::size_t device;
        std::size_t column;
        mutable std::vector<double> losses{}; ///< to each column; NaN until it is asked for
    };

    double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        const End& from = m_ends.at(PeekPointer(a));
        const End& to = m_ends.at(PeekPointer(b));
        from.losses.resize(m_ends.size(), NAN);
        double& loss = from.losses[to.column];
        if (std::isnan(loss))
        {
            loss = GetPathLoss(m_bsss[from.bss], from.device, m_bsss[to.bss], to.device);
        }
        return dbm - loss;
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    std::vector<TwtScenario> m_bsss;
    std::unordered_map<const MobilityModel*, End> m_ends;
};

/// Unlike a NetworkLoss, it also serves the nodes that a script adds to a lone BSS or moves.
Ptr<PropagationLossModel>
MakeLoneLoss(const TwtScenario& scenario)
{
    if (scenario.tgaxLoss)
    {
        const auto loss = CreateObjectWithAttributes<TwtTgaxPropagationLossModel>(
            "Frequency",
            DoubleValue(TwtGetChannel(scenario).GetFrequency()));
        loss->SetLoss(*scenario.tgaxLoss);
        return loss;
    }
    if (!scenario.fading && !scenario.positions.empty())
    {
        return CreateObjectWithAttributes<LogDistancePropagationLossModel>(
            "Exponent",
            DoubleValue(scenario.exponent),
            "ReferenceLoss",
            DoubleValue(scenario.loss));
    }
    // Fading acts on data only. All other frames arrive at -60 dBm or more, as the paper's do
    // intact.
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    double weakest = scenario.radio.maxPower;
    for (const TwtStationProfile& station : scenario.stations)
    {
        weakest = std::min(weakest, station.maxPower.value_or(weakest));
    }
    loss->SetDefaultLoss(scenario.fading ? WToDbm(weakest) + 60 : scenario.loss);
    return loss;
}

/// Whether some device of a BSS gets a signal of another's above its noise, and so defers to it.
bool
Receives(const TwtScenario& bss, const TwtScenario& other)
{
    const double noise = WToDbm(bss.radio.noiseDensity * 20e6);
    for (std::size_t sender = 0; sender <= other.positions.size(); ++sender)
    {
        const double dbm =
            WToDbm(sender == 0 ? other.radio.maxPower : other.GetRadio(sender - 1).maxPower);
        for (std::size_t receiver = 0; receiver <= bss.positions.size(); ++receiver)
        {
            if (dbm - GetPathLoss(other, sender, bss, receiver) >= noise + bss.radio.preambleSnr)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

double
TwtGetReferenceLoss(WifiPhyBand band)
{
    return band == WIFI_PHY_BAND_2_4GHZ ? 40.1 : band == WIFI_PHY_BAND_5GHZ ? 46.7 : 48;
}

TwtOperatingChannel
TwtGetChannel(const TwtScenario& scenario)
{
    return {scenario.radio.band, scenario.ap.channel, scenario.radio.width};
}

void
TwtCheckPositions(const TwtScenario& scenario)
{
    const std::size_t positions = scenario.positions.size();
    if (scenario.tgaxLoss && (scenario.fading || positions == 0))
    {
        TwtRefuse("the TGax path loss depends on where the stations are; give them positions, and "
                  "set the fading to null");
    }
    if (!scenario.fading && positions > 0 && positions != scenario.stations.size())
    {
        TwtRefuse("there are ",
                  positions,
                  " positions for ",
                  scenario.stations.size(),
                  " stations; give one for each, or none");
    }
}

std::vector<double>
TwtListGains(const TwtScenario& scenario, double noise)
{
    std::vector<double> gains(scenario.stations.size(), std::pow(10, -scenario.loss / 10) / noise);
    for (std::size_t i = 0; i < scenario.positions.size(); ++i)
    {
        const auto [x, y] = scenario.positions[i];
        gains[i] = scenario.tgaxLoss
                       ? DbToRatio(-GetPathLoss(scenario, 1 + i, scenario, 0)) / noise
                       : gains[i] / std::pow(std::max(std::hypot(x, y), 1.0), scenario.exponent);
    }
    return gains;
}

void
TwtListAp(const TwtScenario& scenario, TwtResults& results)
{
    const TwtApSettings& ap = scenario.ap;
    if (!ap.color && ap.name.empty() && !scenario.tgaxLoss)
    {
        return;
    }
    static constexpr const char* accesses[] = {"twt", "edca", "edca-rts", "ofdma"};
    const TwtOperatingChannel channel = TwtGetChannel(scenario);
    results.aps = {{ap.name,
                    ap.ssid.empty() ? "twt" : ap.ssid,
                    "",
                    ap.position,
                    channel.GetPrimary(),
                    channel.GetFrequency(),
                    scenario.radio.width,
                    ap.color.value_or(0),
                    accesses[static_cast<int>(scenario.access)],
                    std::nullopt,
                    static_cast<uint32_t>(results.groups.size()),
                    results.protection,
                    results.notes}};
    results.walls = scenario.tgaxLoss ? scenario.tgaxLoss->floor.GetWalls() : results.walls;
    for (TwtWall& wall : results.walls)
    {
        wall.loss = wall.loss.value_or(scenario.tgaxLoss->wallLoss);
    }
    for (std::size_t i = 0; i < results.stations.size() && !scenario.fading; ++i)
    {
        const Vector place = GetPlace(scenario, 1 + i);
        results.stations[i].position =
            scenario.positions.empty() ? std::nullopt : std::optional(TwtPoint{place.x, place.y});
        results.stations[i].pathLoss = GetPathLoss(scenario, 1 + i, scenario, 0);
    }
}

std::vector<std::size_t>
TwtListNeighbours(const std::vector<TwtScenario>& bsss, std::size_t own)
{
    std::vector<std::size_t> neighbours;
    const std::vector<TwtScenario> links = TwtListLinks(bsss[own]);
    const auto isHeard = [&links](const TwtScenario& other) {
        return std::any_of(links.begin(), links.end(), [&other](const TwtScenario& link) {
            return TwtGetChannel(other).Overlaps(TwtGetChannel(link)) && Receives(link, other);
        });
    };
    for (std::size_t i = 0; i < bsss.size(); ++i)
    {
        if (const auto others = TwtListLinks(bsss[i]);
            i != own && std::any_of(others.begin(), others.end(), isHeard))
        {
            neighbours.push_back(i);
        }
    }
    return neighbours;
}

NodeContainer
TwtMakeNodes(const TwtScenario& scenario, std::size_t index)
{
    NodeContainer nodes(1 + scenario.stations.size());
    MobilityHelper().Install(nodes);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        Vector place = GetPlace(scenario, i);
        if (i > 0 && scenario.positions.empty())
        {
            place = place + Vector(twtcompat::NOMINAL_DISTANCE, 1e-3 * (i - 1), 0);
        }
        place.z = HEIGHT_STEP * static_cast<double>(index);
        nodes.Get(i)->GetObject<MobilityModel>()->SetPosition(place);
    }
    return nodes;
}

TwtBandChannels
TwtMakeSpectrumChannels(const std::vector<TwtScenario>& bsss,
                        const std::vector<NodeContainer>& nodes)
{
    std::map<WifiPhyBand, std::vector<TwtScenario>> bands; // each BSS as it is there, if it is
    for (std::size_t i = 0; i < bsss.size(); ++i)
    {
        for (const TwtScenario& link : TwtListLinks(bsss[i]))
        {
            bands.try_emplace(link.radio.band, bsss).first->second[i] = link;
        }
    }
    TwtBandChannels channels;
    for (const auto& [band, links] : bands)
    {
        channels[band] = CreateObject<MultiModelSpectrumChannel>();
        channels[band]->AddPropagationLossModel(
            links.size() == 1 ? MakeLoneLoss(links.front())
                              : Ptr<PropagationLossModel>(CreateObject<NetworkLoss>(links, nodes)));
    }
    return channels;
}

void
TwtBlameAp(const std::vector<TwtScenario>& bsss,
           std::size_t index,
           const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const TwtConfigError& error)
    {
        TwtRefuse(bsss.size() > 1 ? TwtDescribeAp(index, bsss[index].ap.name) + ": " : "",
                  error.what());
    }
}

} // namespace ns3
