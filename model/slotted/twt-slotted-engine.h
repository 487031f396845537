// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_ENGINE_H
#define TWT_SLOTTED_ENGINE_H

#include "twt-problem.h"

#include "ns3/twt-flow-ledger.h"
#include "ns3/twt-service-step.h"

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/// How a station's radio spent a run, in seconds and joules.
struct TwtRadioUse
{
    double radiated{0};     ///< joules radiated
    double asleep{0};       ///< seconds asleep
    double transmitting{0}; ///< seconds transmitting
    /// Seconds receiving frames meant for it; in the slotted engine, only data.
    double receiving{0};
    /// Joules from the battery; unset in the slotted engine, so use GetEnergy().
    std::optional<double> drawn{};
    double waking{0};  ///< seconds waking, which do not count as asleep
    uint64_t wakes{0}; ///< number of times that it left sleep
    double off{0};     ///< seconds switched off, as after its battery ran out
    /// Seconds in transmissions meant for others. It is complete only if the device has a
    /// TwtDeviceProfile::overhearCurrent.
    double overhearing{0};
    uint64_t dataFrames{0};      ///< data frames sent, retries included; packet engine only
    uint64_t triggeredFrames{0}; ///< data frames sent in response to a trigger
    /// The number of radios that this stands for. The times are their means, and all else is their
    /// sum.
    uint32_t radios{1};

    /// The use of a multi-link station's radios together.
    static TwtRadioUse Join(const std::vector<TwtRadioUse>& radios);

    /// Returns the joules that a device draws for this use, in a run of `duration` seconds.
    TwtEnergyByState GetEnergy(const TwtDeviceProfile& device, double duration) const;
};

/// The description of a flow, as a TwtMonitor has found it.
struct TwtFlowInfo
{
    TwtDirection direction{TwtDirection::UPLINK}; ///< uplink if the station sends it
    uint8_t userPriority{0};                      ///< user priority of its first packet
    std::string protocol{};                       ///< such as "udp"
    std::string source{};           ///< source address, with the port if that is known
    std::string destination{};      ///< destination address, with the port if that is known
    std::optional<Time> deadline{}; ///< without one, all that arrives is timely
    bool acks{false};               ///< it has only TCP segments without data
};

/// One station's results, from either engine.
struct TwtStationStats
{
    TwtFlowStats flow;                 ///< the packets of all its flows together
    TwtRadioUse radio;                 ///< the use of its radio
    uint32_t disassociations{0};       ///< times that it lost its AP
    std::vector<TwtFlowStats> flows{}; ///< the packets of each flow
    /// The traffic of the TwtApplications that a TwtMonitor found.
    std::vector<Ptr<TwtTraffic>> sources{};
    double agreed{0};                 ///< seconds for which it held an agreement
    std::vector<TwtFlowInfo> infos{}; ///< a description of each flow, if a TwtMonitor found them
    /// Each radio of a multi-link station, in the order of its PHYs.
    std::vector<TwtRadioUse> links{};
};

/// A callback for each sleep of a station's radio, with times in nanoseconds from the start of the
/// measurement.
using TwtSleepObserver = std::function<void(uint32_t station, int64_t startNs, int64_t endNs)>;

/// Callbacks that follow a run; any may be empty.
struct TwtObservers
{
    TwtAllocationObserver allocation; ///< in order of time
    TwtPacketObserver packet;         ///< in order of time for each station
    TwtSleepObserver sleep{};         ///< in order of time for each station; packet engine only
};

/// Runs the slotted engine, a fast model without frames, and returns each station's results. The
/// partition is not read for a station with individual agreements.
std::vector<TwtStationStats> TwtRunSlotted(const TwtProblem& problem,
                                           const TwtPartition& partition,
                                           const TwtDraws& draws,
                                           Time duration,
                                           const TwtObservers& observers = {});

/// Returns the weighted timely packets per second of some stations alone in a group. This is the
/// function f of Roy et al. (arXiv:2302.11512).
double TwtEvaluateGroup(const TwtProblem& problem,
                        uint32_t group,
                        const std::vector<uint32_t>& members,
                        const TwtDraws& draws,
                        Time duration);

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_ENGINE_H */
