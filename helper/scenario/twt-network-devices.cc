// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-devices.h"

#include "../../model/compat/radio/twt-signal-filter.h"
#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-power-save-bits.h"
#include "../../model/compat/twt-stock-power-save.h"
#include "twt-stock-access.h"
#include "twt-stock-ofdma.h"

#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/twt-error.h"
#include "ns3/twt-mac-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

/// Stations that all asked to associate at once would collide again and again.
constexpr int64_t STAGGER_MS = 10;
constexpr uint32_t MANY = 65;

Ptr<PropagationLossModel>
MakeLoss(const TwtScenario& scenario)
{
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

SpectrumWifiPhyHelper
MakePhyHelper(const TwtScenario& scenario)
{
    const TwtRadio& radio = scenario.radio;

    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(MakeLoss(scenario));

    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);

    phy.Set("RxNoiseFigure",
            DoubleValue(7 + RatioToDb(radio.noiseDensity / TwtRadio().noiseDensity)));
    phy.Set("RxSensitivity", DoubleValue(radio.minRssi));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(radio.minRssi),
                                  "Threshold",
                                  DoubleValue(radio.preambleSnr));
    return phy;
}

/// Sets the helper for the next device's width, antennas and power.
void
SetRadio(SpectrumWifiPhyHelper& phy, const TwtRadio& radio)
{
    const char* band = radio.band == WIFI_PHY_BAND_2_4GHZ ? "BAND_2_4GHZ"
                       : radio.band == WIFI_PHY_BAND_5GHZ ? "BAND_5GHZ"
                                                          : "BAND_6GHZ";
    phy.Set("ChannelSettings", StringValue(TwtJoin("{0, ", radio.width, ", ", band, ", 0}")));
    for (const char* name :
         {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
    {
        phy.Set(name, UintegerValue(radio.streams));
    }
    phy.Set("TxPowerStart", DoubleValue(WToDbm(radio.maxPower)));
    phy.Set("TxPowerEnd", DoubleValue(WToDbm(radio.maxPower)));
}

/// Throws TwtConfigError if ns-3 cannot run the scenario's widths.
void
CheckWidths(const TwtScenario& scenario)
{
    if (scenario.access != TwtAccess::TWT &&
        twtcompat::StockApAborts(scenario.radio.band, scenario.radio.width))
    {
        TwtRefuse("ns-3's stock AP aborts on a 40 MHz channel at 2.4 GHz; for stock access, use 20 "
                  "MHz or another band");
    }
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        const uint16_t width = scenario.GetRadio(i).width;
        const std::string objection = TwtUsesStockOfdma(scenario)
                                          ? "ns-3's own scheduler does not heed a station's width"
                                          : twtcompat::FindObjectionToWidth(width);
        if (width != scenario.radio.width && !objection.empty())
        {
            TwtRefuse("station ",
                      i + 1,
                      " has a width of ",
                      width,
                      " MHz and its AP one of ",
                      scenario.radio.width,
                      " MHz, but ",
                      objection,
                      "; give both the same width");
        }
    }
}

/// Sets the helper for the AP, or else for a station.
void
SetMacType(WifiMacHelper& mac, const TwtScenario& scenario, std::optional<uint32_t> station)
{
    if (!station)
    {
        mac.SetType("ns3::ApWifiMac",
                    "Ssid",
                    SsidValue(Ssid("twt")),
                    "BeaconInterval",
                    TimeValue(scenario.beaconInterval));
        return;
    }
    const Time scan = Max(MilliSeconds(120), scenario.beaconInterval + MilliSeconds(STAGGER_MS));
    mac.SetType("ns3::StaWifiMac",
                "Ssid",
                SsidValue(Ssid("twt")),
                "WaitBeaconTimeout",
                TimeValue(scan + MilliSeconds(STAGGER_MS * *station)),
                "AssocRequestTimeout",
                TimeValue(MilliSeconds(100)));
}

NodeContainer
MakeNodes(const TwtScenario& scenario)
{
    NodeContainer nodes(1 + scenario.stations.size());
    MobilityHelper().Install(nodes);
    for (uint32_t i = 0; i < scenario.stations.size(); ++i)
    {
        const auto [x, y] = scenario.positions.empty()
                                ? std::pair(twtcompat::NOMINAL_DISTANCE, 1e-3 * i)
                                : scenario.positions[i];
        nodes.Get(1 + i)->GetObject<MobilityModel>()->SetPosition({x, y, 0});
    }
    return nodes;
}

} // namespace

Time
TwtGetSettlingTime(const TwtScenario& scenario)
{
    constexpr int64_t step = 1024;     // ten of the usual beacon intervals, in milliseconds
    constexpr int64_t perStation = 16; // the stagger, and room for the dialogs
    static_assert(perStation > STAGGER_MS);
    // Scanning, associating, and asking for an agreement, with a second try, each wait for a
    // beacon.
    const int64_t beacons = std::max<int64_t>(752, 7 * scenario.beaconInterval.GetMilliSeconds());
    const auto stations = static_cast<int64_t>(scenario.stations.size());
    return MilliSeconds(
        step * (1 + (stations * perStation + beacons) / step + (scenario.declareOnAir ? 1 : 0)));
}

NetDeviceContainer
TwtMakeDevices(const TwtScenario& scenario, TwtStockRates* rates)
{
    const bool twt = scenario.access == TwtAccess::TWT;
    CheckWidths(scenario);
    const NodeContainer nodes = MakeNodes(scenario);
    SpectrumWifiPhyHelper phy = MakePhyHelper(scenario);
    const bool standIn = TwtUsesOwnPowerSave(scenario);
    const bool heeding = twt && (scenario.restrictedSupport > 0 || scenario.quietSupport > 0);
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        WifiHelper wifi;
        wifi.SetStandard(scenario.radio.eht ? WIFI_STANDARD_80211be : WIFI_STANDARD_80211ax);
        wifi.DisableFlowControl(); // the station's buffer is its only queue
        TwtMacHelper twtMac;
        WifiMacHelper stockMac;
        WifiMacHelper& mac =
            (i == 0 ? twt : !scenario.IsStock(i - 1)) || standIn || heeding ? twtMac : stockMac;
        const auto station = i == 0 ? std::nullopt : std::optional(i - 1);
        twtMac.SetDtimPeriod(scenario.dtimPeriod);
        SetMacType(mac, scenario, station);
        SetRadio(phy, station ? scenario.GetRadio(*station) : scenario.radio);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("HeMcs0"),
                                     "ControlMode",
                                     StringValue("HeMcs0"));
        if (rates != nullptr && (!station || scenario.Contends(*station)))
        {
            TwtConfigureStock(scenario,
                              station,
                              station ? rates->GetMcs(*station) : rates->GetLowestMcs(),
                              wifi,
                              mac);
        }
        const auto device = StaticCast<WifiNetDevice>(wifi.Install(phy, mac, nodes.Get(i)).Get(0));
        if (const auto mcs = scenario.radio.mcs; mcs && twt)
        {
            // The TWT AP takes its one MCS from here.
            device->GetRemoteStationManager()->SetAttribute(
                "DataMode",
                StringValue(TwtJoin(scenario.radio.eht ? "EhtMcs" : "HeMcs", *mcs)));
        }
        devices.Add(device);
    }
    twtcompat::SetDtimPeriod(StaticCast<WifiNetDevice>(devices.Get(0))->GetMac(),
                             scenario.dtimPeriod);
    if (rates != nullptr)
    {
        rates->Install(devices);
    }
    // In a large BSS, a station would hear all others join while it waits for its turn to scan.
    for (uint32_t i = MANY; i < devices.GetN(); ++i)
    {
        const auto phy = StaticCast<WifiNetDevice>(devices.Get(i))->GetPhy();
        phy->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
        TwtSignalFilter::Register(phy)->until = MilliSeconds(STAGGER_MS * (i - 1));
    }
    if (scenario.radio.errorModel)
    {
        StaticCast<WifiNetDevice>(devices.Get(0))
            ->GetPhy()
            ->SetErrorRateModel(scenario.radio.errorModel);
    }
    WifiHelper().AssignStreams(devices, TwtScenario::FIRST_STREAM + 1 + nodes.GetN());
    return devices;
}

} // namespace ns3
