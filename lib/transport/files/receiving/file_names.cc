// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/file_names.h"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace gr::iterlink {
namespace {

using boost::locale::conv::utf_to_utf;

//! Among them are the marks that reverse text, which could disguise a name's ending.
bool is_unsafe_in_a_name(char32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x61c ||
           code == 0x200e || code == 0x200f || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) ||
           std::u32string_view(U"<>:\"|?*`$").find(code) != std::u32string_view::npos;
}

//! Boost's conversion would drop the byte behind a bad one too, such as the dot of
//! café.txt in Latin-1.
std::u32string code_points_of(const std::string& text)
{
    namespace utf = boost::locale::utf;
    std::u32string codes;
    for (auto next = text.begin(); next != text.end();) {
        const auto first = next;
        const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
        const bool is_valid = code != utf::illegal && code != utf::incomplete;
        codes.push_back(is_valid ? code : U'_');
        next = is_valid ? next : first + 1;
    }
    return codes;
}

} // namespace

std::string safe_file_name(const std::string& sent, int number)
{
    constexpr std::size_t most_bytes = 255;
    constexpr std::size_t longest_ending = 16;
    std::u32string codes = code_points_of(sent);
    codes.erase(0, codes.find_last_of(U"/\\") + 1);
    codes.erase(codes.find_last_not_of(U". ") + 1);
    std::replace_if(codes.begin(), codes.end(), is_unsafe_in_a_name, U'_');
    if (codes.find_first_of(U".-~ ") == 0)
        codes.insert(codes.begin(), U'_');
    const std::string name = codes.empty() ? "unnamed" : utf_to_utf<char>(codes);

    std::string ending = std::filesystem::path(name).extension();
    if (ending.size() > longest_ending)
        ending.clear();
    const std::string stem = name.substr(0, name.size() - ending.size());
    if (number > 0)
        ending = fmt::format("-{}{}", number, ending);
    // The conversion drops a character that the cut has split.
    return utf_to_utf<char>(stem.substr(0, most_bytes - ending.size())) + ending;
}

} // namespace gr::iterlink
