// SPDX-License-Identifier: GPL-2.0-only

#include "twt-network-devices.h"

#include "../../model/compat/radio/twt-signal-filter.h"
#include "../../model/compat/twt-compat.h"
#include "../../model/compat/twt-multi-link.h"
#include "../../model/compat/twt-power-save-bits.h"
#include "../../model/compat/twt-stock-power-save.h"
#include "twt-multi-bss-scenario.h"
#include "twt-network-channel.h"
#include "twt-network-links.h"
#include "twt-stock-access.h"
#include "twt-stock-ofdma.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/mobility-model.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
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

SpectrumWifiPhyHelper
MakePhyHelper(const std::vector<TwtScenario>& links, const TwtBandChannels& channels)
{
    const TwtRadio& radio = links.front().radio;
    SpectrumWifiPhyHelper phy(links.size());
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        const WifiPhyBand band = links[i].radio.band;
        links.size() == 1 ? phy.SetChannel(channels.at(band))
                          : twtcompat::SetLinkChannel(phy, i, band, channels.at(band));
    }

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

/// Sets the helper for the next device's channel, antennas and power.
void
SetRadio(SpectrumWifiPhyHelper& phy,
         const std::vector<TwtScenario>& links,
         std::optional<uint32_t> station)
{
    const auto getRadio = [station](const TwtScenario& link) {
        return station ? link.GetRadio(*station) : link.radio;
    };
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        const TwtOperatingChannel channel(links[i].radio.band,
                                          TwtGetChannel(links[i]).GetPrimary(),
                                          getRadio(links[i]).width);
        phy.Set(i, "ChannelSettings", StringValue(channel.GetSettings()));
    }
    const TwtRadio radio = getRadio(links.front());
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
                                          ? "ns-3's own OFDMA scheduler ignores a station's width"
                                          : twtcompat::FindObjectionToWidth(width);
        if (width != scenario.radio.width && !objection.empty())
        {
            TwtRefuse("station ",
                      scenario.GetNumber(i),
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

/// Throws TwtConfigError if ns-3's scheduler would solicit TB PPDUs whose preambles differ.
void
CheckStreams(const TwtScenario& scenario)
{
    const auto isLong = [&scenario](uint32_t station) {
        return scenario.GetRadio(station).streams > 2;
    };
    for (uint32_t i = 1; TwtUsesStockOfdma(scenario) && i < scenario.stations.size(); ++i)
    {
        if (isLong(i) != isLong(0))
        {
            TwtRefuse("only one of the stations ",
                      scenario.GetNumber(0),
                      " and ",
                      scenario.GetNumber(i),
                      " has over two streams, and ns-3 loses their uplink frames if its own OFDMA "
                      "scheduler triggers them together; give both the same streams, or use edca");
        }
    }
}

/// Throws TwtConfigError if no beacon could carry the AP's SSID or colour.
void
CheckIdentity(const TwtApSettings& ap)
{
    constexpr std::size_t longestSsid = 32;
    if (ap.ssid.size() > longestSsid || ap.ssid.find('\0') != std::string::npos)
    {
        TwtRefuse("a beacon cannot carry the ssid; give up to ",
                  longestSsid,
                  " bytes, none of them 0");
    }
    if (ap.color > TwtMultiBssScenario::MAX_COLOR)
    {
        TwtRefuse("the BSS colour is ",
                  +*ap.color,
                  "; give 1 to ",
                  +TwtMultiBssScenario::MAX_COLOR,
                  ", or 0 for none");
    }
}

/// Sets the helper for the AP, or else for a station.
void
SetMacType(WifiMacHelper& mac, const TwtScenario& scenario, std::optional<uint32_t> station)
{
    const SsidValue ssid(Ssid(scenario.ap.ssid.empty() ? "twt" : scenario.ap.ssid));
    if (!station)
    {
        mac.SetType("ns3::ApWifiMac",
                    "Ssid",
                    ssid,
                    "BeaconInterval",
                    TimeValue(scenario.beaconInterval));
        return;
    }
    const Time scan = Max(MilliSeconds(120), scenario.beaconInterval + MilliSeconds(STAGGER_MS));
    mac.SetType("ns3::StaWifiMac",
                "Ssid",
                ssid,
                "WaitBeaconTimeout",
                TimeValue(scan + MilliSeconds(STAGGER_MS * (scenario.GetNumber(*station) - 1))),
                "AssocRequestTimeout",
                TimeValue(MilliSeconds(100)));
}

} // namespace

Time
TwtGetSettlingTime(const std::vector<TwtScenario>& bsss)
{
    constexpr int64_t step = 1024;     // ten of the usual beacon intervals, in milliseconds
    constexpr int64_t perStation = 16; // the stagger, and room for the dialogs
    static_assert(perStation > STAGGER_MS);
    constexpr int64_t coordinating = 10; // beacon intervals in which APs make way for each other
    int64_t interval = 0;
    int64_t stations = 0;
    bool declareOnAir = false;
    for (const TwtScenario& bss : bsss)
    {
        interval = std::max(interval, bss.beaconInterval.GetMilliSeconds());
        stations += static_cast<int64_t>(bss.stations.size());
        declareOnAir = declareOnAir || bss.declareOnAir;
    }
    // Scanning, associating, and asking for an agreement, with a second try, each wait for a
    // beacon.
    const int64_t beacons = std::max<int64_t>(752, 7 * interval);
    const int64_t more = bsss.size() > 1 ? (coordinating * interval + step - 1) / step : 0;
    return MilliSeconds(
        step * (1 + (stations * perStation + beacons) / step + (declareOnAir ? 1 : 0) + more));
}

NetDeviceContainer
TwtMakeDevices(const TwtScenario& scenario,
               const std::vector<Ptr<TwtStockRates>>& rates,
               const NodeContainer& nodes,
               const TwtBandChannels& channels)
{
    const bool twt = scenario.access == TwtAccess::TWT;
    const std::vector<TwtScenario> links = TwtListLinks(scenario);
    std::for_each(links.begin(), links.end(), &CheckWidths);
    CheckStreams(scenario);
    CheckIdentity(scenario.ap);
    SpectrumWifiPhyHelper phy = MakePhyHelper(links, channels);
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
        SetRadio(phy, links, station);
        wifi.ConfigHeOptions("BssColor", UintegerValue(scenario.ap.color.value_or(0)));
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("HeMcs0"),
                                     "ControlMode",
                                     StringValue("HeMcs0"));
        const bool contends = rates.front() && (!station || scenario.Contends(*station));
        const auto getMcs = [&](uint8_t link) {
            return station ? rates[link]->GetMcs(*station) : rates[link]->GetLowestMcs();
        };
        if (contends)
        {
            TwtConfigureStock(scenario, station, getMcs(0), wifi, mac);
        }
        const auto device = StaticCast<WifiNetDevice>(wifi.Install(phy, mac, nodes.Get(i)).Get(0));
        for (std::size_t link = 1; link < links.size() && contends; ++link)
        {
            device->GetRemoteStationManager(link)->SetAttributeFailSafe(
                "ControlMode",
                WifiModeValue(TwtGetControlMode(links[link].radio, getMcs(link))));
        }
        for (std::size_t link = 0; link < links.size() && scenario.radio.mcs && twt; ++link)
        {
            // The TWT AP takes its one MCS from here.
            device->GetRemoteStationManager(link)->SetAttribute(
                "DataMode",
                StringValue(TwtJoin(scenario.radio.eht ? "EhtMcs" : "HeMcs", *scenario.radio.mcs)));
        }
        devices.Add(device);
    }
    twtcompat::SetDtimPeriod(StaticCast<WifiNetDevice>(devices.Get(0))->GetMac(),
                             scenario.dtimPeriod);
    for (std::size_t link = 0; link < links.size() && rates.front(); ++link)
    {
        rates[link]->Install(devices, link);
    }
    // Among many, a station would hear all others join while it waits for its turn to scan.
    for (uint32_t i = 1; i < devices.GetN(); ++i)
    {
        const uint32_t number = scenario.GetNumber(i - 1);
        if (number < MANY)
        {
            continue;
        }
        for (const auto& radio : StaticCast<WifiNetDevice>(devices.Get(i))->GetPhys())
        {
            radio->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
            TwtSignalFilter::Register(radio)->until = MilliSeconds(STAGGER_MS * (number - 1));
        }
    }
    for (std::size_t link = 0; link < links.size() && scenario.radio.errorModel; ++link)
    {
        StaticCast<WifiNetDevice>(devices.Get(0))
            ->GetPhy(link)
            ->SetErrorRateModel(scenario.radio.errorModel);
    }
    WifiHelper().AssignStreams(devices, scenario.firstStream + 1 + nodes.GetN());
    return devices;
}

void
TwtSpreadBeacons(const NetDeviceContainer& aps, int64_t stream)
{
    // ns-3 draws each phase by itself, and two beacons that once collide would always do so.
    const auto draw = CreateObject<UniformRandomVariable>();
    draw->SetStream(stream);
    const double turn = draw->GetValue();
    for (uint32_t i = 0; i < aps.GetN(); ++i)
    {
        const Ptr<WifiMac> mac = StaticCast<WifiNetDevice>(aps.Get(i))->GetMac();
        const auto generate = [mac](bool enabled) {
            mac->SetAttribute("BeaconGeneration", BooleanValue(enabled));
        };
        TimeValue interval;
        mac->GetAttribute("BeaconInterval", interval);
        const double phase = std::fmod(turn + static_cast<double>(i) / aps.GetN(), 1);
        // By then a TWT AP has made sure that it is to send beacons.
        const Time pause = TimeStep(2);
        Simulator::Schedule(pause, [generate] { generate(false); });
        Simulator::Schedule(
            MicroSeconds(
                1 + std::llround(phase * static_cast<double>(interval.Get().GetMicroSeconds()))),
            [generate] { generate(true); });
    }
}

} // namespace ns3
