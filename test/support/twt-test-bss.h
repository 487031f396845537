// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_BSS_H
#define TWT_TEST_BSS_H

#include "ns3/application-container.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-monitor.h"
#include "ns3/wifi-standards.h"

#include <map>
#include <random>

namespace ns3
{

class SimpleChannel;
class SpectrumChannel;
class WifiNetDevice;
class WifiPhyHelper;
class YansWifiChannel;

/// A BSS built as a user's script would, with ns-3's default radios.
class TwtTestBss
{
  public:
    /// Ways to build it differently.
    struct Options
    {
        uint32_t stations{2};
        WifiStandard standard{WIFI_STANDARD_80211ax};
        bool yans{false};
        bool twtMac{true};
        bool positions{true};
        uint16_t width{20};
        Ptr<PropagationLossModel> loss{};     ///< in place of those that SetLoss() sets
        const TwtTestBss* neighbour{nullptr}; ///< the last that was made, whose channel it shares
        bool stockScheduler{false};           ///< the AP has an RrMultiUserScheduler
        const char* rateManager{"ns3::IdealWifiManager"};
        const char* dataMode{"HeMcs5"}; ///< of a ConstantRateWifiManager
        const char* errorModel{"ns3::TableBasedErrorRateModel"};
        bool bridged{false};   ///< the AP joins its stations and the wired hosts in one subnet
        double power{16.0206}; ///< of all radios, in dBm
        uint8_t streams{1};
        uint8_t channel{0}; ///< its number; 0 for the first of the width
        const char* spectrumChannel{"ns3::MultiModelSpectrumChannel"};
        uint8_t dtimPeriod{1};
        /// Changes the PHY of the station with a number, before it is made.
        std::function<void(WifiPhyHelper& phy, uint32_t station)> setPhy{};
        /// The links of 802.11be devices, in the 5, 6 and 2.4 GHz bands, each on a channel of its
        /// own.
        uint8_t links{1};
        /// The links that the station with a number has, in the order of its PHYs; by default all.
        std::map<uint32_t, std::vector<uint8_t>> stationLinks{};
    };

    explicit TwtTestBss(const Options& options);
    ~TwtTestBss();

    /// Puts the helper back to its defaults, as a user finds it, but for printing no notes.
    void ResetHelper();
    /// Sets the loss between a station and the AP, in dB; it starts at 60.
    void SetLoss(uint32_t station, double loss) const;
    /// The same between any two nodes, a neighbour's included.
    void SetLoss(Ptr<Node> one, Ptr<Node> other, double loss) const;
    /// Makes a device miss a share of the frames that it would have received.
    static void SetErrorRate(Ptr<NetDevice> device, double rate, int64_t stream);
    /// Does so for all devices, from a time on.
    void SetErrorRates(double rate, Time start) const;
    /// Adds a station without TWT, by default with a stock MAC; its address is the last.
    Ptr<Node> AddStranger(WifiStandard standard, bool twtMac = false);
    /// Adds a host on a wire, to which the AP bridges or else routes for all stations so far; its
    /// address is the last.
    Ptr<Node> AddWiredHost();
    /// A station's manager.
    Ptr<TwtStationManager> GetManager(uint32_t station) const;
    /// A station's device.
    Ptr<WifiNetDevice> GetStation(uint32_t station) const;
    /// Gives each station the traffic, from start on.
    ApplicationContainer AddTraffic(Ptr<TwtTraffic> traffic, Time start);
    /// Runs, and returns the stations' results since start.
    std::vector<TwtStationStats> Run(Time start, Time end);
    /// The same in two steps, around a neighbour's run.
    void Measure(Time start);
    std::vector<TwtStationStats> Finish();

    TwtHelper twt;       ///< with DPP, and one group: 4 ms in every 30
    NodeContainer nodes; ///< the AP, then the stations
    Ptr<NetDevice> ap;
    NetDeviceContainer stations;
    Ipv4InterfaceContainer addresses; ///< by node

  private:
    NetDeviceContainer Install(const NodeContainer& some,
                               const char* type,
                               WifiStandard standard,
                               bool twtMac) const;

    Options m_options;
    uint32_t m_number; ///< among the neighbours, from 0
    Ptr<MatrixPropagationLossModel> m_loss;
    std::vector<Ptr<SpectrumChannel>> m_channels; ///< by link
    Ptr<YansWifiChannel> m_yansChannel;
    Ipv4AddressHelper m_ip;
    Ptr<SimpleChannel> m_wire; ///< behind a bridge
    Ptr<Application> m_sink;
    std::unique_ptr<TwtMonitor> m_monitor;
};

/**
 * Adds, retimes or removes a group, restricted or not, or changes a station's memberships. The
 * groups repeat every 20.48 or 40.96 ms. Returns false if the AP refused.
 */
bool TwtChangeAtRandom(Ptr<TwtSchedulerManager> manager, std::mt19937& random);

} // namespace ns3

#endif /* TWT_TEST_BSS_H */
