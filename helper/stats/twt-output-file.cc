// SPDX-License-Identifier: GPL-2.0-only

#include "twt-output-file.h"

#include <cerrno>
#include <cstring>
#include <iostream>
#include <utility>

namespace ns3
{

namespace
{

/// It is never freed, since std::cout outlives static objects.
TwtOutputFile* g_standardOutput = nullptr;

} // namespace

void
TwtFailToWrite(const std::string& name, int error)
{
    throw std::runtime_error(name + ": could not be written: " + std::strerror(error));
}

TwtOutputFile::TwtOutputFile(const std::filesystem::path& path, std::string name, const char* mode)
    : m_name(std::move(name)),
      m_file(std::fopen(path.c_str(), mode))
{
    if (m_file == nullptr)
    {
        TwtFailToWrite(m_name, errno);
    }
}

TwtOutputFile::TwtOutputFile()
    : m_name("standard output"),
      m_file(stdout)
{
    std::cout.rdbuf(this);
}

TwtOutputFile::~TwtOutputFile()
{
    if (m_file != nullptr)
    {
        std::fclose(m_file);
    }
}

TwtOutputFile&
TwtOutputFile::GetStandardOutput()
{
    g_standardOutput = g_standardOutput != nullptr ? g_standardOutput : new TwtOutputFile();
    return *g_standardOutput;
}

TwtOutputFile*
TwtOutputFile::FindStandardOutput()
{
    return g_standardOutput;
}

std::ostream&
TwtOutputFile::GetStream()
{
    return m_stream;
}

int
TwtOutputFile::Flush()
{
    if (m_error == 0 && m_file != nullptr && std::fflush(m_file) != 0)
    {
        m_error = errno;
    }
    return m_error;
}

void
TwtOutputFile::Check()
{
    if (Flush() != 0)
    {
        TwtFailToWrite(m_name, m_error);
    }
}

void
TwtOutputFile::Close()
{
    // A network file system may report a failure only now.
    if (m_file != nullptr && std::fclose(std::exchange(m_file, nullptr)) != 0 && m_error == 0)
    {
        m_error = errno;
    }
    Check();
}

int
TwtOutputFile::overflow(int c)
{
    const auto character = static_cast<char>(c);
    return c == EOF || xsputn(&character, 1) == 1 ? traits_type::not_eof(c) : EOF;
}

std::streamsize
TwtOutputFile::xsputn(const char* text, std::streamsize size)
{
    // A program may go on simulating after its results are written.
    if (m_error == 0 && m_file != nullptr &&
        std::fwrite(text, 1, size, m_file) != static_cast<std::size_t>(size))
    {
        m_error = errno;
    }
    return m_error == 0 ? size : 0;
}

int
TwtOutputFile::sync()
{
    return Flush() == 0 ? 0 : -1;
}

} // namespace ns3
