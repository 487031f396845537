// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_HELPER_H
#define TWT_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/twt-scheduler-manager.h"

namespace ns3
{

/// Installs broadcast TWT on an AP and its stations, whose MACs TwtMacHelper has made.
class TwtHelper
{
  public:
    TwtHelper();

    /// Adds a group. Its offset counts from the manager's StartTime.
    void AddGroup(Time offset, Time interval, Time duration);
    /// Sets an attribute of the TwtSchedulerManager.
    void SetAttribute(const std::string& name, const AttributeValue& value);
    /// Sets an attribute of each TwtStationManager. The profile sets BufferSize.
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

    /// Installs TWT, with one profile for all stations. Throws TwtConfigError if it cannot work.
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations,
                                     const TwtStationProfile& profile = {}) const;
    /// Installs TWT, with a profile for each station.
    Ptr<TwtSchedulerManager> Install(Ptr<NetDevice> ap,
                                     const NetDeviceContainer& stations,
                                     const std::vector<TwtStationProfile>& profiles) const;

    /// Fixes the random streams of the managers on these devices. Returns how many it used.
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    ObjectFactory m_manager;
    ObjectFactory m_station;
    std::vector<TwtGroup> m_groups;
};

} // namespace ns3

#endif /* TWT_HELPER_H */
