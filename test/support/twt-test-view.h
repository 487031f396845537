// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_VIEW_H
#define TWT_TEST_VIEW_H

#include "ns3/twt-group-view.h"

#include <algorithm>
#include <vector>

namespace ns3
{

/// A group as a test says it is.
struct TwtTestView : TwtGroupView
{
    /// One member, with the same gain on all RUs.
    struct Member
    {
        Backlog backlog{0, 0, 0, -1};
        double gain{1e4};
        Status status{1500};
        bool pending{false};
    };

    TwtTestView(std::size_t count, uint32_t rus)
        : members(count),
          rus(rus)
    {
    }

    Status GetStatus(uint32_t member) const override
    {
        return members[member].status;
    }

    Backlog GetBacklog(uint32_t member) override
    {
        return members[member].backlog;
    }

    bool HasPendingFrames(uint32_t member) const override
    {
        return members[member].pending;
    }

    void GetGains(uint32_t member, double /* floor */, double* gains) const override
    {
        std::fill_n(gains, rus, members[member].gain);
    }

    std::vector<Member> members;
    uint32_t rus;
};

} // namespace ns3

#endif /* TWT_TEST_VIEW_H */
