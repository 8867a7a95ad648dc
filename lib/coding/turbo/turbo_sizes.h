// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>

#include <array>

namespace gr::iterlink {

// What can be told of a turbo code without building it.

//! A receiver may skip a transmission above this rate (3GPP TS 36.213, 7.1.7).
inline constexpr int highest_turbo_rate_percent = 93;

inline constexpr std::array ccsds_turbo_sizes{ 1784, 3568, 7136, 8920 };
inline constexpr std::array ccsds_inverse_rates{ 2, 3, 4, 6 };
inline constexpr int ccsds_tail_steps = 4;
inline constexpr int lte_feedback = 013;
inline constexpr int lte_forward = 015;

//! Returns the encoders' memory. Throws unless turbo_code() takes these.
int check_turbo_polynomials(int feedback, int forward);
void check_lte_size(int block_bits);
void check_ccsds_size(int data_bits, int inverse_rate);

//! The bits of a word of rate 1/3, with both tails.
inline std::int64_t unpunctured_turbo_bits(std::int64_t data_bits, int memory)
{
    return 3 * data_bits + 4 * memory;
}

} // namespace gr::iterlink
