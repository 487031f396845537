// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULTS_HELPER_H
#define TWT_RESULTS_HELPER_H

#include "ns3/twt-monitor.h"
#include "ns3/twt-results.h"

#include <iostream>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * Gives any ns-3 program with Wi-Fi the result files of `twt run`, whatever its applications and
 * whether or not it uses TWT. It only watches, and so changes nothing that is simulated.
 *
 * @code
 * TwtResultsHelper results;
 * results.Install("out", Seconds(1));
 * Simulator::Run();
 * results.Finish();
 * Simulator::Destroy();
 * @endcode
 *
 * Through it, `twt sweep` and `twt compare` can run the program, and an agent in Python can set the
 * schedule of its TWT AP. They name the folder in the environment variable TWT_OUT, which goes
 * before the program's own. The three traces are then written only if TWT_TRACE is 1.
 */
class TwtResultsHelper
{
  public:
    TwtResultsHelper();
    TwtResultsHelper(const TwtResultsHelper&) = delete;
    TwtResultsHelper& operator=(const TwtResultsHelper&) = delete;
    ~TwtResultsHelper();

    /// Counts a packet as late if its delay exceeds `deadline`; by default no packet is late.
    /// Packets that carry a TwtDeadlineTag keep their own deadline. Call it before the run.
    void SetDeadline(Time deadline);
    /// Sets the deadline of the flows to or from a port, in place of the general one. Call it
    /// before the run.
    void SetDeadline(uint16_t port, Time deadline);
    /// Names some stations in the results. By default each has its profile's name, or else its
    /// node's name in ns3::Names, or else its node's ID.
    void SetName(const NetDeviceContainer& stations, const std::string& name);
    /// Sets the battery capacity of some stations, in joules, so that their battery life is
    /// reported.
    void SetBattery(const NetDeviceContainer& stations, double joules);
    /**
     * Sets the device profile of the stations that have none from another helper, in place of
     * ns-3's default currents. Unlike the other methods it can change the run, since it applies the
     * device's highest modulation and coding scheme (MCS) and its power error.
     */
    static void SetDevice(const NetDeviceContainer& stations, const TwtDeviceProfile& device);
    /// Sets whether packets.csv, sleep.csv and allocations.csv are written; they are by default.
    void EnableTraces(bool enabled);

    /**
     * Watches every Wi-Fi device that is not an AP. Call it at any point before the run, and keep
     * the helper until the simulation has ended. Throws TwtConfigError if the folder cannot be
     * written to.
     *
     * @param folder for the files; if empty, none are written
     * @param start when measuring starts, which is best after the stations have associated
     */
    void Install(const std::string& folder = "", Time start = Time());

    /**
     * Ends the measurement, writes the files, prints the table of stations with the notes, and
     * returns the results. Call it once, after Simulator::Run() and before Simulator::Destroy().
     */
    TwtResults Finish(std::ostream& os = std::cout);

  private:
    struct Run;

    /// Finds the stations and connects to them, as the simulation starts.
    void Start();
    /// The stations' profiles at their APs, with what the user has set here.
    std::vector<TwtStationProfile> MakeProfiles() const;
    /// Throws TwtConfigError once the simulation has started.
    void CheckEarly() const;

    TwtDeadlines m_deadlines;
    std::map<Ptr<NetDevice>, std::string> m_names;
    std::map<Ptr<NetDevice>, double> m_batteries;
    bool m_traces{true};
    std::unique_ptr<Run> m_run; ///< from Install() on
};

/// @}

} // namespace ns3

#endif /* TWT_RESULTS_HELPER_H */
