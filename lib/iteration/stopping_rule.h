// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decisions.h"

#include <gnuradio/iterlink/iteration/iteration_loop.h>

#include <limits>
#include <optional>
#include <utility>

namespace gr::iterlink {

/*!
 * Decides after each iteration whether another is worth running. It uses the number of
 * errors that the LLRs L themselves expect, the sum of 1 / (1 + e^|L|), as in Hoeher,
 * Land and Sorger, "Log-Likelihood Values and Monte Carlo Simulation".
 */
class stopping_rule
{
public:
    //! Expected wrong bits in a frame that are not worth another iteration.
    static constexpr double negligible_errors = 1e-4;

    explicit stopping_rule(const loop_config& config) : d_config(config) {}

    //! A decoder may give the errors that its LLRs expect, if it has them at hand.
    bool ends_after(int passes,
                    std::span<const float> data_llrs,
                    std::optional<double> expected = {})
    {
        if (d_config.after_pass)
            d_config.after_pass(data_llrs);
        if (passes == d_config.passes)
            return true;
        if (!d_config.stop_early || data_llrs.empty())
            return false;
        const double errors = expected ? *expected : simd::expected_errors(data_llrs);
        const bool stalled = data_llrs.size() >= fewest_steady_bits &&
                             errors > d_errors * (1 - least_progress);
        const bool settled =
            d_errors < d_config.settled_ber * static_cast<double>(data_llrs.size());
        d_errors = errors;
        return errors < negligible_errors || stalled || settled;
    }

    //! Whether a sample of the frame's LLRs already shows that it expects more than
    //! `enough_errors`, and is still improving. If not, ends_after() must see them all.
    bool goes_on_after(int passes, std::span<const float> some_llrs, double enough_errors)
    {
        if (d_config.after_pass || passes == d_config.passes || d_config.settled_ber > 0)
            return false;
        if (!d_config.stop_early)
            return true;
        const double errors = simd::expected_errors(some_llrs);
        return errors < std::exchange(d_sampled_errors, errors) * (1 - least_progress) &&
               errors > enough_errors;
    }

private:
    //! An iteration that removes less than this share of the expected errors has stalled.
    static constexpr double least_progress = 0.005;
    //! A shorter frame often gets worse before it gets better.
    static constexpr std::size_t fewest_steady_bits = 1 << 14;

    const loop_config& d_config;
    double d_errors = std::numeric_limits<double>::infinity();
    double d_sampled_errors = d_errors;
};

} // namespace gr::iterlink
