// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SCENARIO_H
#define TWT_SCENARIO_H

#include "twt-stock-tuning.h"

#include "ns3/twt-grouping.h"
#include "ns3/twt-power-save-mode.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-radio.h"
#include "ns3/twt-results.h"
#include "ns3/twt-rician-channel.h"
#include "ns3/twt-tgax-loss-model.h"

namespace ns3
{

/// @addtogroup twt-scenario
/// @{

/// How the stations get the channel.
enum class TwtAccess
{
    TWT,
    EDCA,     ///< stock ns-3
    EDCA_RTS, ///< the same, with RTS before each PPDU
    OFDMA     ///< the same as EDCA, and triggers from ns-3's RrMultiUserScheduler
};

/// A host on a wire behind the AP.
struct TwtServer
{
    Time delay{MilliSeconds(10)}; ///< of the wire, each way
    double rate{1e9};             ///< its bits a second
};

/// What sets an AP apart from others.
struct TwtApSettings
{
    std::string name{};      ///< for results and messages
    TwtPoint position{0, 0}; ///< on the floor; those of its stations count from it
    uint8_t channel{0};      ///< the number of its primary 20 MHz; 0 for the band's lowest
    /// The BSS colour, 1 to 63, or 0 for none. By default a TwtMultiBssScenario gives each its own.
    std::optional<uint8_t> color{};
    std::string ssid{}; ///< if empty, "twt", and in a TwtMultiBssScenario "twt-1" and so on
    TwtCoordination coordination{TwtCoordination::STAGGER}; ///< with other APs, if there are any
};

/// The channel of one link of multi-link devices.
struct TwtLinkSettings
{
    WifiPhyBand band;   ///< which no other link may have
    uint16_t width{20}; ///< in MHz
    uint8_t channel{0}; ///< the number of its primary 20 MHz; 0 for the band's lowest
};

/// One BSS to simulate, in either engine. The defaults are the paper's, but for the stations.
struct TwtScenario
{
    /// The firstStream of a BSS that is alone.
    static constexpr int64_t FIRST_STREAM = 0;

    TwtScenario();

    Time duration{Seconds(10)};        ///< measured time
    Time block{MilliSeconds(1)};       ///< between decisions
    TwtRadio radio;                    ///< the packet engine sets its PHYs to match
    bool shannon{false};               ///< the slotted engine's rates are Shannon's, not the MCSs'
    Ptr<const TwtChannelModel> fading; ///< null for a loss
    double loss{65};                   ///< in dB; with positions, that at one metre
    std::vector<TwtGroup> groups;      ///< offsets count from the start of the measurement
    ObjectFactory grouping{"ns3::TwtGreedyGrouping"}; ///< makes a TwtGrouping
    ObjectFactory allocator{"ns3::TwtDppAllocator"};  ///< makes a TwtAllocator
    std::vector<TwtStationProfile> stations;          ///< each needs traffic

    TwtAccess access{TwtAccess::TWT}; ///< the others need the packet engine
    /// If not empty, each station's x and y in metres from the AP, for a log-distance loss.
    std::vector<std::pair<double, double>> positions;
    double exponent{3};          ///< of that loss
    Time coherence;              ///< of Rayleigh fading; 0 for none
    bool measuredChannel{false}; ///< in the packet engine, the AP knows only what it measured
    bool autoGroups{false};      ///< the planner chooses the groups
    ObjectFactory planner{"ns3::TwtSchedulePlanner"}; ///< for that
    bool earlyEnd{true};                              ///< members sleep once they are done
    uint16_t listenInterval{1};                       ///< stations wake for one beacon in so many

    bool polled{false}; ///< slotted runs and predictions have the air's polls; see TwtProblem

    TwtFadingSpec fadingSpec{}; ///< makes those fades Rician, or correlated
    bool powerSave{false};      ///< stock stations use legacy power save
    bool dropBursts{false};     ///< they drop bursts that can no longer be on time
    std::string rateManager{};  ///< the TypeId of theirs; if empty, each has its best constant MCS

    Time txopLimit{}; ///< that the AP announces under stock access for all but AC_VO; 0 for ns-3's
                      ///< own

    TwtProtection protection{}; ///< of restricted periods
    double restrictedSupport{
        0}; ///< the share of the stations without TWT that end their TXOPs before those
    double quietSupport{0};   ///< the share of them that keep quiet intervals
    bool declareOnAir{false}; ///< in the packet engine, the AP learns the flows from SCS Requests

    TwtStockSettings stock{}; ///< of the stock stations, also beside TWT
    TwtPowerSaveMode powerSaveMode{TwtPowerSaveMode::POLL}; ///< if powerSave is set
    Time beaconInterval{MicroSeconds(102400)};              ///< in whole TUs
    /// Beacons from one DTIM to the next. A station whose listen interval is 1 wakes for DTIMs
    /// only.
    uint8_t dtimPeriod{1};
    /// If set, all flows end there and not at the AP, and their delays and deadlines include the
    /// wire.
    std::optional<TwtServer> server{};
    /// The schedule will be changed during the run, so any station may come to send by EDCA.
    bool controlled{false};
    /// In the packet engine, the AP is told nothing of the flows, and a station knows only its
    /// latency.
    bool declareNothing{false};
    /// The plan may give stations individual agreements, under which they contend. TwtNetwork sets
    /// this.
    bool plansAgreements{false};

    TwtApSettings ap{}; ///< its place, channel and names
    /// If set, it takes the place of the log-distance loss. It needs the stations' positions.
    std::optional<TwtTgaxLoss> tgaxLoss{};
    /// The planner's stream. The channel has the next, and each station one of those after.
    int64_t firstStream{FIRST_STREAM};
    /// The links that every device has beside the radio's own, which has the ID 0. They need
    /// 802.11be, a fixed channel and the packet engine.
    std::vector<TwtLinkSettings> moreLinks{};

    /// Adds stations that repeat the paper's mix: three video, three CBR-1 and two CBR-2.
    void AddMixedLoad(uint32_t count, double averagePower = 0.05);

    /// The radio with the gain of its antennas, one for each stream, taken off its noise.
    TwtRadio GetRadioWithAntennas() const;
    /// The same with a station's own streams, power and width.
    TwtRadio GetRadio(uint32_t station) const;
    /// A station wakes for one beacon in so many.
    uint16_t GetListenInterval(uint32_t station) const;
    /// Whether a station sends data by EDCA: it is a stock one, or has an agreement without
    /// triggers.
    bool Contends(uint32_t station) const;
    /// Whether any station is to join a group.
    bool HasMembers() const;
    /// Whether a station is a stock one: all are under stock access.
    bool IsStock(uint32_t station) const;

    /// The number from 1 by which results and messages name a station.
    uint32_t GetNumber(uint32_t station) const;

    /// Whether the channel changes with time.
    bool Fades() const;

    /// What limits the meaning of the results, in either engine.
    std::vector<std::string> ListNotes() const;
    /// The notes on a run that had no TwtSchedulerManager to audit it: one of the slotted engine
    /// or, with an empty plan, one under stock access.
    std::vector<std::string> Audit(const std::vector<TwtStationStats>& stats,
                                   const TwtPlan& plan) const;

    /// The scenario as the slotted model sees it.
    TwtProblem MakeProblem() const;
    /// The draws of the measured run, which are the same in both engines.
    TwtDraws MakeDraws() const;
    /// Plans the groups for the slotted engine.
    TwtPlan Plan() const;
    /// Throws TwtConfigError for traffic that the slotted engine can only guess at, as plans do.
    void CheckSlotted() const;
    /// Runs the slotted engine under the schedules of the agent that has started this process.
    TwtResults RunSlottedEpisode(const TwtObservers& observers = {}) const;
    /// Runs a plan in the slotted engine, which leaves out stations without TWT.
    TwtResults RunSlotted(const TwtPlan& plan, const TwtObservers& observers = {}) const;
};

/// @}

} // namespace ns3

#endif /* TWT_SCENARIO_H */
