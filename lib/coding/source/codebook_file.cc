// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a codebook file. It has a row for each symbol: its codeword, then its
// probability.
#include <gnuradio/iterlink/coding/source/variable_length_code.h>

#include "util/checks.h"
#include "util/text_file.h"

#include <algorithm>
#include <charconv>

namespace gr::iterlink {
namespace {

//! These include the quotes and the empty cells that spreadsheets add.
constexpr std::string_view separators = " \t,;\"'";

std::string_view trimmed(std::string_view text)
{
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(separators)));
    return text.substr(0, text.find_last_not_of(separators) + 1);
}

} // namespace

variable_length_code variable_length_code::read(const std::string& path)
{
    const std::string text = read_text(path);
    std::vector<std::string> words;
    std::vector<double> probabilities;
    int line = 0;
    for (std::size_t start = 0, end = 0; start < text.size() && words.size() <= 256;
         start = end + 1) {
        end = std::min(text.size(), text.find_first_of("\r\n", start));
        std::string_view row = std::string_view(text).substr(start, end - start);
        end += text.compare(end, 2, "\r\n") == 0 ? 1 : 0;
        ++line;
        row = trimmed(row.substr(0, row.find('#')));
        const bool is_heading = words.empty() && row.find_first_of("0123456789") != 0;
        if (row.empty() || is_heading)
            continue;
        const std::string_view word = row.substr(0, row.find_first_of(separators));
        std::string number(trimmed(row.substr(word.size())));
        std::replace(number.begin(), number.end(), ',', '.');
        const char* number_end = number.data() + number.size();
        const auto parsed =
            std::from_chars(number.data(), number_end, probabilities.emplace_back());
        if (word.find_first_not_of("01") != std::string::npos ||
            parsed.ec != std::errc() || parsed.ptr != number_end)
            refuse(
                "'{}', line {}: a row must be a codeword and its probability, not '{}'",
                path, line, printable(row));
        words.emplace_back(word);
    }
    try {
        return { words, probabilities };
    } catch (const std::invalid_argument& error) {
        const bool lost_zeros =
            std::none_of(words.begin(), words.end(), [](const auto& word) {
                return word.size() > 1 && word[0] == '0';
            });
        refuse("'{}': {}{}", path, error.what(),
               lost_zeros && words.size() > 2
                   ? "; has a spreadsheet dropped the leading zeros?"
                   : "");
    }
}

} // namespace gr::iterlink
