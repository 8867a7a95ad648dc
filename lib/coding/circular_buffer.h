// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gr::iterlink {

//! The rate matching of LTE and NR: a transmission reads round a buffer of a word's bits.
struct circular_buffer {
    //! Stands for a dummy or filler bit, which has a place but is never sent.
    static constexpr int skipped = -1;

    std::vector<int> indices;            //!< into the mother code's word
    std::array<std::size_t, 4> starts{}; //!< of each redundancy version

    //! The indices of `count` bits, each plus `offset`.
    std::vector<int> read(int redundancy_version, int count, int offset) const;
};

//! Throws unless there are 1 to 16 versions, each from 0 to 3.
void check_redundancy_versions(const std::vector<int>& versions);

/*!
 * Throws if a word's rate is above the highest that its standard asks a receiver to
 * decode, which is given in percent. The message names the nearest sizes that fit.
 */
void check_rate(std::string_view code,
                std::int64_t data_bits,
                std::int64_t coded_bits,
                int highest_percent);

//! The one or two of the rising `sizes` that lie next to `wanted`, as "992 or 1008".
std::string nearest_sizes(const std::vector<int>& sizes, int wanted);

} // namespace gr::iterlink
