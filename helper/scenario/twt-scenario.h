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

/// How the stations access the channel. All but TWT are "stock" access: ns-3's Wi-Fi without TWT.
enum class TwtAccess
{
    TWT,
    EDCA,     ///< contention by enhanced distributed channel access (EDCA)
    EDCA_RTS, ///< EDCA, with a request to send (RTS) before each data transmission
    OFDMA     ///< EDCA, plus multi-user triggers from ns-3's RrMultiUserScheduler
};

/// A host on a wire behind the AP.
struct TwtServer
{
    Time delay{MilliSeconds(10)}; ///< one-way delay of the wire
    double rate{1e9};             ///< rate of the wire, in bits per second
};

/// The name, position and channel of an AP, and how it coordinates with other APs.
struct TwtApSettings
{
    std::string name{};      ///< for results and messages
    TwtPoint position{0, 0}; ///< in metres; its stations' positions are relative to it
    uint8_t channel{0};      ///< number of its primary 20 MHz channel; 0 for the band's lowest
    /// The BSS colour, 1 to 63, or 0 for none. By default a TwtMultiBssScenario gives each its own.
    std::optional<uint8_t> color{};
    std::string ssid{}; ///< if empty, "twt", and in a TwtMultiBssScenario "twt-1" and so on
    TwtCoordination coordination{TwtCoordination::STAGGER}; ///< with other APs, if there are any
};

/// The channel of one link of multi-link devices.
struct TwtLinkSettings
{
    WifiPhyBand band;   ///< each link needs a different band
    uint16_t width{20}; ///< channel width, in MHz
    uint8_t channel{0}; ///< number of its primary 20 MHz channel; 0 for the band's lowest
};

/// One basic service set (BSS) to simulate: an AP, its stations, their traffic and the channel.
///
/// TwtNetwork runs it in the packet engine, which is ns-3's Wi-Fi model. RunSlotted() runs it in
/// the slotted engine, a faster model without frames. A "stock" station is one without TWT.
///
/// The defaults are those of the paper by Roy et al. (arXiv:2302.11512), except that there are no
/// stations.
struct TwtScenario
{
    /// The firstStream of a BSS that is alone.
    static constexpr int64_t FIRST_STREAM = 0;

    TwtScenario();

    Time duration{Seconds(10)};  ///< length of the measurement
    Time block{MilliSeconds(1)}; ///< time between allocation decisions
    TwtRadio radio;              ///< PHY settings of the AP and the stations
    /// The slotted engine uses Shannon rates, not modulation and coding schemes (MCSs).
    bool shannon{false};
    /// Model of the channel gains; if null, they follow from the path loss.
    Ptr<const TwtChannelModel> fading;
    double loss{65}; ///< path loss in dB; with positions, the loss at one metre
    /// Broadcast TWT groups; offsets count from the start of the measurement.
    std::vector<TwtGroup> groups;
    ObjectFactory grouping{"ns3::TwtGreedyGrouping"}; ///< makes a TwtGrouping
    ObjectFactory allocator{"ns3::TwtDppAllocator"};  ///< makes a TwtAllocator
    std::vector<TwtStationProfile> stations;          ///< each needs traffic

    TwtAccess access{TwtAccess::TWT}; ///< any access but TWT needs the packet engine
    /// If not empty, each station's x and y in metres from the AP, for a log-distance loss.
    std::vector<std::pair<double, double>> positions;
    double exponent{3};          ///< exponent of the log-distance loss
    Time coherence;              ///< coherence time of the fading; 0 for no Rayleigh fading
    bool measuredChannel{false}; ///< the packet engine's AP knows only the gains that it measured
    bool autoGroups{false};      ///< the planner chooses the groups
    /// Makes the TwtSchedulePlanner for autoGroups.
    ObjectFactory planner{"ns3::TwtSchedulePlanner"};
    bool earlyEnd{true};        ///< members sleep before the end of a period once they are served
    uint16_t listenInterval{1}; ///< stations wake for one beacon in this many

    /// Slotted runs and predictions include buffer polls; see TwtProblem::polled.
    bool polled{false};

    TwtFadingSpec fadingSpec{}; ///< makes the fading Rician, or correlated
    bool powerSave{false};      ///< stock stations use legacy power save
    bool dropBursts{false};     ///< stock stations drop bursts that can no longer be timely
    std::string rateManager{};  ///< TypeId name for stations that contend; if empty, each has its
                                ///< best constant MCS

    Time txopLimit{}; ///< transmit opportunity (TXOP) limit under stock access, except for AC_VO; 0
                      ///< for ns-3's own

    TwtProtection protection{}; ///< how restricted TWT periods are protected
    /// Fraction of stock stations that end their TXOPs before restricted periods.
    double restrictedSupport{0};
    double quietSupport{0};   ///< fraction of stock stations that observe quiet intervals
    bool declareOnAir{false}; ///< see TwtHelper::DeclareFlowsOnAir(); packet engine only

    TwtStockSettings stock{}; ///< tuning of the stock stations, including those in a BSS with TWT
    TwtPowerSaveMode powerSaveMode{TwtPowerSaveMode::POLL}; ///< used if powerSave is set
    Time beaconInterval{MicroSeconds(102400)}; ///< in whole time units (TUs) of 1024 us
    /// Beacons from one delivery traffic indication map (DTIM) to the next. A station whose listen
    /// interval is 1 wakes for DTIMs only.
    uint8_t dtimPeriod{1};
    /// If set, all flows end at this server instead of the AP, and their delays and deadlines
    /// include the wire.
    std::optional<TwtServer> server{};
    /// Set if the schedule will be changed during the run, so that any station may have to contend.
    bool controlled{false};
    /// Hides the flows from the AP in the packet engine; see TwtHelper::DeclareNothing().
    bool declareNothing{false};
    /// The plan may give stations individual agreements, under which they contend. TwtNetwork sets
    /// this.
    bool plansAgreements{false};

    TwtApSettings ap{}; ///< the AP's position, channel and names
    /// If set, this indoor path loss replaces the log-distance loss. It needs `positions`.
    std::optional<TwtTgaxLoss> tgaxLoss{};
    /// The planner's random stream. The channel has the next, and each station one of those after.
    int64_t firstStream{FIRST_STREAM};
    /// The further links of every device, beside that of `radio`, which has link ID 0. They need
    /// 802.11be, a channel without fading and the packet engine.
    std::vector<TwtLinkSettings> moreLinks{};

    /// Adds `count` stations that repeat the paper's mix of eight: three with video, three with
    /// TwtCbrTraffic::Cbr1() and two with TwtCbrTraffic::Cbr2(). `averagePower` is each one's
    /// budget in watts.
    void AddMixedLoad(uint32_t count, double averagePower = 0.05);

    /// Returns `radio` with its noise density divided by its number of streams, which models the
    /// gain of one antenna per stream.
    TwtRadio GetRadioWithAntennas() const;
    /// Returns GetRadioWithAntennas() with a station's own streams, power and channel width.
    TwtRadio GetRadio(uint32_t station) const;
    /// Returns the number of beacon intervals between the beacons that a station wakes for.
    uint16_t GetListenInterval(uint32_t station) const;
    /// Whether a station may send data by contention: it is a stock station, or it has or may be
    /// given an agreement without triggers.
    bool Contends(uint32_t station) const;
    /// Whether any station is to join a group.
    bool HasMembers() const;
    /// Whether a station runs without TWT, as all do unless the access is TwtAccess::TWT.
    bool IsStock(uint32_t station) const;

    /// The number from 1 by which results and messages name a station.
    uint32_t GetNumber(uint32_t station) const;

    /// Whether the channel changes with time.
    bool Fades() const;

    /// Returns warnings about settings that limit the meaning of the results, in either engine.
    std::vector<std::string> ListNotes() const;
    /// Returns warnings about a run that had no TwtSchedulerManager to audit it: a run of the
    /// slotted engine or, with an empty plan, a run under stock access.
    std::vector<std::string> Audit(const std::vector<TwtStationStats>& stats,
                                   const TwtPlan& plan) const;

    /// Converts the scenario to the input of the slotted engine and the planners.
    TwtProblem MakeProblem() const;
    /// Returns the random draws of the measured run, which are the same in both engines.
    TwtDraws MakeDraws() const;
    /// Assigns the stations to groups for RunSlotted(), and chooses the groups too if autoGroups is
    /// set. Throws TwtConfigError under stock access or with several links.
    TwtPlan Plan() const;
    /// Throws TwtConfigError if there are several links, or traffic that the slotted engine can
    /// only approximate.
    void CheckSlotted() const;
    /// Runs the slotted engine under the schedules of the Python agent that has started this
    /// process.
    TwtResults RunSlottedEpisode(const TwtObservers& observers = {}) const;
    /// Runs a plan in the slotted engine, which leaves out stations without TWT.
    TwtResults RunSlotted(const TwtPlan& plan, const TwtObservers& observers = {}) const;
};

/// @}

} // namespace ns3

#endif /* TWT_SCENARIO_H */
