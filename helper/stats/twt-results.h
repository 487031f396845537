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
    TwtStationProfile profile;              ///< as declared
    uint32_t group{0};                      ///< from 0; of no meaning if the run had no groups
    TwtStationStats stats;                  ///< as measured
    std::string mac;                        ///< empty in the slotted engine
    uint16_t aid{0};                        ///< 0 in the slotted engine
    std::vector<TwtAgreement> agreements{}; ///< its individual ones, as they were at the end
    std::optional<uint32_t> ap{0};          ///< from 0; nothing if a program's station had none
    std::optional<TwtPoint> position{};     ///< on the floor, if the results list the APs
    std::optional<double> pathLoss{};       ///< likewise, in dB to a scenario's AP, without fading

    /// Sets those and its group from all that it holds at the end, whatever it had asked for.
    void SetAgreements(std::vector<TwtAgreement> held, std::optional<uint32_t> member);
    /// One of its flows as a TwtMonitor found it, or else as its profile has it.
    TwtFlowInfo GetFlowInfo(std::size_t flow) const;
};

/// One AP's part of the results.
struct TwtApResult
{
    std::string name;                              ///< may be empty
    std::string ssid;                              ///< of its BSS
    std::string mac;                               ///< empty in the slotted engine
    std::optional<TwtPoint> position;              ///< on the floor
    uint8_t channel{0};                            ///< the number of its primary 20 MHz
    double frequency{0};                           ///< the centre of its whole width, in Hz
    uint16_t width{0};                             ///< in MHz
    uint8_t color{0};                              ///< 0 for none
    std::string access;                            ///< as summary.json names it
    std::optional<TwtCoordination> coordination{}; ///< of a scenario's TWT AP that is not alone
    uint32_t groups{0};               ///< so many of the results' are its own, after earlier APs'
    TwtProtectionStats protection{};  ///< of its restricted periods
    std::vector<std::string> notes{}; ///< those of the results that are about its BSS
};

/// "AP 2 (name)" for the AP with a number from 0.
std::string TwtDescribeAp(std::size_t ap, const std::string& name);

/// The restricted periods of all APs. Their NAVs may overlap, so the times that they reserved are
/// means over those that have such periods.
TwtProtectionStats TwtMergeProtection(const std::vector<TwtApResult>& aps);

/// The results of a run of either engine.
struct TwtResults
{
    Time start;                             ///< the simulation time at which measuring began
    Time duration;                          ///< of the measurement
    std::vector<TwtGroup> groups;           ///< as they ran, with offsets in simulation time
    std::vector<TwtStationResult> stations; ///< in the order of the scenario
    std::vector<std::string> notes;         ///< what is off, with the cause and the fix

    TwtProtectionStats protection{}; ///< of the restricted periods, in the packet engine

    /// The name of the user's program that has made these; empty for a TwtScenario.
    std::string program{};

    /// Empty for a lone AP of which there is nothing to map.
    std::vector<TwtApResult> aps{};
    std::vector<TwtWall> walls{}; ///< of the loss model

    /**
     * Appends the results of a BSS that list its one AP. Its groups follow those so far, and its
     * notes are given the AP's name.
     */
    void AddBss(TwtResults bss);
    /// The part of one of the listed APs, as if it had been alone: its groups count from 0.
    TwtResults GetBss(uint32_t ap) const;

    /// The group that a station ended in, from 0; nothing if it was in none.
    std::optional<uint32_t> FindGroup(const TwtStationResult& station) const;
    /// Bits of payload a second that were timely.
    double GetGoodput(const TwtFlowStats& flow) const;
    /// Timely packets a second, of all stations.
    double GetTimelyRate(bool weighted) const;
    /// Radiated energy over the duration, in watts.
    double GetAveragePower(const TwtStationResult& station) const;
    /// Whether that is more than 2% above the budget.
    bool IsOverBudget(const TwtStationResult& station) const;
    /// The share of the duration in which the radio was not asleep.
    double GetAwakeFraction(const TwtStationResult& station) const;
    /// The same, averaged over the stations.
    double GetMeanAwakeFraction() const;
    /// Joules drawn from the battery, by the station's device profile.
    double GetEnergy(const TwtStationResult& station) const;
    /// The same by the state of the radio.
    TwtEnergyByState GetEnergyByState(const TwtStationResult& station) const;
    /// Amperes over the duration, at the device's voltage.
    double GetAverageCurrent(const TwtStationResult& station) const;
    /// How long the station's battery would last at that; nothing without one.
    std::optional<double> GetBatteryDays(const TwtStationResult& station) const;
    /// The shortest of those.
    std::optional<double> GetShortestBatteryDays() const;
    /// Times a second that the radio left sleep.
    double GetWakeRate(const TwtStationResult& station) const;
    /// The same, averaged over the stations.
    double GetMeanWakeRate() const;
    /// Packets a second that belong to bursts whose packets were all timely.
    double GetBurstGoodput(const TwtFlowStats& flow) const;
    /// The joules of all stations for each such packet; nothing if there was none.
    std::optional<double> GetEnergyPerGoodput() const;
    /// The share of the stations' data frames that went in TB PPDUs; nothing if none was counted.
    std::optional<double> GetTriggeredFraction() const;
    /// The packets of all stations.
    TwtFlowStats GetTotal() const;
    /// The joules of all stations for each timely packet; nothing if there was none.
    std::optional<double> GetEnergyPerTimely() const;
    /// Jain's index of the shares of their own packets that the stations got through in time.
    std::optional<double> GetFairness() const;

    /// Prints a table of the stations, one of any APs, the totals, and the notes.
    void Print(std::ostream& os) const;
};

/// The text with control characters replaced, so that it cannot steer a terminal.
std::string TwtMakePrintable(std::string text);

/// @}

} // namespace ns3

#endif /* TWT_RESULTS_H */
