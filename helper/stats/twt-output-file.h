// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_OUTPUT_FILE_H
#define TWT_OUTPUT_FILE_H

#include <cstdio>
#include <filesystem>
#include <ostream>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// Throws a std::runtime_error that names a file and the cause, which is a value of errno.
[[noreturn]] void TwtFailToWrite(const std::string& name, int error);

/// A file that remembers why a write failed, which a std::ofstream does not.
class TwtOutputFile : private std::streambuf
{
  public:
    /**
     * Throws if the file cannot be opened.
     *
     * @param path the file
     * @param name what messages call it
     * @param mode as for fopen()
     */
    TwtOutputFile(const std::filesystem::path& path, std::string name, const char* mode = "wb");
    TwtOutputFile(const TwtOutputFile&) = delete;
    TwtOutputFile& operator=(const TwtOutputFile&) = delete;
    ~TwtOutputFile() override;

    /// The first call makes std::cout write through it.
    static TwtOutputFile& GetStandardOutput();

    /// That file, if the call has been made; a user's program keeps its own std::cout.
    static TwtOutputFile* FindStandardOutput();
    /// Where to write, until Close().
    std::ostream& GetStream();
    /// Returns the errno of the first write that failed, or 0.
    int Flush();
    /// Throws if a write has failed.
    void Check();
    /// Closes the file, and then does the same.
    void Close();

  private:
    TwtOutputFile();

    int overflow(int c) override;
    std::streamsize xsputn(const char* text, std::streamsize size) override;
    int sync() override;

    std::string m_name;
    std::FILE* m_file;
    std::ostream m_stream{this};
    int m_error{0};
};

/// @}

} // namespace ns3

#endif /* TWT_OUTPUT_FILE_H */
