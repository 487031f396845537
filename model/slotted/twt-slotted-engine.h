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
    double radiated{0};     ///< energy sent out
    double asleep{0};       ///< time
    double transmitting{0}; ///< time
    double receiving{0};    ///< time, of PSDUs for it; in the slotted model, only of its packets
    std::optional<double>
        drawn{};       ///< energy from the battery; the slotted model leaves it to GetEnergy()
    double waking{0};  ///< time, which does not count as asleep
    uint64_t wakes{0}; ///< times that it left sleep
    double off{0};     ///< time, as after its battery ran out
    /// Time in PPDUs for others. It is complete only if the device has an overhearCurrent.
    double overhearing{0};
    uint64_t dataFrames{0};      ///< that it sent in the packet engine, retries included
    uint64_t triggeredFrames{0}; ///< those of them in TB PPDUs
    /// How many radios it stands for. The times are then their means, and all else is their sum.
    uint32_t radios{1};

    /// The use of a multi-link station's radios together.
    static TwtRadioUse Join(const std::vector<TwtRadioUse>& radios);

    /// The joules that a device draws for this, over so many seconds.
    TwtEnergyByState GetEnergy(const TwtDeviceProfile& device, double duration) const;
};

/// What a TwtMonitor has found a flow to be.
struct TwtFlowInfo
{
    TwtDirection direction{TwtDirection::UPLINK}; ///< uplink if the station sends it
    uint8_t userPriority{0};                      ///< of its first packet
    std::string protocol{};                       ///< such as "udp"
    std::string source{};                         ///< its address, with the port if that is known
    std::string destination{};                    ///< likewise
    std::optional<Time> deadline{};               ///< without one, all that arrives is timely
    bool acks{false};                             ///< it has only TCP segments without data
};

/// One station's results, from either engine.
struct TwtStationStats
{
    TwtFlowStats flow;                      ///< its packets, of all its flows
    TwtRadioUse radio;                      ///< its radio
    uint32_t disassociations{0};            ///< times that it lost its AP
    std::vector<TwtFlowStats> flows{};      ///< those of each
    std::vector<Ptr<TwtTraffic>> sources{}; ///< of those that a TwtMonitor found in TwtApplications
    double agreed{0};                       ///< seconds for which it held an agreement
    std::vector<TwtFlowInfo> infos{};       ///< of all flows, if a TwtMonitor found them
    std::vector<TwtRadioUse>
        links{}; ///< of a multi-link station, each radio, in the order of its PHYs
};

/// Told of each sleep of a station's radio, in nanoseconds from the start of the measurement.
using TwtSleepObserver = std::function<void(uint32_t station, int64_t startNs, int64_t endNs)>;

/// Listeners to a run; any may be empty.
struct TwtObservers
{
    TwtAllocationObserver allocation; ///< in order of time
    TwtPacketObserver packet;         ///< in order of time for each station
    TwtSleepObserver sleep{};         ///< likewise; only in the packet engine
};

/// Runs the slotted engine and returns each station's results. The partition is not read for a
/// station with individual agreements.
std::vector<TwtStationStats> TwtRunSlotted(const TwtProblem& problem,
                                           const TwtPartition& partition,
                                           const TwtDraws& draws,
                                           Time duration,
                                           const TwtObservers& observers = {});

/// The weighted timely packets a second of some stations alone in a group: the paper's f.
double TwtEvaluateGroup(const TwtProblem& problem,
                        uint32_t group,
                        const std::vector<uint32_t>& members,
                        const TwtDraws& draws,
                        Time duration);

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_ENGINE_H */
