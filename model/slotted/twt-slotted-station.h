// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLOTTED_STATION_H
#define TWT_SLOTTED_STATION_H

#include "twt-slotted-buffer.h"

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/// A station in the slotted engine: what all its service periods share.
struct TwtSlottedStation
{
    /**
     * @param setup of its run
     * @param station its number
     * @param tickNs the unit in which its buffers count time
     * @param beacons whether it wakes for them
     */
    TwtSlottedStation(const TwtSlottedRun::Setup& setup,
                      uint32_t station,
                      int64_t tickNs,
                      bool beacons);

    /// The use of its radio, if it has slept so.
    TwtRadioUse GetRadio(const TwtSleepAccount::Totals& totals) const;
    /// Its results, once the run has ended at a time and it has slept so.
    TwtStationStats Finish(int64_t endNs, const TwtSleepAccount::Totals& totals);

    int64_t tickNs;
    TwtSlottedBuffer uplink;
    TwtSlottedBuffer downlink;
    TwtSleepAccount sleep;
    TwtRadioUse radio{}; ///< but for its sleep
    /// As its last run left it. The next goes on from there.
    std::optional<TwtPowerAccount> account{};
    uint32_t reported{0};  ///< the backlog that its last answer to a trigger showed the AP
    int64_t reportedNs{0}; ///< the time of that answer
};

/// @}

} // namespace ns3

#endif /* TWT_SLOTTED_STATION_H */
