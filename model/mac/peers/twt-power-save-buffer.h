// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_SAVE_BUFFER_H
#define TWT_POWER_SAVE_BUFFER_H

#include "twt-held-frames.h"

#include "ns3/mac48-address.h"
#include "ns3/simple-ref-count.h"
#include "ns3/twt-flow-stats.h"

#include <functional>
#include <set>

namespace ns3
{

class WifiMac;

/// @addtogroup twt-mac-peers
/// @{

/**
 * The frames that an AP holds for stations that sleep, in legacy power save or under TWT. They are
 * kept out of the MAC's queues, where they would expire and block others. The buffer stores them
 * and drops them; when they go is decided on a link, by the station's power mode.
 */
class TwtPowerSaveBuffer : public SimpleRefCount<TwtPowerSaveBuffer>
{
  public:
    /// Told of a frame that is dropped, just before the MAC's MacTxDrop trace source is.
    using DropListener = std::function<void(Ptr<WifiMpdu> mpdu, TwtOutcome reason)>;

    /// The MAC must outlive all calls that may drop a frame.
    explicit TwtPowerSaveBuffer(WifiMac* mac);

    /// The frames for a station. The reference lasts as long as the buffer.
    TwtHeldFrames& Get(Mac48Address station);

    /**
     * Holds a data frame that has not been held before.
     *
     * @param mpdu the frame
     * @param lifetime how long to keep it
     * @param full whether a frame must be dropped for lack of room. That is the station's oldest
     *        one with a deadline, since newer ones have a better chance, or else this one.
     * @param dropped is told of that
     */
    void Hold(Ptr<WifiMpdu> mpdu,
              const TwtHeldFrames::Lifetime& lifetime,
              bool full,
              const DropListener& dropped);
    /// Holds a frame that it has lent, or a BlockAckReq. There is always room for those.
    void Return(Ptr<WifiMpdu> mpdu);
    /// The stations for which it holds frames.
    const std::set<Mac48Address>& ListStations();
    /// Drops a frame that has been taken out of the buffer.
    void Drop(Ptr<WifiMpdu> mpdu, TwtOutcome reason, const DropListener& dropped) const;

  private:
    WifiMac* m_mac;
    std::map<Mac48Address, TwtHeldFrames> m_frames;
    std::set<Mac48Address> m_holding; ///< the stations that have frames, and some that had
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_SAVE_BUFFER_H */
