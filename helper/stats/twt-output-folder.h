// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OUTPUT_FOLDER_H
#define TWT_OUTPUT_FOLDER_H

#include "../../helper/stats/twt-output-file.h"

#include <csignal>
#include <filesystem>
#include <list>
#include <vector>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/**
 * Writes a set of result files whole or not at all. They grow in a hidden folder, and take their
 * places in Commit(). Results that were there before move to a subfolder. A signal that comes
 * before then removes all, but for SIGPIPE, which waits for the destructor: a reader such as head
 * must not cost the results. There can be one at a time.
 */
class TwtOutputFolder
{
  public:
    /**
     * Throws TwtConfigError if the folder cannot be written to.
     *
     * @param folder made if it is missing
     * @param family every name that results of this kind may have, the one to appear last first
     */
    TwtOutputFolder(std::filesystem::path folder, std::vector<std::string> family);
    TwtOutputFolder(const TwtOutputFolder&) = delete;
    TwtOutputFolder& operator=(const TwtOutputFolder&) = delete;
    /// Without a Commit(), removes all that was made.
    ~TwtOutputFolder();

    /// Where to write a file that others open.
    std::filesystem::path GetPath(const std::string& name) const;
    /// Where a file will be after Commit(), for messages.
    std::string GetName(const std::string& name) const;
    /// Opens a file.
    std::ostream& Open(const std::string& name);
    /// Closes the files, and throws if one could not be written. Call it before printing results.
    void Close();
    /// Puts the files in place, or throws if they or standard output could not be written. Returns
    /// the subfolder of the earlier results, or an empty path.
    std::filesystem::path Commit();

  private:
    void Discard();

    std::filesystem::path m_folder;
    std::vector<std::string> m_family;
    std::vector<std::filesystem::path> m_made; ///< innermost first
    std::filesystem::path m_staging;
    std::list<TwtOutputFile> m_files;
    sigset_t m_signalMask{}; ///< as it was before
};

/// @}

} // namespace ns3

#endif /* TWT_OUTPUT_FOLDER_H */
