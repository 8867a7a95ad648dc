// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace gr::iterlink {

//! Limits an LLR to +/- limits::llr. NaN becomes 0, which carries no information.
inline float clipped(float llr)
{
    return std::isnan(llr) ? 0.0F : std::min(std::max(llr, -limits::llr), limits::llr);
}

//! Part `index` of an array that consists of parts of `size`. An empty one stays empty.
template <class Value>
std::span<Value> part_of(std::span<Value> values, std::size_t index, std::size_t size)
{
    return values.empty() ? values : values.subspan(index * size, size);
}

//! Counts the hard decisions that differ from `bits`. Any further LLRs are ignored.
inline int count_bit_errors(std::span<const std::uint8_t> bits,
                            std::span<const float> llrs)
{
    int errors = 0;
    for (std::size_t bit = 0; bit < bits.size(); ++bit)
        errors += static_cast<int>(llrs[bit] > 0) ^ bits[bit];
    return errors;
}

} // namespace gr::iterlink
