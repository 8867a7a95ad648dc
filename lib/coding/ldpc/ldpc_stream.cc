// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_stream.h"

#include "coding/ldpc/ldpc_lanes.h"

namespace gr::iterlink {

ldpc_stream::ldpc_stream(const ldpc_layout& layout)
    : d_layout(layout),
      d_lanes(simd::lanes_of(sizeof(simd::fixed_llr))),
      d_llrs(layout.length * d_lanes),
      d_totals(d_llrs.size()),
      d_messages(layout.checks.variables.size() * d_lanes),
      d_decisions(layout.data_indices.size())
{
}

void ldpc_stream::decode(batch_stream& words)
{
    d_batch_in.fill(0);
    d_busy = 0;
    d_batches_staged = 0;
    for (lane_mask fresh = start_idle_lanes(words); d_busy != 0;
         fresh = start_idle_lanes(words)) {
        simd::iterate_stream(d_layout.checks, rule_of(d_layout), d_totals, d_messages,
                             fresh);
        lane_mask finished =
            d_layout.config.stop_early
                ? simd::solved_words(d_layout.checks,
                                     std::span<const simd::fixed_llr>(d_totals), d_busy)
                : 0;
        simd::for_each_lane(d_busy, [&](std::size_t lane) {
            if (++d_iterations[lane] == d_layout.config.iterations)
                finished |= lane_mask{ 1 } << lane;
        });
        if (finished != 0)
            finish(finished, words);
    }
}

lane_mask ldpc_stream::start_idle_lanes(batch_stream& words)
{
    const std::size_t frames = words.frames();
    const std::size_t oldest =
        *std::min_element(d_batch_in.begin(), d_batch_in.begin() + d_lanes);
    std::array<lane_mask, most_open> starting{};
    lane_mask fresh = 0;
    simd::for_each_lane(simd::first_lanes(d_lanes) & ~d_busy, [&](std::size_t lane) {
        const std::size_t batch = d_batch_in[lane];
        if (batch * d_lanes + lane >= frames || batch >= oldest + most_open)
            return;
        if (batch == d_batches_staged)
            stage(words);
        d_iterations[lane] = 0;
        starting[batch % most_open] |= lane_mask{ 1 } << lane;
        fresh |= lane_mask{ 1 } << lane;
    });
    std::array<simd::fixed_lanes, most_open> sources{};
    std::size_t used = 0;
    for (std::size_t slot = 0; slot < most_open; ++slot)
        if (starting[slot] != 0)
            sources[used++] = { d_staged[slot].data(), starting[slot] };
    simd::copy_fixed_lanes(std::span(sources).first(used), d_totals);
    d_busy |= fresh;
    return fresh;
}

void ldpc_stream::stage(batch_stream& words)
{
    words.next(d_llrs);
    for (const std::size_t index : d_layout.shortened_indices)
        std::fill_n(&d_llrs[index * d_lanes], d_lanes, -2 * limits::llr);
    auto& staged = d_staged[d_batches_staged++ % most_open];
    staged.resize(d_llrs.size());
    simd::totals_to_fixed_point(d_llrs, fixed_steps_of(d_layout), staged);
}

void ldpc_stream::finish(lane_mask finished, batch_stream& words)
{
    simd::decide_fixed_rows(d_totals, d_layout.data_indices, d_decisions);
    d_busy &= ~finished;
    while (finished != 0) {
        const std::size_t batch = d_batch_in[std::countr_zero(finished)];
        lane_mask own = 0;
        simd::for_each_lane(finished, [&](std::size_t lane) {
            if (d_batch_in[lane] != batch)
                return;
            own |= lane_mask{ 1 } << lane;
            ++d_batch_in[lane];
        });
        words.take(batch, own, d_decisions);
        finished &= ~own;
    }
}

} // namespace gr::iterlink
