// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/punctured_code.h>

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

std::vector<int> indices_kept(int bits, const std::vector<int>& pattern)
{
    in_range("the pattern's length", pattern.size(), 1, limits::coded_bits);
    for (const int sent : pattern)
        in_range("each of pattern", sent, 0, 1);
    std::vector<int> indices;
    for (int index = 0; index < bits; ++index)
        if (pattern[index % pattern.size()] != 0)
            indices.push_back(index);
    return indices;
}

} // namespace

punctured_code::punctured_code(const channel_code::sptr& mother,
                               const std::vector<int>& pattern,
                               int multiple_of)
    : rate_matched_code(mother,
                        indices_kept(not_null("code", mother)->coded_bits(), pattern),
                        multiple_of)
{
}

channel_code::sptr padded(channel_code::sptr code, int block_bits)
{
    if (not_null("code", code)->coded_bits() %
            in_range("block_bits", block_bits, 1, limits::coded_bits) ==
        0)
        return code;
    return std::make_shared<punctured_code>(std::move(code), std::vector{ 1 },
                                            block_bits);
}

} // namespace gr::iterlink
