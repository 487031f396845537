// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RESULT_FOLDER_H
#define TWT_RESULT_FOLDER_H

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
    /// Throws TwtConfigError if the folder cannot be written to.
    explicit TwtResultFolder(const std::filesystem::path& folder);

    /// Opens allocations.csv, packets.csv and maybe sleep.csv, and returns what writes their rows.
    TwtObservers OpenTraces(bool byFlow, bool sleep);
};

/// @}

} // namespace ns3

#endif /* TWT_RESULT_FOLDER_H */
