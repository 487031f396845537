// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_HELD_FRAMES_H
#define TWT_HELD_FRAMES_H

#include "ns3/nstime.h"
#include "ns3/ptr.h"

#include <array>
#include <map>
#include <optional>
#include <vector>

namespace ns3
{

class WifiMpdu;

/// @addtogroup twt-mac-peers
/// @{

/**
 * The frames that an AP holds for one station. Those of a TID are in the order in which they go:
 * those that were sent before, then by deadline, and those that have none as they came.
 */
class TwtHeldFrames
{
  public:
    /// Stands for a TID among the frames that are not data.
    static constexpr uint8_t NOT_DATA = 8;

    struct Frame
    {
        Ptr<WifiMpdu> mpdu;
        uint64_t serial; ///< of its arrival
        Time since;
        Time expiry;      ///< it is of no use later
        bool hasDeadline; ///< that is its expiry, from a TwtDeadlineTag
    };

    /// How long a new frame is kept.
    struct Lifetime
    {
        Time expiry;
        bool byDeadline; ///< a frame that has a TwtDeadlineTag is kept until that deadline instead
        std::optional<Time> deadline; ///< if set, it stands for the one in the tag
    };

    /// The frames of a TID, by their places in the order.
    using List = std::map<std::pair<Time, uint64_t>, Frame>;

    TwtHeldFrames();
    ~TwtHeldFrames();

    /// Takes in a frame. One that was lent returns to its old place, with its old expiry.
    void Add(Ptr<WifiMpdu> mpdu, const Lifetime& lifetime = {Time::Max(), false, std::nullopt});
    /// Removes a frame for good.
    Ptr<WifiMpdu> Remove(const Frame& frame);
    /// Removes a frame that goes to the MAC's queue, and keeps its place in case it comes back.
    Ptr<WifiMpdu> Lend(const Frame& frame);
    /// Forgets the frames that were lent and have left that queue. Returns how many are still
    /// there.
    std::size_t CountLent();
    bool IsLent(Ptr<const WifiMpdu> mpdu) const;
    /// The record of such a frame; null for any other.
    const Frame* FindLent(Ptr<const WifiMpdu> mpdu) const;

    const List& Get(uint8_t tid) const;
    std::size_t GetSize() const;
    /// How many frames of a TID came before a time.
    uint32_t CountData(uint8_t tid, Time before) const;
    /// The oldest frame that is next of its TID and has a deadline within reach; null if none does.
    const Frame* FindOldestWithDeadline() const;
    /// Keeps the frames that have no deadline until a time at least.
    void KeepUntil(Time time);
    /// No frame expires before this.
    Time GetNextExpiry() const;
    /// Removes and returns the frames that expire before a time: all, or those of a TID that have a
    /// deadline.
    std::vector<Frame> Expire(Time time, std::optional<uint8_t> tid = std::nullopt);

  private:
    static std::pair<Time, uint64_t> GetPlace(const Frame& frame);
    List& GetList(const Frame& frame);

    std::array<List, NOT_DATA + 1> m_lists;
    std::map<const WifiMpdu*, Frame> m_lent;
    uint64_t m_serial{0};
    Time m_nextExpiry{Time::Max()};
};

/// @}

} // namespace ns3

#endif /* TWT_HELD_FRAMES_H */
