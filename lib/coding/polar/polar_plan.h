// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/polar.h"

#include <algorithm>
#include <array>
#include <vector>

namespace gr::iterlink {

/*!
 * Where each bit of an NR polar word goes. A segment has inputs u and outputs x = u G,
 * and a place is an index into either. Bits are sliced: each bit of a `Slices` belongs to
 * another frame, or to another path of a list.
 */
struct polar_plan {
    //! Throws for sizes that the standard does not have.
    polar_plan(int coded_bits, int data_bits);

    std::size_t length() const { return tree.size() / 2; }

    //! Calls visit(input, what it should be) for each bit of the CRC and each parity
    //! check.
    template <class Slices, class Visit>
    void each_check_bit(std::span<Slices> inputs, const Visit& visit) const
    {
        // The division by the CRC's polynomial leaves the remainder behind the data.
        std::array<Slices, simd::longest_polar_word> division{};
        const std::size_t payload = information.size() - crc_taps.back();
        for (std::size_t bit = 0; bit < payload; ++bit) {
            const Slices quotient = division[bit] ^ inputs[information[bit]];
            for (const std::size_t tap : crc_taps)
                division[bit + tap] ^= quotient;
        }
        for (std::size_t bit = payload; bit < information.size(); ++bit)
            visit(inputs[information[bit]], division[bit]);
        for (const std::size_t check : parity_checks) {
            Slices sum = 0;
            for (const std::size_t place : information)
                sum ^= place < check && (check - place) % 5 == 0 ? inputs[place] : 0;
            visit(inputs[check], sum);
        }
    }

    std::size_t segments;
    std::size_t fillers; //!< zeros in front of the data, so that the segments are equal
    std::size_t segment_bits; //!< of data in each, with the fillers
    //! How far each further term of the CRC's polynomial lies under the highest.
    std::vector<std::size_t> crc_taps;
    std::vector<std::size_t> information; //!< the places of the data and the CRC, rising
    std::vector<std::size_t> parity_checks;
    std::vector<std::uint32_t> sent;    //!< the output that each bit of a segment sends
    std::vector<std::size_t> shortened; //!< outputs that are always 0
    std::vector<simd::polar_node> tree;
};

//! Multiplies by G, which is its own inverse.
template <class Slices>
void polar_transform(std::span<Slices> bits)
{
    // The three shortest stages stay in registers.
    for (Slices* eight = bits.data(); eight != bits.data() + bits.size(); eight += 8) {
#pragma GCC unroll 24
        for (std::size_t step = 0; step < 24; ++step)
            if (const std::size_t half = 1U << step / 8; (step % 8 & half) == 0)
                eight[step % 8] ^= eight[step % 8 + half];
    }
    for (std::size_t half = 8; half < bits.size(); half *= 2)
        for (Slices* left = bits.data(); left != bits.data() + bits.size();
             left += 2 * half)
            for (std::size_t first = 0; first < half; first += 8) {
                std::array<Slices, 8> right;
                std::copy_n(left + half + first, 8, right.begin());
                for (std::size_t bit = 0; bit < 8; ++bit)
                    left[first + bit] ^= right[bit];
            }
}

} // namespace gr::iterlink
