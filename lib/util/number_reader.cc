// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/number_reader.h"

#include "util/text_file.h"

#include <charconv>

namespace gr::iterlink {

number_reader::number_reader(const std::string& path)
    : d_path(path),
      d_text(read_text(path))
{
}

std::string_view number_reader::peek()
{
    constexpr std::string_view separators = " \t\r\n\f\v#%";
    const std::string_view text = d_text;
    while (d_position < text.size() &&
           separators.find(text[d_position]) != std::string_view::npos) {
        const char separator = text[d_position++];
        if (separator == '#' || separator == '%')
            d_position = std::min(text.find_first_of("\r\n", d_position), text.size());
        else if (separator == '\n' || (separator == '\r' && d_text[d_position] != '\n'))
            ++d_line;
    }
    return text.substr(d_position,
                       text.find_first_of(separators, d_position) - d_position);
}

int number_reader::next(std::string_view what, int lowest, int highest)
{
    const std::string_view word = peek();
    if (word.empty())
        fail(fmt::format("the file ends before {}", what));
    d_position += word.size();
    d_line_of_last = d_line;
    int number = 0;
    const auto parsed = std::from_chars(word.data(), word.data() + word.size(), number);
    if (parsed.ec != std::errc() || parsed.ptr != word.data() + word.size() ||
        number < lowest || number > highest)
        fail(fmt::format("{} must be from {} to {}, not '{}'", what, lowest, highest,
                         printable(word)));
    return number;
}

bool number_reader::skip_zero()
{
    if (peek() != "0")
        return false;
    ++d_position;
    return true;
}

bool number_reader::at_end()
{
    if (peek().empty())
        return true;
    d_line_of_last = d_line;
    return false;
}

void number_reader::fail(std::string_view cause) const
{
    refuse("'{}', line {}: {}", d_path, d_line_of_last, cause);
}

} // namespace gr::iterlink
