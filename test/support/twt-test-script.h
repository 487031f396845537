// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_SCRIPT_H
#define TWT_TEST_SCRIPT_H

#include "twt-test-bss.h"
#include "twt-test-flow.h"

#include <algorithm>
#include <list>

namespace ns3
{

/// A BSS whose helper is as it comes.
struct TwtTestScript : TwtTestBss
{
    explicit TwtTestScript(const Options& options = {1})
        : TwtTestBss(options)
    {
        ResetHelper();
    }

    /// With one group of 50 ms, unless the duration is 0.
    void Install(int durationMs, const TwtStationProfile& profile = {})
    {
        if (durationMs > 0)
        {
            twt.AddGroup(Time(), MilliSeconds(50), MilliSeconds(durationMs));
        }
        manager = twt.Install(ap, stations, profile);
    }

    /// Packets of 1,400 bytes for a second, between the AP and the first station.
    const TwtTestFlow& Send(bool up, uint32_t count, uint8_t tid = 0)
    {
        return flows.emplace_back(
            nodes.Get(up ? 1 : 0),
            nodes.Get(up ? 0 : 1),
            addresses.GetAddress(up ? 0 : 1),
            TwtTestFlow::Load{Seconds(1), Seconds(1) / count, count, 1400, tid});
    }

    /// Runs until all packets have ended, and returns the notes, a line for each.
    std::string Audit()
    {
        Run(Seconds(1), Seconds(2.8));
        std::string text;
        for (const std::string& note : manager->Audit())
        {
            text += note + "\n";
        }
        return text;
    }

    Ptr<TwtSchedulerManager> manager;
    std::list<TwtTestFlow> flows;
};

/// The notes if they are not exactly one, or that lacks the words; else nothing.
inline std::string
FindOtherThan(const std::string& notes, const std::string& words)
{
    const bool expected =
        std::count(notes.begin(), notes.end(), '\n') == 1 && notes.find(words) != std::string::npos;
    return expected ? "" : "not just \"" + words + "\": " + notes;
}

} // namespace ns3

#endif /* TWT_TEST_SCRIPT_H */
