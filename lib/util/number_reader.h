// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/checks.h"

#include <cstdint>
#include <string>

namespace gr::iterlink {

/*!
 * Reads the integers of a text file one by one. It skips a byte-order mark and comments
 * after # or %, and accepts UTF-16 and any line ending. Its errors name the file and the
 * line.
 */
class number_reader
{
public:
    explicit number_reader(const std::string& path);

    //! Throws unless the next number is in this range. `what` names it in the error.
    int next(std::string_view what, int lowest, int highest);

    //! Takes the next number if it is 0.
    bool skip_zero();
    bool at_end();

    std::string_view text() const { return d_text; }

    //! Throws an error that names the line of the number read last.
    [[noreturn]] void fail(std::string_view cause) const;

private:
    std::string_view peek();

    std::string d_path;
    std::string d_text;
    std::size_t d_position = 0;
    int d_line = 1;
    int d_line_of_last = 1;
};

} // namespace gr::iterlink
