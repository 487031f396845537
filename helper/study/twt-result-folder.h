// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULT_FOLDER_H
#define TWT_RESULT_FOLDER_H

#include "../stats/twt-json-value.h"
#include "../stats/twt-output-folder.h"

#include "ns3/twt-slotted-engine.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// The folder of a run's result files, for a scenario and for a user's program alike.
class TwtResultFolder : public TwtOutputFolder
{
  public:
    /// The most APs whose captures count as results.
    static constexpr uint32_t MAX_CAPTURES = 127;

    /// The file of the capture at an AP, from 0: ap.pcap, ap2.pcap and so on.
    static std::string NameCapture(uint32_t ap);

    /// Throws TwtConfigError if the folder cannot be written to.
    explicit TwtResultFolder(const std::filesystem::path& folder);

    /// Opens allocations.csv, packets.csv and maybe sleep.csv, and returns what writes their rows.
    TwtObservers OpenTraces(bool byFlow, bool sleep);
    /// Writes stations.csv from a summary, and aps.csv if that lists the APs.
    void WriteTables(TwtJsonValue& summary, bool withAps);
};

/// @}

} // namespace ns3

#endif /* TWT_RESULT_FOLDER_H */
