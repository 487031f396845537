// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRACE_FILES_H
#define TWT_TRACE_FILES_H

#include "ns3/twt-channel-model.h"
#include "ns3/twt-trace-traffic.h"

#include <filesystem>

namespace ns3
{

/**
 * Reads bursts from the columns bytes and either time_s or gap_s, the time to the next burst.
 * The columns are named for a file that has no header.
 */
Ptr<TwtTraceTraffic> TwtReadTrafficTrace(const std::filesystem::path& path,
                                         const std::vector<std::string>& columns);

/// Reads gains from the columns block, station, ru and gain, for so many stations and RUs.
Ptr<TwtTraceChannel> TwtReadChannelTrace(const std::filesystem::path& path,
                                         double noise,
                                         uint32_t stations,
                                         uint32_t rus);

} // namespace ns3

#endif /* TWT_TRACE_FILES_H */
