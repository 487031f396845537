// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TRAFFIC_TRACE_H
#define TWT_TRAFFIC_TRACE_H

#include "twt-setting.h"

#include <filesystem>

namespace ns3
{

/// The bursts of a table or a capture.
struct TwtTrafficTrace
{
    /// One row, or one packet.
    struct Burst
    {
        int64_t timeNs; ///< from the start of the run
        uint64_t bytes; ///< of payload
    };

    /// The keys of a flow that say how to read its file.
    static const std::vector<std::string> KEYS;

    /// Reads the file of a flow. Throws TwtConfigError if it cannot, or would have to guess.
    static TwtTrafficTrace Read(const TwtSetting& flow, const std::filesystem::path& folder);

    std::vector<Burst> bursts; ///< ascending in time
    bool packets{false};       ///< each is one packet of a capture
};

} // namespace ns3

#endif /* TWT_TRAFFIC_TRACE_H */
