// SPDX-License-Identifier: GPL-2.0-only

#include "twt-output-folder.h"

#include "twt-interrupt.h"

#include "ns3/twt-error.h"

#include <cstdlib>
#include <cstring>

namespace ns3
{

namespace fs = std::filesystem;

TwtOutputFolder::TwtOutputFolder(fs::path folder, std::vector<std::string> family)
    : m_folder(std::move(folder)),
      m_family(std::move(family))
{
    const auto lock = TwtHoldSignals();
    std::error_code error;
    for (fs::path path = m_folder;
         !path.empty() && fs::symlink_status(path, error).type() == fs::file_type::not_found;
         path = path.parent_path())
    {
        m_made.push_back(path);
    }
    fs::create_directories(m_folder, error);
    std::string staging = (m_folder / ".partial-XXXXXX").string();
    if (error || mkdtemp(staging.data()) == nullptr)
    {
        const int cause = error ? error.value() : errno;
        Discard();
        if (cause == ENOSPC || cause == EDQUOT) // no fault of the input
        {
            TwtFailToWrite(m_folder.string(), cause);
        }
        TwtRefuse("--out=",
                  m_folder.string(),
                  ": ",
                  std::strerror(cause),
                  "; name a folder that you can write to");
    }
    m_staging = staging;
    TwtSetCleanUp([this] { Discard(); });
    sigset_t brokenPipe;
    sigemptyset(&brokenPipe);
    sigaddset(&brokenPipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &brokenPipe, &m_signalMask);
}

TwtOutputFolder::~TwtOutputFolder()
{
    const auto lock = TwtHoldSignals();
    TwtSetCleanUp(nullptr);
    Discard();
    pthread_sigmask(SIG_SETMASK, &m_signalMask, nullptr);
}

void
TwtOutputFolder::Discard()
{
    std::error_code ignored;
    // After a signal, the run may open one more file meanwhile.
    for (int tries = 0; tries < 3 && fs::exists(m_staging, ignored); ++tries)
    {
        fs::remove_all(m_staging, ignored);
    }
    for (const fs::path& path : m_made)
    {
        fs::remove(path, ignored); // only if it is empty
    }
}

fs::path
TwtOutputFolder::GetPath(const std::string& name) const
{
    return m_staging / name;
}

std::string
TwtOutputFolder::GetName(const std::string& name) const
{
    return (m_folder / name).string();
}

std::ostream&
TwtOutputFolder::Open(const std::string& name)
{
    return m_files.emplace_back(GetPath(name), GetName(name)).GetStream();
}

void
TwtOutputFolder::Close()
{
    for (TwtOutputFile& file : m_files)
    {
        file.Close();
    }
}

fs::path
TwtOutputFolder::Commit()
{
    Close();
    if (TwtOutputFile* printed = TwtOutputFile::FindStandardOutput();
        printed != nullptr && printed->Flush() != EPIPE)
    {
        printed->Check();
    }
    const auto lock = TwtHoldSignals();
    fs::path earlier;
    for (const std::string& name : m_family)
    {
        if (!fs::exists(fs::symlink_status(m_folder / name)))
        {
            continue;
        }
        for (int number = 1; earlier.empty(); ++number)
        {
            if (const fs::path path = m_folder / TwtJoin("earlier-", number);
                !fs::exists(path) && fs::create_directory(path))
            {
                earlier = path;
            }
        }
        fs::rename(m_folder / name, earlier / name);
    }
    for (auto name = m_family.rbegin(); name != m_family.rend(); ++name)
    {
        if (fs::exists(GetPath(*name)))
        {
            fs::rename(GetPath(*name), m_folder / *name);
        }
    }
    Discard();
    TwtSetCleanUp(nullptr);
    return earlier;
}

} // namespace ns3
