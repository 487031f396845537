// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_HELPER_H
#define TWT_HELPER_H

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/net-device-container.h"
#include "ns3/twt-scheduler-manager.h"
#include "ns3/twt-station-manager.h"

#include <set>

namespace ns3
{

/// @addtogroup twt-helper
/// @{

/// Installs Target Wake Time (TWT) on an access point (AP) and its stations.
///
/// Under TWT a station agrees with its AP on service periods, and sleeps between them. A group is a
/// broadcast TWT schedule, whose periods all its members share. Create the MACs with TwtMacHelper,
/// configure this helper, then call Install().
class TwtHelper
{
  public:
    TwtHelper();

    /// Adds a group whose service periods last `duration` and start every `interval`. The first
    /// starts `offset` after the StartTime attribute of the TwtSchedulerManager.
    void AddGroup(Time offset, Time interval, Time duration);
    /// Adds a group given as a TwtGroup, which can also name a link of a multi-link AP.
    void AddGroup(const TwtGroup& group);

    /// Adds a restricted TWT schedule (802.11be): a group whose periods are protected from other
    /// stations. The traffic identifiers (TIDs) in `tids` are served first; by default no TID is
    /// preferred.
    void AddRestrictedGroup(Time offset, Time interval, Time duration, TwtTidBitmaps tids = {});
    /// Sets how the AP protects restricted periods from stations that do not support restricted
    /// TWT. Throws TwtConfigError if a time is out of range.
    void SetProtection(const TwtProtection& protection);
    /**
     * Makes stations without TWT end their transmit opportunities (TXOPs) before their AP's
     * restricted periods, as stations with TWT always do.
     *
     * `share`, from 0 to 1, is the fraction of the stations that do so, spread evenly over the
     * container. TwtMacHelper must have created their MACs.
     */
    static void SupportRestrictedTwt(const NetDeviceContainer& stations, double share = 1);
    /// Makes stations without TWT observe the quiet intervals that TwtProtection::quiet announces.
    /// `share` selects the stations as in SupportRestrictedTwt().
    static void SupportQuiet(const NetDeviceContainer& stations, double share = 1);
    /// Makes the stations declare the flows of their profiles to the AP in stream classification
    /// service (SCS) Request frames, instead of the AP reading the profiles. Cancels
    /// DeclareNothing().
    void DeclareFlowsOnAir();

    /// Hides the flows of the profiles from the AP, and the packets' deadlines from both ends. A
    /// station then knows only its TwtStationProfile::latency and the packets that reach its MAC.
    /// Cancels DeclareFlowsOnAir().
    void DeclareNothing();

    /// Lets a TwtSchedulePlanner choose the groups. The arguments are names and values of the
    /// planner's attributes.
    template <typename... Args>
    void PlanGroups(Args&&... args)
    {
        SetAttribute("AutoGroups", BooleanValue(true));
        SetAttribute("Planner",
                     ObjectFactoryValue(
                         ObjectFactory("ns3::TwtSchedulePlanner", std::forward<Args>(args)...)));
    }

    /// Makes the APs that are installed after this call delay their service periods to avoid those
    /// of neighbouring APs.
    void StaggerPeriods();
    /**
     * Sets how the APs that are installed after this call react to their neighbours' schedules.
     * They learn those schedules only from beacons, unless StaggerPeriods() is called too.
     */
    void SetCoordination(TwtCoordination coordination);

    /**
     * Sets whether a station and its AP get ARP entries for each other when they make an agreement;
     * they do by default. ARP works without the entries, but the first packets wait for it.
     */
    void SetStaticArp(bool enabled);
    /// Sets the device profile of the stations whose TwtStationProfile names none. The device's
    /// currents are also applied to their energy models.
    void SetDevice(const TwtDeviceProfile& device);
    /// Sets an attribute of the AP's TwtSchedulerManager.
    void SetAttribute(const std::string& name, const AttributeValue& value);
    /// Sets an attribute of each TwtStationManager. A station's profile overrides BufferSize, and
    /// also ListenInterval and Latency if it gives them.
    void SetStationAttribute(const std::string& name, const AttributeValue& value);

    /// Chooses the TwtAllocator by its TypeId name, followed by names and values of its attributes.
    template <typename... Args>
    void SetAllocator(const std::string& type, Args&&... args)
    {
        SetAttribute("Allocator",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses the TwtGrouping by its TypeId name, followed by names and values of its attributes.
    template <typename... Args>
    void SetGrouping(const std::string& type, Args&&... args)
    {
        SetAttribute("Grouping",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses the TwtApPolicy by its TypeId name, followed by names and values of its attributes.
    template <typename... Args>
    void SetPolicy(const std::string& type, Args&&... args)
    {
        SetAttribute("Policy",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses each station's TwtStationPolicy by its TypeId name, followed by names and values of
    /// its attributes.
    template <typename... Args>
    void SetStationPolicy(const std::string& type, Args&&... args)
    {
        SetStationAttribute("Policy",
                            ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /**
     * Installs TWT on an AP and on its stations, and declares each station to the AP with the same
     * profile. The container may be empty. Returns the AP's manager, and throws TwtConfigError if
     * the set-up cannot work.
     */
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations = {},
                                     const TwtStationProfile& profile = {}) const;
    /// Installs TWT on an AP and on its stations, with one profile for each station in the order of
    /// the container. Returns the AP's manager, and throws TwtConfigError if the set-up cannot
    /// work.
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations,
                                     const std::vector<TwtStationProfile>& profiles) const;

    /**
     * Installs TWT on one more station and declares it to an AP that has TWT, before or during the
     * run. Returns the station's manager, or null if TwtStationProfile::twt is false.
     *
     * A station that roams may be declared to each AP, here or in Install(); the first call sets
     * its attributes.
     */
    Ptr<TwtStationManager> Add(Ptr<NetDevice> ap,
                               Ptr<NetDevice> station,
                               const TwtStationProfile& profile = {}) const;

    /**
     * Installs TWT on stations without declaring them to any AP, before or during the run. Each
     * requests an agreement from whichever AP it associates with, and that AP knows only what the
     * station's frames show.
     */
    void InstallStations(const NetDeviceContainer& stations) const;

    /// Returns the TwtStationManager of a station's device, or null if the device has none.
    static Ptr<TwtStationManager> GetStationManager(Ptr<NetDevice> station);

    /// Enables all the module's log components, with the time and the node before each line.
    static void EnableLogComponents(LogLevel level = LOG_LEVEL_ALL);

    /// Fixes the random streams of the TwtSchedulerManagers on these devices, and of their radios'
    /// power errors. Call it after Install() and before the run. Returns the number of streams
    /// used.
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    /// Makes a station adapt ARP to its agreements, and declare its flows after
    /// DeclareFlowsOnAir().
    void Connect(Ptr<NetDevice> station, const TwtStationProfile& profile) const;

    /// The factory of a station's manager, with what a plan or a profile adds to the user's
    /// settings.
    ObjectFactory MakeStationFactory(const TwtSchedulerManager& scheduler,
                                     const TwtStationProfile& profile) const;

    ObjectFactory m_manager;
    std::set<std::string> m_stationAttributes; ///< station attributes that the user has set
    ObjectFactory m_station;
    std::vector<TwtGroup> m_groups;
    TwtProtection m_protection;
    std::optional<TwtCoordination> m_coordination;
    bool m_declareOnAir{false};
    bool m_declareNothing{false};
    bool m_staticArp{true};
    std::optional<TwtDeviceProfile> m_device;
};

/// @}

} // namespace ns3

#endif /* TWT_HELPER_H */
