// SPDX-License-Identifier: GPL-2.0-only

#include "twt-text.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iconv.h>
#include <numeric>

namespace ns3
{

namespace
{

bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

std::string
ReadBytes(const std::filesystem::path& path, std::size_t maxMebibytes)
{
    std::error_code error;
    std::ifstream file(path, std::ios::binary);
    if (!file || std::filesystem::is_directory(path, error))
    {
        TwtRefuse(path.string(), ": cannot be read as a file; check the path");
    }
    const std::size_t limit = maxMebibytes << 20;
    // A pipe has no size, so the reading is bounded too.
    bool tooLarge = std::filesystem::file_size(path, error) > limit && !error;
    std::string bytes;
    for (std::string chunk(1 << 16, '\0');
         !tooLarge && (file.read(chunk.data(), static_cast<std::streamsize>(chunk.size())) ||
                       file.gcount() > 0);)
    {
        bytes.append(chunk, 0, file.gcount());
        tooLarge = bytes.size() > limit;
    }
    if (tooLarge)
    {
        TwtRefuse(path.string(),
                  ": is larger than the limit of ",
                  maxMebibytes,
                  " MiB; shorten it");
    }
    return bytes;
}

/// Our files start with ASCII, so the zero bytes give away a wide encoding that has no mark.
const char*
DetectWideEncoding(std::string_view bytes)
{
    using namespace std::string_view_literals;
    if (StartsWith(bytes, "\xff\xfe\0\0"sv) || StartsWith(bytes, "\0\0\xfe\xff"sv))
    {
        return "UTF-32";
    }
    if (StartsWith(bytes, "\xff\xfe") || StartsWith(bytes, "\xfe\xff"))
    {
        return "UTF-16";
    }
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    {
        return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return nullptr;
}

std::optional<std::string>
ToUtf8(std::string bytes, const char* encoding)
{
    std::string text(2 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    text.resize(text.size() - outLeft);
    return inLeft == 0 ? std::optional(text) : std::nullopt;
}

std::size_t
CountEdits(const std::string& a, const std::string& b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (char c : a)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j)
        {
            const std::size_t best =
                std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)});
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row.back();
}

} // namespace

std::string
TwtReadText(const std::filesystem::path& path, std::size_t maxMebibytes)
{
    std::optional<std::string> raw = ReadBytes(path, maxMebibytes);
    if (const char* encoding = DetectWideEncoding(*raw))
    {
        raw = ToUtf8(std::move(*raw), encoding);
    }
    if (!raw || raw->find('\0') != std::string::npos)
    {
        TwtRefuse(path.string(), ": is not text; save it as UTF-8");
    }
    std::string text;
    text.reserve(raw->size());
    for (std::size_t i = StartsWith(*raw, "\xef\xbb\xbf") ? 3 : 0; i < raw->size(); ++i)
    {
        if ((*raw)[i] != '\r')
        {
            text += (*raw)[i];
        }
        else if ((*raw)[i + 1] != '\n')
        {
            text += '\n';
        }
    }
    return text;
}

std::string_view
TwtTrim(std::string_view text)
{
    for (std::size_t before = 0; before != text.size();)
    {
        before = text.size();
        for (std::string_view space : {" ", "\t", "\xc2\xa0", "\xe2\x80\xaf"})
        {
            if (StartsWith(text, space))
            {
                text.remove_prefix(space.size());
            }
            if (text.size() >= space.size() && text.substr(text.size() - space.size()) == space)
            {
                text.remove_suffix(space.size());
            }
        }
    }
    return text;
}

std::string
TwtLower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::optional<double>
TwtParseNumber(std::string_view text)
{
    std::string digits(TwtTrim(text));
    std::replace(digits.begin(), digits.end(), ',', '.');
    const char* end = digits.data() + digits.size();
    double value = 0;
    const auto [stop, error] =
        std::from_chars(digits.data() + (StartsWith(digits, "+") ? 1 : 0), end, value);
    return error == std::errc() && stop == end && std::isfinite(value) ? std::optional(value)
                                                                       : std::nullopt;
}

bool
TwtLooksGrouped(std::string_view text)
{
    text = TwtTrim(text);
    const std::size_t mark = text.find_first_not_of("0123456789");
    return mark >= 1 && mark <= 3 && text[0] != '0' && text.size() == mark + 4 &&
           (text[mark] == ',' || text[mark] == '.') &&
           text.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
}

std::string
TwtFindNearest(const std::string& text, const std::vector<std::string>& choices)
{
    const std::string lower = TwtLower(text.substr(0, 100));
    return *std::min_element(choices.begin(),
                             choices.end(),
                             [&lower](const std::string& a, const std::string& b) {
                                 return CountEdits(lower, TwtLower(a)) <
                                        CountEdits(lower, TwtLower(b));
                             });
}

std::string
TwtList(const std::vector<std::string>& words)
{
    std::string list;
    for (const std::string& word : words)
    {
        list += (list.empty() ? "" : ", ") + word;
    }
    return list;
}

std::string
TwtExpandHome(const std::string& path)
{
    if (path != "~" && path.rfind("~/", 0) != 0)
    {
        return path;
    }
    const char* home = std::getenv("HOME");
    if (home == nullptr || *home == '\0')
    {
        TwtRefuse(path, ": HOME is not set, so ~ has no meaning; give the whole path");
    }
    return home + path.substr(1);
}

} // namespace ns3
