// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_stream.h"

#include "coding/ldpc/ldpc_lanes.h"

#include <cmath>

namespace gr::iterlink {
namespace {

/*!
 * The steps of a byte_llr in one unit of an LLR. Min-sum ignores the LLRs' scale, so they
 * are scaled to leave the totals room to grow. A check with many edges sends the least of
 * many magnitudes, which needs finer steps.
 */
float byte_steps_for(const simd::check_groups& checks, float typical_llr)
{
    const std::size_t mean_weight = checks.variables.size() / checks.weights.size();
    const std::size_t typical_steps = std::min<std::size_t>(15 + mean_weight / 2, 36);
    constexpr float weakest_llr = 1e-3F;
    return static_cast<float>(typical_steps) /
           std::clamp(typical_llr, weakest_llr, limits::llr);
}

template <class Message>
class ldpc_stream final : public batch_stream_decoder
{
public:
    explicit ldpc_stream(std::shared_ptr<const ldpc_layout> layout)
        : d_layout(std::move(layout)),
          d_llrs(d_layout->length * d_lanes),
          d_totals(d_llrs.size()),
          d_messages(d_layout->checks.variables.size() * d_lanes),
          d_decisions(d_layout->data_indices.size())
    {
    }

    std::size_t lanes() const override { return d_lanes; }

    void decode(batch_stream& words) override
    {
        d_steps = is_byte ? byte_steps_for(d_layout->checks, words.typical_llr())
                          : fixed_steps_of(*d_layout);
        d_batch_in.fill(0);
        d_busy = 0;
        d_batches_staged = 0;
        for (lane_mask fresh = start_idle_lanes(words); d_busy != 0;
             fresh = start_idle_lanes(words)) {
            const lane_mask solved = iterate(fresh);
            lane_mask finished = solved;
            simd::for_each_lane(d_busy, [&](std::size_t lane) {
                if (++d_iterations[lane] == d_layout->config.iterations)
                    finished |= lane_mask{ 1 } << lane;
            });
            if (finished != 0)
                finish(finished, solved, words);
        }
    }

private:
    static constexpr bool is_byte = std::is_same_v<Message, simd::byte_llr>;
    static constexpr std::size_t most_open = batch_stream::most_open;

    //! Gives the lanes that may stop early.
    lane_mask iterate(lane_mask fresh)
    {
        const simd::check_groups& checks = d_layout->checks;
        if constexpr (is_byte)
            simd::iterate_stream(checks, d_totals, d_messages, fresh);
        else
            simd::iterate_stream(checks, rule_of(*d_layout), d_totals, d_messages, fresh);
        return d_layout->config.stop_early
                   ? simd::solved_words(checks, std::span<const Message>(d_totals),
                                        d_busy)
                   : 0;
    }

    lane_mask start_idle_lanes(batch_stream& words)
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
        std::array<simd::fixed_lanes<Message>, most_open> sources{};
        std::size_t used = 0;
        for (std::size_t slot = 0; slot < most_open; ++slot)
            if (starting[slot] != 0)
                sources[used++] = { d_staged[slot].data(), starting[slot] };
        simd::copy_fixed_lanes(std::span(sources).first(used), std::span(d_totals));
        d_busy |= fresh;
        return fresh;
    }

    void stage(batch_stream& words)
    {
        words.next(d_llrs);
        for (const std::size_t index : d_layout->shortened_indices)
            std::fill_n(&d_llrs[index * d_lanes], d_lanes, -2 * limits::llr);
        auto& staged = d_staged[d_batches_staged++ % most_open];
        staged.resize(d_llrs.size());
        simd::totals_to_fixed_point(d_llrs, d_steps, std::span(staged));
    }

    void finish(lane_mask finished, lane_mask solved, batch_stream& words)
    {
        simd::decide_fixed_rows(std::span<const Message>(d_totals),
                                d_layout->data_indices, d_decisions);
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
            if (const std::span<float> rows = words.posteriors(batch); !rows.empty())
                simd::for_each_lane(own, [&](std::size_t lane) {
                    write_posteriors(lane, (solved >> lane & 1) != 0, rows);
                });
            words.take(batch, own, d_decisions);
            finished &= ~own;
        }
    }

    void write_posteriors(std::size_t lane, bool certain, std::span<float> rows) const
    {
        std::size_t at = lane;
        for (const std::size_t index : d_layout->data_indices) {
            const float llr =
                static_cast<float>(d_totals[index * d_lanes + lane]) / d_steps;
            rows[at] = certain ? std::copysign(limits::llr, llr)
                               : std::clamp(llr, -limits::llr, limits::llr);
            at += d_lanes;
        }
    }

    std::shared_ptr<const ldpc_layout> d_layout;
    std::size_t d_lanes = simd::lanes_of(sizeof(Message));
    float d_steps = 0; //!< of a Message in one unit of an LLR
    simd::buffer<float> d_llrs;
    std::array<simd::buffer<Message>, most_open> d_staged;
    simd::buffer<Message> d_totals;
    simd::buffer<Message> d_messages;
    std::vector<simd::bit_row> d_decisions;
    //! The batch that each lane is decoding, or waits for.
    std::array<std::size_t, simd::most_lanes> d_batch_in{};
    std::array<int, simd::most_lanes> d_iterations{};
    lane_mask d_busy = 0;
    std::size_t d_batches_staged = 0;
};

/*!
 * Whether 8-bit messages cost this code under 0.05 dB. A total that saturates forgets
 * messages. That raises the error floor if the word is short, if a bit has many checks,
 * or if the iterations go on for long.
 */
bool decodes_in_bytes(const ldpc_layout& layout)
{
    constexpr std::size_t least_length = 512;
    constexpr int most_column_weight = 8;
    constexpr int most_iterations = 25;
    std::vector<int> column_weights(layout.length);
    for (const std::size_t variable : layout.checks.variables)
        ++column_weights[variable];
    return rule_of(layout) == simd::check_rule::min_sum && layout.config.stop_early &&
           layout.length >= least_length && layout.config.iterations <= most_iterations &&
           *std::max_element(column_weights.begin(), column_weights.end()) <=
               most_column_weight;
}

} // namespace

std::unique_ptr<batch_stream_decoder>
make_ldpc_stream(std::shared_ptr<const ldpc_layout> layout)
{
    if (decodes_in_bytes(*layout))
        return std::make_unique<ldpc_stream<simd::byte_llr>>(std::move(layout));
    return std::make_unique<ldpc_stream<simd::fixed_llr>>(std::move(layout));
}

} // namespace gr::iterlink
