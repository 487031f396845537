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

/// Installs TWT on an AP and its stations, whose MACs TwtMacHelper has made.
class TwtHelper
{
  public:
    TwtHelper();

    /// Adds a group. Its offset counts from the manager's StartTime.
    void AddGroup(Time offset, Time interval, Time duration);
    /// The same for one that may be on any link of a multi-link AP.
    void AddGroup(const TwtGroup& group);

    /// Adds a restricted TWT schedule, in whose periods some TIDs go first; by default all are
    /// alike.
    void AddRestrictedGroup(Time offset, Time interval, Time duration, TwtTidBitmaps tids = {});
    /// Sets how the AP protects restricted periods from stations that know nothing of them.
    void SetProtection(const TwtProtection& protection);
    /**
     * Has a share of some stations without TWT, spread evenly over them, end their TXOPs before
     * their AP's restricted periods. TwtMacHelper must have made their MACs. Stations with TWT
     * always do so.
     */
    static void SupportRestrictedTwt(const NetDeviceContainer& stations, double share = 1);
    /// In the same way, has them keep the quiet intervals that TwtProtection::quiet announces.
    static void SupportQuiet(const NetDeviceContainer& stations, double share = 1);
    /// Has the stations tell their AP of their profiles' flows in SCS Requests. It then knows no
    /// others.
    void DeclareFlowsOnAir();

    /// Tells the AP nothing of the profiles' flows, and neither end of the packets' deadlines. A
    /// station knows only its latency, and the packets that it is handed.
    void DeclareNothing();

    /// Lets a TwtSchedulePlanner choose the groups. Takes names and values of its attributes.
    template <typename... Args>
    void PlanGroups(Args&&... args)
    {
        SetAttribute("AutoGroups", BooleanValue(true));
        SetAttribute("Planner",
                     ObjectFactoryValue(
                         ObjectFactory("ns3::TwtSchedulePlanner", std::forward<Args>(args)...)));
    }

    /// Keeps the service periods of the APs that are installed from now on clear of their
    /// neighbours'.
    void StaggerPeriods();
    /**
     * Sets what the APs that are installed from now on do about each other. They then know their
     * neighbours only from beacons, unless StaggerPeriods() is called too.
     */
    void SetCoordination(TwtCoordination coordination);

    /**
     * Whether a station and its AP get ARP entries for each other when they make an agreement; they
     * do by default. ARP works without them, but the first packets wait for it.
     */
    void SetStaticArp(bool enabled);
    /// Sets the radio of the stations whose profiles name none. It also fits their energy models.
    void SetDevice(const TwtDeviceProfile& device);
    /// Sets an attribute of the TwtSchedulerManager.
    void SetAttribute(const std::string& name, const AttributeValue& value);
    /// Sets an attribute of each TwtStationManager. A profile sets BufferSize, and may set
    /// ListenInterval.
    void SetStationAttribute(const std::string& name, const AttributeValue& value);

    /// Chooses the TwtAllocator by its type name, followed by names and values of attributes.
    template <typename... Args>
    void SetAllocator(const std::string& type, Args&&... args)
    {
        SetAttribute("Allocator",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses the TwtGrouping in the same way.
    template <typename... Args>
    void SetGrouping(const std::string& type, Args&&... args)
    {
        SetAttribute("Grouping",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses the AP's TwtApPolicy in the same way.
    template <typename... Args>
    void SetPolicy(const std::string& type, Args&&... args)
    {
        SetAttribute("Policy",
                     ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /// Chooses each station's TwtStationPolicy in the same way.
    template <typename... Args>
    void SetStationPolicy(const std::string& type, Args&&... args)
    {
        SetStationAttribute("Policy",
                            ObjectFactoryValue(ObjectFactory(type, std::forward<Args>(args)...)));
    }

    /**
     * Installs TWT on an AP and on the stations that are declared to it, with one profile for all
     * of them. There may be none. Throws TwtConfigError if it cannot work.
     */
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations = {},
                                     const TwtStationProfile& profile = {}) const;
    /// Installs TWT, with a profile for each station.
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations,
                                     const std::vector<TwtStationProfile>& profiles) const;

    /**
     * Installs TWT on one more station and declares it to an AP, before or during the run. A
     * station that roams may be declared to each AP, here or in Install(); the first call sets its
     * attributes. Returns null for a profile without TWT.
     */
    Ptr<TwtStationManager> Add(Ptr<NetDevice> ap,
                               Ptr<NetDevice> station,
                               const TwtStationProfile& profile = {}) const;

    /**
     * Installs TWT on stations without declaring them to any AP, before or during the run. Each
     * asks whichever AP it associates with, which then knows only what its frames show.
     */
    void InstallStations(const NetDeviceContainer& stations) const;

    /// The manager on a station's device; null if it has none.
    static Ptr<TwtStationManager> GetStationManager(Ptr<NetDevice> station);

    /// Enables all the module's log components, with the time and the node before each line.
    static void EnableLogComponents(LogLevel level = LOG_LEVEL_ALL);

    /// Fixes the random streams of the managers on these devices. Returns how many it used.
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    /// Has a station's manager adapt ARP to its agreements, and declare its flows if it is to.
    void Connect(Ptr<NetDevice> station, const TwtStationProfile& profile) const;

    /// The factory of a station's manager, with what a plan or a profile adds to the user's
    /// settings.
    ObjectFactory MakeStationFactory(const TwtSchedulerManager& scheduler,
                                     const TwtStationProfile& profile) const;

    ObjectFactory m_manager;
    std::set<std::string> m_stationAttributes; ///< that the user has set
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
