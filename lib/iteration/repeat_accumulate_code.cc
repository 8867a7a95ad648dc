// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

#include "coding/trellis/shift_register.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>
#include <gnuradio/iterlink/iteration/iteration_loop.h>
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
    std::vector<std::uint8_t> repeated(d_order.size());
    d_repetition.encode(data, repeated);
    d_order.interleave(repeated, coded);
    std::partial_sum(coded.begin(), coded.end(), coded.begin(), std::bit_xor());
}

std::unique_ptr<siso> repeat_accumulate_code::make_decoder() const
{
    const trellis accumulator = to_trellis(shift_register::accumulator{ 1 });
    return std::make_unique<iteration_loop>(
        make_bcjr(accumulator, { .steps = d_repetition.coded_bits() }), d_order,
        d_repetition.make_decoder(), loop_config{ d_iterations, d_stop_early });
}

} // namespace gr::iterlink
