// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::iterlink {

struct labelling_problem {
    //! For each point that was sent, and each time that it was, the likelihood of every
    //! point.
    std::vector<std::vector<float>> likelihoods{};
    std::vector<double> outer_curve{}; //!< at even steps of its prior, from 0 to 1
    int passes = 1;
};

/*!
 * The point of each label, for the few labellings that leave the outer decoder best
 * informed after the passes. It takes the feedback for erasures, which makes a demapper's
 * curve a polynomial.
 */
std::vector<std::vector<int>> anneal_labellings(const labelling_problem& problem,
                                                std::uint64_t seed);

} // namespace gr::iterlink
