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

/// What a station has declared to the AP.
struct TwtStationProfile
{
    std::string name;                           ///< for messages and results
    double weight{1};                           ///< utility of a timely packet
    double averagePower{0.05};                  ///< budget in watts, over all time, sleep included
    uint32_t buffer{500};                       ///< packets; a full buffer drops its oldest
    Ptr<TwtTraffic> traffic;                    ///< its flow, or the first of them
    std::optional<uint32_t> group;              ///< from 0; read by TwtFixedGrouping only
    std::vector<Ptr<TwtTraffic>> moreTraffic{}; ///< its other flows
    bool twt{true};   ///< if false, it is a stock station in the BSS, which plans leave out
    bool ipv6{false}; ///< its flows have IPv6's longer header

    std::optional<TwtDeviceProfile> device{}; ///< its radio; by default the ideal one
    double battery{0};                        ///< joules, for its life in the results; 0 for none
    std::optional<uint16_t> listenInterval{}; ///< its own, in place of the problem's
    Ptr<const TwtLinkModel> rateModel{};      ///< likewise; see TwtFlowSpec::rateModel
    /// The individual agreements that it asks for in place of a group, by their flow identifiers.
    std::vector<TwtIndividualTerms> agreements{};
    // A TwtScenario gives the station a PHY with these, in place of those of its radio.
    std::optional<uint8_t> streams{}; ///< antennas and spatial streams
    std::optional<double> maxPower{}; ///< in watts
    std::optional<uint16_t> width{};  ///< in MHz

    /// The longest that its packets should wait, in either direction, if no flow says more.
    std::optional<Time> latency{};
    /// From 0, among the stations of several BSSs. Messages then name it by this, not by its place.
    std::optional<uint32_t> number{};

    /// Whether it has TWT and no agreements of its own. Plans leave all others out.
    bool JoinsGroup() const;

    /// The device, or the ideal one.
    TwtDeviceProfile GetDevice() const;
    /// All its flows.
    std::vector<Ptr<TwtTraffic>> GetFlows() const;
    /// Those that groups carry: all, or none unless it joins one.
    std::vector<Ptr<TwtTraffic>> GetScheduledFlows() const;
    /// Whether it has TWT and has declared bursts in the uplink, and nothing else.
    bool OnlySends() const;
    /// Whether it has TWT and has declared no flow at all.
    bool IsUndeclared() const;
    /// Whether any flow goes in a direction.
    bool HasFlow(TwtDirection direction) const;
    /// The profile with only its flows of some TIDs, or else with one that never sends.
    TwtStationProfile KeepTids(const TwtTidBitmaps& tids) const;
    /// The payload over IPv4 that takes as much airtime as a packet of one of its flows.
    uint32_t GetPacketSize(const TwtTraffic& flow) const;

    /// The profile as a TwtServicePolicy takes it, for the station with a number.
    TwtFlowSpec GetFlowSpec(uint32_t station) const;
};

/// The group of each station, from 0.
using TwtPartition = std::vector<uint32_t>;

/// The random draws of one run.
struct TwtDraws
{
    TwtRandom channel;              ///< for all gains
    std::vector<TwtRandom> traffic; ///< by station

    /// The channel takes the first of ns-3's streams and each station one of the next.
    static TwtDraws FromStreams(int64_t first, std::size_t stations);
    /// All draws from one key.
    static TwtDraws FromKey(const TwtRandom& key, std::size_t stations);
};

/// A BSS as the slotted model sees it.
struct TwtProblem
{
    Time block{MilliSeconds(1)};             ///< time between decisions
    std::vector<TwtGroup> groups;            ///< their periods must not overlap
    std::vector<TwtStationProfile> stations; ///< each needs traffic
    Ptr<const TwtLinkModel> link;            ///< what an RU carries
    Ptr<const TwtChannelModel> channel;      ///< the gains
    ObjectFactory allocator;                 ///< makes a TwtAllocator for each group
    bool earlyEnd{true}; ///< members sleep once they are done; the paper's block model ignores it
    double apPower{
        0}; ///< watts of the downlink, whose gains are the uplink's; 0 for the stations' most

    /// Blocks are as on the air: the AP polls for backlogs, which takes time. In the paper's model
    /// it knows them.
    bool polled{false};

    uint16_t listenInterval{1}; ///< stations wake for one beacon in so many
    Time lateStart{};           ///< by which a restricted period may be delayed; plans allow for it
    /// The channel holds only the means of fades that the AP cannot foresee, so predictions are too
    /// high.
    bool hidesFades{false};
    Time beaconInterval{MicroSeconds(102400)}; ///< of the AP
    uint8_t apStreams{
        1}; ///< the AP's antennas, whose gain a station with fewer lacks in the downlink
    /// The APs whose periods its own are to keep clear of. A plan then takes only its share of the
    /// time, in intervals that fit theirs, unless that would cost packets.
    uint32_t neighbours{0};
    Time neighbourInterval{}; ///< their shortest, into which its share must fit too; 0 if unknown

    /// The watts of the downlink to a station, as far as they count at its receiver.
    double GetDownlinkPower(uint32_t station) const;
    /// It wakes for one beacon in so many.
    uint16_t GetListenInterval(uint32_t station) const;
    /**
     * The individual agreements of each station as an AP would grant them: rounded, and clear of
     * the groups and of each other. Throws TwtConfigError if there is no room for one.
     */
    std::vector<std::vector<TwtAgreement>> PlaceAgreements() const;

    /// The same under a schedule, for the stations whose agreements it lists.
    std::vector<std::vector<TwtAgreement>> PlaceAgreements(const TwtSchedule& schedule) const;
    /// What an RU carries for a station: its own rate model, or else the problem's.
    const TwtLinkModel& GetRateModel(uint32_t station) const;
    /// Throws TwtConfigError if the factory makes no TwtAllocator.
    Ptr<TwtAllocator> MakeAllocator() const;
    /// What the allocator implies. It makes one, so keep the result out of loops.
    TwtServiceMode GetServiceMode() const;
    /// Whether service periods are cut into blocks of equal RUs.
    bool HasBlocks() const;
    /// Whether the groups are announced TWTs, whose members may skip periods if they only send.
    bool AnnouncesGroups() const;
    /// The same, if the service mode is at hand.
    bool AnnouncesGroups(const TwtServiceMode& mode) const;
    /// The largest payload that a grant carries. Only a block can limit it, by
    /// the problem's rate model.
    uint32_t FindLargestPacket() const;

    /// Throws TwtConfigError if the problem cannot work.
    void Check() const;
    /// The same, for all but its groups.
    void CheckStations() const;
    /// Throws TwtConfigError if a station's device would refuse a group.
    void CheckDevice(uint32_t station, const TwtGroup& group) const;
    /// The stations that a partition puts in a group, ascending.
    std::vector<uint32_t> GetMembers(const TwtPartition& partition, uint32_t group) const;
    /// "station 3 (camera)", for messages.
    std::string Describe(uint32_t station) const;
};

/// @}

} // namespace ns3

#endif /* TWT_PROBLEM_H */
