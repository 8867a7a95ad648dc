// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

#include "coding/bit_slices.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <numeric>

namespace gr::iterlink {

//! Not 0, which the bit interleaver behind this code has.
constexpr std::uint64_t accumulator_interleaver_seed = 1;

repeat_accumulate_code::repeat_accumulate_code(int data_bits,
                                               int repeats,
                                               int iterations,
                                               bool stop_early)
    : repeat_accumulate_code(
          repetition_code(data_bits, repeats),
          interleaver::random(repetition_code(data_bits, repeats).coded_bits(),
                              accumulator_interleaver_seed),
          iterations,
          stop_early)
{
}

repeat_accumulate_code::repeat_accumulate_code(repetition_code repetition,
                                               interleaver order,
                                               int iterations,
                                               bool stop_early)
    : d_repetition(std::move(repetition)),
      d_order(std::move(order)),
      d_iterations(in_range("iterations", iterations, 1, limits::passes)),
      d_stop_early(stop_early)
{
    require_size("the interleaver", d_order.size(), d_repetition.coded_bits());
}

void repeat_accumulate_code::encode(std::span<const std::uint8_t> data,
                                    std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), data_bits());
    std::vector<std::uint8_t> bits(data.size());
    put_slice(data, 0, bits);
    encode_sliced(bits, coded, 1);
}

void repeat_accumulate_code::encode_sliced(std::span<const std::uint8_t> data,
                                           std::span<std::uint8_t> coded,
                                           int frames) const
{
    std::vector<std::uint8_t> repeated(d_order.size());
    d_repetition.encode_sliced(data, repeated, frames);
    d_order.interleave(repeated, coded);
    std::partial_sum(coded.begin(), coded.end(), coded.begin(), std::bit_xor());
}

} // namespace gr::iterlink
