// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/text_file.h"

#include "util/checks.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace gr::iterlink {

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

    if (text.starts_with("\xef\xbb\xbf"))
        return text.substr(3);
    const bool big_endian = text.starts_with("\xfe\xff");
    if (!big_endian && !text.starts_with("\xff\xfe"))
        return text;
    // Only ASCII has a meaning in these files, so other characters become '?'.
    std::string narrow;
    for (std::size_t at = 2; at + 1 < text.size(); at += 2)
        narrow +=
            text[big_endian ? at : at + 1] == 0 ? text[big_endian ? at + 1 : at] : '?';
    return narrow;
}

std::string printable(std::string_view word)
{
    std::string shown(word.substr(0, 30));
    for (char& letter : shown)
        letter = letter >= ' ' && letter <= '~' ? letter : '?';
    return shown;
}

} // namespace gr::iterlink
