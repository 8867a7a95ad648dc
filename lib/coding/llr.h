// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace gr::iterlink {

inline float clipped(float llr)
{
    return std::isnan(llr) ? 0.0F : std::min(std::max(llr, -limits::llr), limits::llr);
}

//! A stage's prior may be empty, and may hold anything.
inline float prior_at(std::span<const float> priors, std::size_t index)
{
    return priors.empty() ? 0.0F : clipped(priors[index]);
}

//! Of the first LLRs, as many as there are `bits`.
inline int wrong_decisions(std::span<const std::uint8_t> bits,
                           std::span<const float> llrs)
{
    int errors = 0;
    for (std::size_t bit = 0; bit < bits.size(); ++bit)
        errors += static_cast<int>(llrs[bit] > 0) ^ bits[bit];
    return errors;
}

} // namespace gr::iterlink
