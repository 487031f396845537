// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PROBLEM_H
#define TWT_PROBLEM_H

#include "ns3/object-factory.h"
#include "ns3/twt-agreement.h"
#include "ns3/twt-channel-model.h"
#include "ns3/twt-device-profile.h"
#include "ns3/twt-group.h"
#include "ns3/twt-link-model.h"
#include "ns3/twt-schedule.h"
#include "ns3/twt-service-mode.h"
#include "ns3/twt-service-policy.h"
#include "ns3/twt-traffic.h"

#ifndef TWT_WITHOUT_RELEASED_NAMES
#include "ns3/twt-exchange-scheduler.h" // released: programs get it from here
#endif

#include <string>

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/// A station's traffic, power budget and radio, as they are declared to the access point (AP).
struct TwtStationProfile
{
    std::string name; ///< for messages and results
    double weight{1}; ///< utility of a timely packet
    /// Budget of radiated power in watts, averaged over all time, sleep included.
    double averagePower{0.05};
    uint32_t buffer{500};          ///< capacity in packets; a full buffer drops its oldest
    Ptr<TwtTraffic> traffic;       ///< its only flow, or its first
    std::optional<uint32_t> group; ///< index of its group, from 0; read by TwtFixedGrouping only
    std::vector<Ptr<TwtTraffic>> moreTraffic{}; ///< its other flows
    /// If false, the station runs without Target Wake Time (TWT) and is not scheduled.
    bool twt{true};
    bool ipv6{false}; ///< its flows have IPv6's longer header

    std::optional<TwtDeviceProfile> device{}; ///< its radio; by default the ideal one
    double battery{0}; ///< capacity in joules, for the battery life in the results; 0 for none
    std::optional<uint16_t> listenInterval{}; ///< overrides TwtProblem::listenInterval
    Ptr<const TwtLinkModel> rateModel{}; ///< overrides TwtProblem::link; see TwtFlowSpec::rateModel
    /// The individual agreements that the station asks for in place of a group, indexed by flow
    /// identifier.
    std::vector<TwtIndividualTerms> agreements{};
    // A TwtScenario gives the station a PHY with these, in place of those of its radio.
    std::optional<uint8_t> streams{}; ///< number of antennas and spatial streams
    std::optional<double> maxPower{}; ///< highest transmit power, in watts
    std::optional<uint16_t> width{};  ///< channel width, in MHz

    /// The longest that the station's packets should wait, in either direction, where no flow gives
    /// a deadline.
    std::optional<Time> latency{};
    /// The station's index, from 0, among those of several BSSs. If set, messages use it instead of
    /// the index within its own BSS.
    std::optional<uint32_t> number{};

    /// Whether the station joins a broadcast group: it has TWT and lists no individual agreements.
    /// Planners leave all other stations out.
    bool JoinsGroup() const;

    /// Returns `device`, or TwtDeviceProfile::Ideal() if that is unset.
    TwtDeviceProfile GetDevice() const;
    /// Returns all the station's flows: `traffic`, then `moreTraffic`.
    std::vector<Ptr<TwtTraffic>> GetFlows() const;
    /// Returns the flows that a group carries: all of them if JoinsGroup(), and otherwise none.
    std::vector<Ptr<TwtTraffic>> GetScheduledFlows() const;
    /// Whether the station has TWT and all its flows are declared uplink flows that are not
    /// saturated.
    bool OnlySends() const;
    /// Whether the station has TWT and all its flows are TwtUnknownTraffic.
    bool IsUndeclared() const;
    /// Whether any flow goes in a direction.
    bool HasFlow(TwtDirection direction) const;
    /// Returns a copy with only the flows of some traffic identifiers (TIDs), and any
    /// TwtUnknownTraffic. If none is left, the copy gets one flow that never sends.
    TwtStationProfile KeepTids(const TwtTidBitmaps& tids) const;
    /// Returns a flow's packet size in bytes, plus the 20 bytes by which an IPv6 header is longer
    /// if `ipv6` is set and the flow is declared.
    uint32_t GetPacketSize(const TwtTraffic& flow) const;

    /// Converts the profile to the input of a TwtServicePolicy, for the station with this index.
    TwtFlowSpec GetFlowSpec(uint32_t station) const;
};

/// The group of each station, from 0.
using TwtPartition = std::vector<uint32_t>;

/// The random draws of one run.
struct TwtDraws
{
    TwtRandom channel;              ///< for all channel gains
    std::vector<TwtRandom> traffic; ///< for the traffic of each station

    /// Takes the draws from ns-3's streams: `first` for the channel, and one of the next for each
    /// station.
    static TwtDraws FromStreams(int64_t first, std::size_t stations);
    /// Derives all draws from one sequence.
    static TwtDraws FromKey(const TwtRandom& key, std::size_t stations);
};

/// A basic service set (BSS) as input for the planners and the slotted engine, which is a fast
/// model without frames. "The paper" is Roy et al. (arXiv:2302.11512).
struct TwtProblem
{
    Time block{MilliSeconds(1)};             ///< time between allocation decisions
    std::vector<TwtGroup> groups;            ///< the TWT groups, whose periods must not overlap
    std::vector<TwtStationProfile> stations; ///< each needs traffic
    Ptr<const TwtLinkModel> link;            ///< the rates of a resource unit (RU)
    Ptr<const TwtChannelModel> channel;      ///< the channel gains
    ObjectFactory allocator;                 ///< makes a TwtAllocator for each group
    bool earlyEnd{true}; ///< members sleep once they are served; the paper's block model ignores it
    double apPower{0};   ///< the AP's transmit power in watts; 0 for the stations' maximum

    /// If true, the AP must poll for the stations' backlogs, which takes airtime, as in the packet
    /// engine. If false, it knows them for free, as in the paper.
    bool polled{false};

    uint16_t listenInterval{1}; ///< stations wake for one beacon in this many
    Time lateStart{};           ///< delay of a restricted period's start that plans allow for
    /// If true, `channel` holds only the mean gains of fading that the AP cannot foresee, so
    /// predictions are too high.
    bool hidesFades{false};
    Time beaconInterval{MicroSeconds(102400)}; ///< time between the AP's beacons
    uint8_t apStreams{1}; ///< the AP's antennas; a station with fewer has less gain in the downlink
    /// The number of neighbouring APs whose service periods this AP should avoid. A plan then takes
    /// only its share of the time, in intervals that fit theirs, unless that would cost packets.
    uint32_t neighbours{0};
    Time neighbourInterval{}; ///< the neighbours' shortest wake interval; 0 if unknown

    /// Returns the AP's power towards a station in watts, scaled down if the station has fewer
    /// antennas than the AP.
    double GetDownlinkPower(uint32_t station) const;
    /// Returns the number of beacon intervals between the beacons that a station wakes for.
    uint16_t GetListenInterval(uint32_t station) const;
    /**
     * Returns the individual agreements in each station's profile as an AP would grant them:
     * rounded, and with triggered periods clear of the groups and of each other. Throws
     * TwtConfigError if there is no room for one.
     */
    std::vector<std::vector<TwtAgreement>> PlaceAgreements() const;

    /// Returns the individual agreements that a schedule lists, as an AP would grant them beside
    /// that schedule's groups. Throws TwtConfigError if one cannot be granted.
    std::vector<std::vector<TwtAgreement>> PlaceAgreements(const TwtSchedule& schedule) const;
    /// Returns a station's own rate model, or else `link`.
    const TwtLinkModel& GetRateModel(uint32_t station) const;
    /// Creates an allocator. Throws TwtConfigError if the factory's type is not a TwtAllocator.
    Ptr<TwtAllocator> MakeAllocator() const;
    /// Returns how the allocator wants service periods to be run. Each call creates an allocator,
    /// so avoid calling it in a loop.
    TwtServiceMode GetServiceMode() const;
    /// Whether service periods are cut into blocks of equal RUs.
    bool HasBlocks() const;
    /// Whether the groups are announced TWTs, whose members may skip periods if they only send.
    bool AnnouncesGroups() const;
    /// Answers as AnnouncesGroups() does, but from a known service mode, without creating an
    /// allocator.
    bool AnnouncesGroups(const TwtServiceMode& mode) const;
    /// Returns the bytes of the largest payload that a grant can carry. It is below
    /// TwtTraffic::MAX_PACKET_SIZE only if a packet must fit in a block.
    uint32_t FindLargestPacket() const;

    /// Throws TwtConfigError if the problem cannot work.
    void Check() const;
    /// Throws TwtConfigError if the stations, the models or the allocator cannot work. It does not
    /// check the groups.
    void CheckStations() const;
    /// Throws TwtConfigError if a station's device would refuse a group.
    void CheckDevice(uint32_t station, const TwtGroup& group) const;
    /// Returns the stations that a partition puts in a group, in ascending order. Throws
    /// TwtConfigError if the partition does not fit the problem.
    std::vector<uint32_t> GetMembers(const TwtPartition& partition, uint32_t group) const;
    /// Returns a label for messages, such as "station 3 (camera)" for the index 2.
    std::string Describe(uint32_t station) const;
};

/// @}

} // namespace ns3

#endif /* TWT_PROBLEM_H */
