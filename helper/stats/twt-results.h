// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULTS_H
#define TWT_RESULTS_H

#include "ns3/twt-coordination.h"
#include "ns3/twt-floor-plan.h"
#include "ns3/twt-protection.h"
#include "ns3/twt-slotted-engine.h"

#include <iosfwd>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// One station's part of the results.
struct TwtStationResult
{
    TwtStationProfile profile; ///< as declared
    uint32_t group{0};     ///< its group, from 0; use TwtResults::FindGroup() to see if it has one
    TwtStationStats stats; ///< as measured
    std::string mac;       ///< MAC address; empty in the slotted engine
    uint16_t aid{0};       ///< association ID; 0 in the slotted engine
    std::vector<TwtAgreement> agreements{}; ///< its individual agreements at the end of the run
    std::optional<uint32_t> ap{0};          ///< index of its AP, from 0; nothing if it had none
    std::optional<TwtPoint> position{};     ///< in metres; set if the results list the APs
    /// dB to a scenario's AP, without fading; set if the results list the APs.
    std::optional<double> pathLoss{};

    /// Sets `agreements` and `group` from the agreements that the station holds at the end of the
    /// run, whatever it had requested. `member` is its group according to its AP.
    void SetAgreements(std::vector<TwtAgreement> held, std::optional<uint32_t> member);
    /// Describes one of the station's flows as a TwtMonitor found it, or else as the profile
    /// declares it.
    TwtFlowInfo GetFlowInfo(std::size_t flow) const;
};

/// One AP's part of the results.
struct TwtApResult
{
    std::string name;                 ///< may be empty
    std::string ssid;                 ///< of its BSS
    std::string mac;                  ///< MAC address; empty in the slotted engine
    std::optional<TwtPoint> position; ///< in metres
    uint8_t channel{0};               ///< number of its primary 20 MHz channel
    double frequency{0};              ///< centre of its whole channel, in Hz
    uint16_t width{0};                ///< channel width, in MHz
    uint8_t color{0};                 ///< BSS colour; 0 for none
    std::string access;               ///< channel access method, as summary.json names it
    /// Set for a scenario's TWT AP if there are other APs.
    std::optional<TwtCoordination> coordination{};
    uint32_t groups{0}; ///< how many of TwtResults::groups are its own; they follow earlier APs'
    TwtProtectionStats protection{};  ///< totals of its restricted periods
    std::vector<std::string> notes{}; ///< those of TwtResults::notes that are about its BSS
};

/// Returns a label such as "AP 2 (name)" for the AP with an index from 0.
std::string TwtDescribeAp(std::size_t ap, const std::string& name);

/// Totals the restricted periods of all APs. The APs' reservations of the medium may overlap, so
/// the reserved times are averaged over the APs that had such periods.
TwtProtectionStats TwtMergeProtection(const std::vector<TwtApResult>& aps);

/// The results of a run, from the packet engine (ns-3's Wi-Fi model) or the slotted engine (a
/// faster model without frames). A packet is timely if it arrived by its deadline.
struct TwtResults
{
    Time start;                   ///< the simulation time at which measuring began
    Time duration;                ///< length of the measurement
    std::vector<TwtGroup> groups; ///< the TWT groups as they ran, with offsets in simulation time
    std::vector<TwtStationResult> stations; ///< in the order of the scenario
    std::vector<std::string> notes;         ///< warnings about the run, each with its cause and fix

    TwtProtectionStats protection{}; ///< totals of the restricted periods; packet engine only

    /// The name of the user's program that produced the results; empty for a TwtScenario.
    std::string program{};

    /// The APs. It may be empty if there is only one AP and no floor plan to draw.
    std::vector<TwtApResult> aps{};
    std::vector<TwtWall> walls{}; ///< the walls of the path loss model

    /**
     * Appends the results of one BSS, which must list its AP. Its groups follow the existing ones,
     * and its notes are prefixed with the AP's name.
     */
    void AddBss(TwtResults bss);
    /// Returns the results of one AP in `aps` and its stations, with its groups numbered from 0.
    TwtResults GetBss(uint32_t ap) const;

    /// Returns the group that a station was in at the end, from 0; nothing if it was in none.
    std::optional<uint32_t> FindGroup(const TwtStationResult& station) const;
    /// Returns a flow's timely payload, in bits per second.
    double GetGoodput(const TwtFlowStats& flow) const;
    /// Returns the timely packets per second of all stations. If `weighted`, each packet counts
    /// with its station's TwtStationProfile::weight.
    double GetTimelyRate(bool weighted) const;
    /// Returns a station's radiated energy divided by the duration, in watts.
    double GetAveragePower(const TwtStationResult& station) const;
    /// Returns whether a station's average radiated power exceeds its budget,
    /// TwtStationProfile::averagePower, by more than 2%. In a user's program, only stations with
    /// TWT have a budget.
    bool IsOverBudget(const TwtStationResult& station) const;
    /// Returns the fraction of the duration in which a station's radio was not asleep.
    double GetAwakeFraction(const TwtStationResult& station) const;
    /// Returns GetAwakeFraction() averaged over the stations.
    double GetMeanAwakeFraction() const;
    /// Returns the joules that a station drew from its battery, according to its device profile.
    double GetEnergy(const TwtStationResult& station) const;
    /// Returns the joules that a station drew in each state of its radio.
    TwtEnergyByState GetEnergyByState(const TwtStationResult& station) const;
    /// Returns a station's average current in amperes, at its device's voltage.
    double GetAverageCurrent(const TwtStationResult& station) const;
    /// Returns the days that a station's battery would last at its average consumption; nothing if
    /// it has no battery or drew no energy.
    std::optional<double> GetBatteryDays(const TwtStationResult& station) const;
    /// Returns the least GetBatteryDays() of any station; nothing if no station has a value.
    std::optional<double> GetShortestBatteryDays() const;
    /// Returns how many times per second a station's radio left sleep.
    double GetWakeRate(const TwtStationResult& station) const;
    /// Returns GetWakeRate() averaged over the stations.
    double GetMeanWakeRate() const;
    /// Returns a flow's packets per second, counting only bursts whose packets were all timely.
    double GetBurstGoodput(const TwtFlowStats& flow) const;
    /// Returns the joules of all stations per packet in a wholly timely burst; nothing if there was
    /// no such burst.
    std::optional<double> GetEnergyPerGoodput() const;
    /// Returns the fraction of the stations' data frames that were sent in response to a trigger,
    /// in trigger-based PPDUs; nothing if no data frame was counted.
    std::optional<double> GetTriggeredFraction() const;
    /// Returns the packet counts of all stations together.
    TwtFlowStats GetTotal() const;
    /// Returns the joules of all stations per timely packet; nothing if no packet was timely.
    std::optional<double> GetEnergyPerTimely() const;
    /// Returns Jain's fairness index of the fraction of each station's packets that were timely;
    /// nothing if no packet was timely.
    std::optional<double> GetFairness() const;

    /// Prints a table of the stations, a table of any listed APs, the totals and the notes.
    void Print(std::ostream& os) const;
};

/// Returns the text with each control character replaced by '?', so that it is safe on a terminal.
std::string TwtMakePrintable(std::string text);

/// @}

} // namespace ns3

#endif /* TWT_RESULTS_H */
