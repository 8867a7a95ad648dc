// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"
#include "coding/ldpc/ldpc_decoder.h"
#include "simd/buffer.h"
#include "simd/decoding/ldpc_rows.h"
#include "simd/llrs.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <array>
#include <utility>

namespace gr::iterlink {

inline simd::check_rule rule_of(const ldpc_layout& layout)
{
    return layout.config.algorithm == ldpc_algorithm::min_sum
               ? simd::check_rule::min_sum
               : simd::check_rule::sum_product;
}

//! The steps of a fixed_llr in one unit of an LLR.
inline float fixed_steps_of(const ldpc_layout& layout)
{
    return rule_of(layout) == simd::check_rule::sum_product ? simd::sum_product_steps
                                                            : simd::fixed_llr_steps;
}

//! One codeword in each vector lane: sum-product on floats, or either rule in fixed
//! point.
template <class Message>
struct word_per_lane {
    using message = Message;

    static std::size_t words() { return simd::lanes_of(sizeof(Message)); }
    static const simd::check_groups& checks(const ldpc_layout& layout)
    {
        return layout.checks;
    }

    static void iterate(const ldpc_layout& layout,
                        std::span<Message> totals,
                        std::span<Message> messages,
                        lane_mask pending)
    {
        if constexpr (std::is_same_v<Message, float>)
            simd::iterate_batch(layout.checks, totals, messages, pending);
        else
            simd::iterate_batch(layout.checks, rule_of(layout), totals, messages,
                                pending);
    }
    static lane_mask
    solved(const ldpc_layout& layout, std::span<const Message> totals, lane_mask pending)
    {
        return simd::solved_words(layout.checks, totals, pending);
    }
};

//! A single codeword, with one check of a layer in each vector lane.
struct check_per_lane {
    using message = float;

    static std::size_t words() { return 1; }
    static const simd::check_groups& checks(const ldpc_layout& layout)
    {
        return layout.layers;
    }

    static void iterate(const ldpc_layout& layout,
                        std::span<float> totals,
                        std::span<float> messages,
                        lane_mask /*pending*/)
    {
        simd::iterate_word(layout.layers, rule_of(layout), totals, messages);
    }
    static lane_mask solved(const ldpc_layout& layout,
                            std::span<const float> totals,
                            lane_mask /*pending*/)
    {
        return simd::word_is_solved(layout.layers, totals) ? 1 : 0;
    }
};

//! Decodes rows of codewords, with either of those uses of the lanes.
template <class Kernel>
class ldpc_lanes
{
    using Message = typename Kernel::message;

public:
    //! What the codewords of one batch keep from one update to the next.
    struct memory {
        simd::buffer<Message> messages;
        simd::buffer<float> extrinsics; //!< the sum of the messages to each variable
        lane_mask fresh = ~lane_mask{ 0 };
    };

    struct result {
        lane_mask solved = 0;
        std::array<int, simd::most_lanes> iterations{};
    };

    explicit ldpc_lanes(std::shared_ptr<const ldpc_layout> layout)
        : d_layout(std::move(layout))
    {
    }

    const ldpc_layout& layout() const { return *d_layout; }
    const std::shared_ptr<const ldpc_layout>& shared_layout() const { return d_layout; }
    std::size_t lanes() const { return d_lanes; }

    result decode(const soft_io& io, lane_mask active, memory& kept)
    {
        // Not before, since a decoder that only makes a stream needs none of them.
        d_priors.resize(d_layout->length * d_lanes);
        d_totals.resize(d_priors.size() + 1);
        d_fixed.resize(is_fixed ? d_priors.size() : 0);
        d_data.resize(d_layout->data_indices.size() * d_lanes);

        const bool keeps = d_layout->config.keep_messages;
        const lane_mask all = simd::first_lanes(d_lanes);
        const lane_mask fresh =
            keeps ? (std::exchange(kept.fresh, 0) | ~active) & all : all;
        const std::span<float> posteriors = std::span(d_totals).first(d_priors.size());
        read(io);
        kept.messages.resize(Kernel::checks(*d_layout).variables.size() * d_lanes);
        kept.extrinsics.resize(keeps ? d_priors.size() : 0);
        if constexpr (is_fixed)
            simd::clear_fixed_lanes(kept.messages, fresh);
        else
            simd::clear_lanes(kept.messages, d_lanes, fresh);
        if (fresh == all) {
            std::copy(d_priors.begin(), d_priors.end(), posteriors.begin());
        } else {
            simd::clear_lanes(kept.extrinsics, d_lanes, fresh);
            std::transform(d_priors.begin(), d_priors.end(), kept.extrinsics.begin(),
                           posteriors.begin(), std::plus());
        }

        result done;
        if constexpr (is_fixed) {
            const float steps = fixed_steps_of(*d_layout);
            simd::totals_to_fixed_point(posteriors, steps, d_fixed);
            done = iterate(d_fixed, kept.messages, active);
            simd::totals_from_fixed_point(d_fixed, steps, posteriors);
        } else {
            done = iterate(d_totals, kept.messages, active);
        }
        if (keeps)
            std::transform(posteriors.begin(), posteriors.end(), d_priors.begin(),
                           kept.extrinsics.begin(), std::minus());
        write(io, posteriors, d_layout->config.stop_early ? done.solved : 0);
        return done;
    }

private:
    static constexpr bool is_fixed = std::is_same_v<Message, simd::fixed_llr>;

    result iterate(std::span<Message> totals,
                   std::span<Message> messages,
                   lane_mask pending) const
    {
        const ldpc_config& config = d_layout->config;
        result done;
        for (int iteration = 1; iteration <= config.iterations && pending != 0;
             ++iteration) {
            Kernel::iterate(*d_layout, totals, messages, pending);
            simd::for_each_lane(pending,
                                [&](std::size_t lane) { ++done.iterations[lane]; });
            if (config.stop_early || iteration == config.iterations)
                done.solved |= Kernel::solved(*d_layout, totals, pending);
            pending &= ~done.solved;
        }
        return done;
    }

    void read(const soft_io& io)
    {
        simd::add_llrs(io.coded_prior, {}, d_priors);
        if (!io.data_prior.empty()) {
            simd::add_llrs(io.data_prior, {}, d_data);
            const float* row = d_data.data();
            for (const std::size_t index : d_layout->data_indices) {
                float* priors = &d_priors[index * d_lanes];
                std::transform(row, row + d_lanes, priors, priors, std::plus());
                row += d_lanes;
            }
        }
        for (const std::size_t index : d_layout->shortened_indices)
            std::fill_n(&d_priors[index * d_lanes], d_lanes, -2 * limits::llr);
    }

    void write(const soft_io& io, std::span<const float> totals, lane_mask certain)
    {
        const auto give = [&](std::span<const float> posteriors,
                              std::span<const float> priors,
                              std::span<float> extrinsics) {
            const bool all_certain = certain == simd::first_lanes(d_lanes);
            simd::subtract_priors(posteriors, priors, all_certain, extrinsics);
            if (!all_certain)
                simd::make_certain(posteriors, d_lanes, certain, extrinsics);
        };
        give(totals, io.coded_prior, io.coded_extrinsic);
        if (io.data_extrinsic.empty())
            return;
        gather_rows(totals.data(), d_layout->data_indices, d_lanes, d_data.data());
        give(d_data, io.data_prior, io.data_extrinsic);
    }

    std::shared_ptr<const ldpc_layout> d_layout;
    std::size_t d_lanes = Kernel::words();
    simd::buffer<float> d_priors;
    simd::buffer<float>
        d_totals; //!< the a posteriori LLRs, and that of a filler variable
    simd::buffer<simd::fixed_llr> d_fixed;
    simd::buffer<float> d_data;
};

} // namespace gr::iterlink
