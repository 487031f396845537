// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SIGNAL_FILTER_H
#define TWT_SIGNAL_FILTER_H

#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

#include <optional>
#include <unordered_map>

namespace ns3
{

class MobilityModel;

class SpectrumPhy;
struct SpectrumSignalParameters;
class WifiPhy;

/// @addtogroup twt-compat
/// @{

/**
 * Keeps a spectrum channel from handing a sleeping PHY the signals that end before it wakes. They
 * could have no effect on it, yet they are most of the work of a run with many sleepers.
 */
class TwtSignalFilter : public Object
{
  public:
    /// One PHY's part.
    struct Sleeper
    {
        Time until;   ///< it will not wake before this; set by its owner
        Time skipped; ///< the end of the signals that it was spared, before which it must not wake
        /// If it may wake at any time, how long that takes. It gets the signals that last longer.
        Time notice{Time::Max()};
        /// Set while it sends only when triggered. It is then spared the TB PPDUs of its BSS, which
        /// it would filter out, and for which its NAV is set.
        std::optional<Mac48Address> bssid{};

        /**
         * Sets when it will wake at the earliest. For a long sleep it leaves the channel's list of
         * receivers, so that a signal costs nothing for it.
         */
        void SleepUntil(Time time);
        /// Returns it to that list, as it is about to wake.
        void Rejoin();

        TwtSignalFilter* filter{nullptr};
        SpectrumPhy* receiver{nullptr}; ///< known once it has sent something
        EventId rejoin{};               ///< runs while it is off the list
    };

    static TypeId GetTypeId();

    /// The entry of a PHY, which lasts as long as its channel; null if it cannot be told apart.
    static Sleeper* Register(Ptr<WifiPhy> phy);
    /// Whether to spare a receiver a signal that starts now.
    bool Skip(const MobilityModel* receiver, Time duration, const MobilityModel* responder);

  private:
    void NotifyTx(Ptr<SpectrumSignalParameters> signal);

    std::unordered_map<const MobilityModel*, Sleeper> m_sleepers;
    Time m_busyUntil; ///< the end of all signals so far
};

/// @}

} // namespace ns3

#endif /* TWT_SIGNAL_FILTER_H */
