// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CHANNEL_TRACE_H
#define TWT_CHANNEL_TRACE_H

#include "ns3/twt-channel-model.h"

#include <filesystem>

namespace ns3
{

/// Reads gains from the columns block, station, ru and gain, for so many stations and RUs.
Ptr<TwtTraceChannel> TwtReadChannelTrace(const std::filesystem::path& path,
                                         double noise,
                                         uint32_t stations,
                                         uint32_t rus);

} // namespace ns3

#endif /* TWT_CHANNEL_TRACE_H */
