// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/text_file.h"

#include "util/checks.h"

#include <iconv.h>
#include <memory>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace gr::iterlink {

namespace {

std::string utf8_from_utf16(std::string& bytes, const std::string& path)
{
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", "UTF-16"),
                                                            iconv_close);
    std::string text(2 * bytes.size(), 0);
    std::array ends{ bytes.data(), text.data() };
    std::array left{ bytes.size(), text.size() };
    if (iconv(converter.get(), ends.data(), left.data(), &ends[1], &left[1]) == SIZE_MAX)
        refuse("'{}' starts as UTF-16, and is not", path);
    return text.substr(0, text.size() - left[1]);
}

} // namespace

std::string read_text(const std::string& path)
{
    constexpr std::size_t most_bytes = std::size_t{ 1 } << 26;
    std::ifstream file(path, std::ios::binary);
    std::string text;
    std::array<char, 1 << 16> chunk;
    while (file.read(chunk.data(), chunk.size()).gcount() > 0 &&
           text.size() <= most_bytes)
        text.append(chunk.data(), file.gcount());
    if (text.size() > most_bytes)
        refuse("'{}' is past the limit of 64 MiB", path);
    if (!file.eof())
        refuse("cannot read '{}': {}", path, std::strerror(errno));

    // Windows saves "Unicode" as UTF-16, and marks that and UTF-8 in the first bytes.
    if (text.starts_with("\xfe\xff") || text.starts_with("\xff\xfe"))
        return utf8_from_utf16(text, path);
    return text.starts_with("\xef\xbb\xbf") ? text.substr(3) : text;
}

std::string printable(std::string_view word)
{
    std::string shown(word.substr(0, 30));
    for (char& letter : shown)
        letter = letter >= ' ' && letter <= '~' ? letter : '?';
    return shown;
}

} // namespace gr::iterlink
