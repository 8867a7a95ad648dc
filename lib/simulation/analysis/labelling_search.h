// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::iterlink {

struct labelling_problem {
    //! For each point that was sent, and each time that it was, the likelihood of every
    //! point.
    std::vector<std::vector<float>> likelihoods{};
    std::vector<double>
        outer_curve{}; //!< at even steps of a priori information, from 0 to 1
    int passes = 1;
};

/*!
 * Searches by simulated annealing for the labellings that give the outer decoder the most
 * information after the iterations, and returns the point of each label for the best few.
 * It models the feedback as an erasure channel, which makes a demapper's EXIT curve a
 * polynomial: see Ashikhmin, Kramer and ten Brink, "Extrinsic Information Transfer
 * Functions: Model and Erasure Channel Properties".
 */
std::vector<std::vector<int>> anneal_labellings(const labelling_problem& problem,
                                                std::uint64_t seed);

} // namespace gr::iterlink
