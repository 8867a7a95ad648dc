// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "checks.h"

#include <bit>

namespace gr::iterlink {

//! GNU Radio sends a word's top bit first, and we its lowest.
inline int reversed(int word, int bits)
{
    int result = 0;
    for (int bit = 0; bit < bits; ++bit)
        result = result << 1 | (word >> bit & 1);
    return result;
}

//! The bits that choose one of `count` things.
inline int bits_for(std::string_view name, std::int64_t count)
{
    if (count < 2 || !std::has_single_bit(static_cast<std::uint64_t>(count)))
        refuse("{} must be a power of two from 2 up, not {}", name, count);
    return std::countr_zero(static_cast<std::uint64_t>(count));
}

} // namespace gr::iterlink
