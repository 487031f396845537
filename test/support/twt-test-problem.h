// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_PROBLEM_H
#define TWT_TEST_PROBLEM_H

#include "ns3/twt-cbr-traffic.h"
#include "ns3/twt-shannon-link-model.h"
#include "ns3/twt-slotted-engine.h"
#include "ns3/twt-trace-traffic.h"
#include "ns3/twt-video-traffic.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <numeric>
#include <random>

namespace ns3
{

/// A group in whole milliseconds.
inline TwtGroup
MakeGroup(int offset, int interval, int duration)
{
    return {MilliSeconds(offset), MilliSeconds(interval), MilliSeconds(duration)};
}

/// A whole number from low to high, the same with every standard library.
inline int
Draw(std::mt19937& random, int low, int high)
{
    return low + static_cast<int>(random() % (high - low + 1));
}

/// The usual and the extra seeds, or else TWT_name_SEEDS of them from TWT_name_FIRST on.
inline std::vector<uint32_t>
ListSeeds(const std::string& name, uint32_t usual, const std::vector<uint32_t>& extra = {})
{
    const char* count = std::getenv(("TWT_" + name + "_SEEDS").c_str());
    const char* first = std::getenv(("TWT_" + name + "_FIRST").c_str());
    std::vector<uint32_t> seeds(count != nullptr ? std::stoul(count) : usual);
    std::iota(seeds.begin(), seeds.end(), first != nullptr ? std::stoul(first) : 1);
    if (count == nullptr)
    {
        seeds.insert(seeds.end(), extra.begin(), extra.end());
    }
    return seeds;
}

/// Bursts given as milliseconds and packets of 1500 bytes.
inline Ptr<TwtTraffic>
MakeBursts(const std::vector<std::pair<double, int>>& bursts, int deadlineMs)
{
    auto traffic = CreateObject<TwtTraceTraffic>();
    traffic->SetAttribute("Deadline", TimeValue(MilliSeconds(deadlineMs)));
    for (const auto& [ms, packets] : bursts)
    {
        traffic->AddBurst(MicroSeconds(std::lround(ms * 1000)), uint64_t{1500} * packets);
    }
    return traffic;
}

/// Some bytes in every period, with the times in milliseconds.
inline Ptr<TwtTraffic>
MakeCbr(uint32_t bytes, int periodMs, int deadlineMs)
{
    return CreateObjectWithAttributes<TwtCbrTraffic>("Bytes",
                                                     UintegerValue(bytes),
                                                     "Period",
                                                     TimeValue(MilliSeconds(periodMs)),
                                                     "Deadline",
                                                     TimeValue(MilliSeconds(deadlineMs)));
}

/// The paper's channel and DPP under the Shannon model, with one group and no stations.
inline TwtProblem
MakeProblem(const TwtGroup& group, uint32_t rus = 4, const TwtPowerSet& powers = TwtPowerSet(1.0))
{
    return {MilliSeconds(1),
            {group},
            {},
            Create<TwtShannonLinkModel>(TwtRuLayout{rus, 52}, powers, 1e-3),
            Create<TwtDiscreteChannel>(),
            ObjectFactory("ns3::TwtDppAllocator")};
}

/// Three video, three CBR-1 and two CBR-2 stations in the paper's first group.
inline TwtProblem
MakeMixedProblem(double averagePower)
{
    TwtProblem problem = MakeProblem(MakeGroup(2, 30, 7));
    for (int i = 0; i < 8; ++i)
    {
        const Ptr<TwtTraffic> cbr = i < 6 ? TwtCbrTraffic::Cbr1() : TwtCbrTraffic::Cbr2();
        problem.stations.push_back({"",
                                    1,
                                    averagePower,
                                    500,
                                    i < 3 ? Ptr<TwtTraffic>(CreateObject<TwtVideoTraffic>()) : cbr,
                                    {}});
    }
    return problem;
}

/// Packets of 1500 bytes that 52 tones carry in 1 ms at an SNR, straight from Shannon's formula.
inline uint32_t
GetShannonPackets(double snr)
{
    return static_cast<uint32_t>(1e-3 * 52 * 78125 * std::log2(1 + snr) / 12000);
}

} // namespace ns3

#endif /* TWT_TEST_PROBLEM_H */
