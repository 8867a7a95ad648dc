// SPDX-License-Identifier: GPL-3.0-or-later
// The iterative decoder of a parallel concatenation. Both constituent decoders keep their
// messages in one window_layout, so that nothing is transposed between iterations. A
// window starts from the state metrics of a short warm-up over its neighbour. That in
// turn starts from the iteration before (next iteration initialisation), so that even a
// weak code's metrics cross from window to window.
#pragma once

#include "coding/stages/rows.h"
#include "coding/turbo/parallel_concatenation.h"
#include "coding/turbo/window_layout.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/limits.h>

#include <cstring>

namespace gr::iterlink {

template <class Message>
struct message_format;

template <>
struct message_format<simd::fixed_llr> {
    static constexpr simd::fixed_llr unknown = 0;
    static constexpr simd::fixed_llr known_zero = -limits::llr * simd::fixed_llr_steps;
    static constexpr simd::fixed_llr excluded_state = 16 * known_zero;
    static constexpr float extrinsic_scale = simd::max_log_extrinsic_scale;
    static constexpr auto& from_llrs = simd::to_fixed_point;
    static constexpr auto& to_llrs = simd::from_fixed_point;
};

template <>
struct message_format<float> {
    static constexpr float unknown = 1;
    static constexpr float known_zero = 1.6e-8F; //!< about exp(-largest_ratio_llr)
    static constexpr float excluded_state = 0;
    static constexpr float extrinsic_scale = 1;
    static constexpr auto& from_llrs = simd::to_likelihood_ratios;
    static constexpr auto& to_llrs = simd::from_likelihood_ratios;
};

//! The iterations on one batch of words. A subclass brings their LLRs in and out.
template <class Message>
class turbo_iterations
{
protected:
    turbo_iterations(std::shared_ptr<const parallel_concatenation> parts,
                     std::size_t words)
        : d_parts(std::move(parts)),
          d_data_bits(d_parts->data_bits()),
          d_states(std::size_t{ 1 } << d_parts->tail_steps()),
          d_layout(
              d_parts->steps(), d_parts->warm_up, words, simd::lanes_of(sizeof(Message))),
          d_edge_stride(d_layout.vectors * d_layout.lanes + d_layout.words),
          d_prior(d_layout.cells(), format::unknown),
          d_is_data(d_layout.cells()),
          d_alphas(d_layout.steps * d_states * d_layout.lanes),
          d_edge_alpha(d_states * d_edge_stride, format::unknown),
          d_edge_beta(d_edge_alpha)
    {
        const std::size_t cells = d_layout.cells();
        for (std::size_t side = 0; side < 2; ++side) {
            // Steps behind the tail stay in state 0, so all their bits are zeros.
            constituent& each = d_constituents[side];
            each.systematic.assign(cells, format::known_zero);
            each.parity.assign(cells * d_parts->encoders[side].parities,
                               format::known_zero);
            each.prior_sources.assign(cells / d_layout.words, cells);
        }
        for (std::size_t step = 0; step < d_data_bits; ++step) {
            const std::uint32_t second = d_layout.cell_of[step];
            const std::uint32_t first = d_layout.cell_of[d_parts->order[step]];
            d_constituents[0].prior_sources[first / d_layout.words] = second;
            d_constituents[1].prior_sources[second / d_layout.words] = first;
            std::fill_n(&d_is_data[second], d_layout.words, 1);
        }
        for (memory& each : d_kept) {
            each.extrinsic.assign(cells + d_layout.lanes, format::unknown);
            each.inner_alpha = each.inner_beta = d_edge_alpha;
        }
        d_second_cell_of.resize(d_data_bits);
        for (std::size_t step = 0; step < d_data_bits; ++step)
            d_second_cell_of[d_parts->order[step]] = d_layout.cell_of[step];
    }

    using format = message_format<Message>;
    using messages = simd::buffer<Message>;

    //! What one constituent decoder is given, and gives of its parity.
    struct constituent {
        messages systematic;
        messages parity;
        messages parity_extrinsic;
        //! For each step of the batch, its cell in the other decoder's extrinsics.
        std::vector<std::uint32_t> prior_sources;
    };

    //! What it keeps from one update to the next.
    struct memory {
        //! One more row, of `unknown`, is the a priori message of tails and padding.
        messages extrinsic;
        //! Where the next warm-ups start from.
        messages inner_alpha;
        messages inner_beta;
    };

    //! All that outlasts an iteration. Item i of each belongs to word i mod the words.
    std::vector<std::span<Message>> lasting_messages()
    {
        std::vector<std::span<Message>> all;
        for (std::size_t side = 0; side < 2; ++side)
            all.insert(all.end(), { d_kept[side].extrinsic, d_kept[side].inner_alpha,
                                    d_kept[side].inner_beta,
                                    d_constituents[side].parity_extrinsic });
        return all;
    }

    std::uint64_t converged(std::uint64_t pending, simd::convergence wanted) const
    {
        return simd::converged_words(
            simd::rsc_decisions<Message>{ d_layout.cells() / d_layout.lanes,
                                          d_constituents[1].systematic.data(),
                                          d_prior.data(), d_kept[1].extrinsic.data(),
                                          d_is_data.data(), d_layout.words, wanted },
            pending);
    }

    //! Calls scatter(start, cells, to) for each stream of a word and each place it goes.
    template <class Scatter>
    void distribute(const Scatter& scatter)
    {
        scatter(0, all_cells(), d_constituents[0].systematic.data());
        scatter(0, d_second_cell_of, d_constituents[1].systematic.data());
        scatter(d_parts->second_tail_start(), tail_cells(),
                d_constituents[1].systematic.data());
        each_parity_stream([&](std::size_t start, constituent& own, std::size_t cell) {
            scatter(start, all_cells(), &own.parity[cell]);
        });
    }

    //! The sum of both decoders' extrinsic LLRs, as the second one saw it.
    static void add_second(std::span<float> first, std::span<const float> second)
    {
        std::transform(
            first.begin(), first.end(), second.begin(), first.begin(),
            [](float one, float other) { return format::extrinsic_scale * one + other; });
    }

    //! Calls `visit` with each parity stream's start in the word and in its constituent.
    template <class Visit>
    void each_parity_stream(const Visit& visit)
    {
        for (std::size_t side = 0; side < 2; ++side)
            for (std::size_t parity = 0; parity < d_parts->encoders[side].parities;
                 ++parity)
                visit(d_parts->parity_start(side, parity), d_constituents[side],
                      parity * d_layout.cells());
    }

    std::span<const std::uint32_t> all_cells() const
    {
        return std::span(d_layout.cell_of).first(d_parts->steps());
    }

    std::span<const std::uint32_t> tail_cells() const
    {
        return all_cells().subspan(d_data_bits);
    }

    //! Gives this decoder the other's extrinsic messages.
    void interleave(std::size_t side)
    {
        const Message* from = d_kept[1 - side].extrinsic.data();
        if (d_layout.windows * d_layout.words >= d_layout.lanes)
            return gather_rows(from, d_constituents[side].prior_sources, d_layout.words,
                               d_prior.data(), 1);
        // Half of the cells or more are empty, so only the others move.
        const std::uint32_t* first = d_layout.cell_of.data();
        const std::uint32_t* second = d_second_cell_of.data();
        each_row(std::span(side == 0 ? first : second, d_data_bits), d_layout.words,
                 [from, to = d_prior.data(), sources = side == 0 ? second : first](
                     std::size_t bit, std::size_t cell, auto words) {
                     std::memcpy(to + cell, from + sources[bit], words * sizeof(Message));
                 });
    }

    void run_constituent(std::size_t side)
    {
        interleave(side);
        if (d_layout.windows > 1)
            run_windows(simd::rsc_job::warm_up, side);
        // Each word starts and ends in state 0.
        for (std::size_t state = 0; state < d_states; ++state) {
            const Message metric = state == 0 ? format::unknown : format::excluded_state;
            const std::size_t row = state * d_edge_stride;
            std::fill_n(&d_edge_alpha[row], d_layout.words, metric);
            std::fill_n(&d_edge_beta[row + d_layout.windows * d_layout.words],
                        d_layout.words, metric);
        }
        run_windows(simd::rsc_job::decode, side);
    }

    void run_windows(simd::rsc_job job, std::size_t side)
    {
        memory& kept = d_kept[side];
        constituent& own = d_constituents[side];
        for (std::size_t vector = 0; vector < d_layout.vectors; ++vector) {
            const std::size_t track = vector * d_layout.lanes;
            const std::size_t cell = track * d_layout.steps;
            simd::decode_rsc(d_parts->encoders[side],
                             simd::rsc_windows<Message>{
                                 .job = job,
                                 .steps = d_layout.steps,
                                 .warm_up = d_layout.warm_up,
                                 .systematic = &own.systematic[cell],
                                 .prior = &d_prior[cell],
                                 .parity = &own.parity[cell],
                                 .extrinsic = &kept.extrinsic[cell],
                                 .parity_extrinsic = own.parity_extrinsic.empty()
                                                         ? nullptr
                                                         : &own.parity_extrinsic[cell],
                                 .parity_stride = d_layout.cells(),
                                 .first_alpha = &d_edge_alpha[track],
                                 .last_beta = &d_edge_beta[track + d_layout.words],
                                 .last_alpha = &d_edge_alpha[track + d_layout.words],
                                 .first_beta = &d_edge_beta[track],
                                 .inner_alpha = &kept.inner_alpha[track],
                                 .inner_beta = &kept.inner_beta[track],
                                 .edge_stride = d_edge_stride,
                                 .alphas = d_alphas.data(),
                                 .next_rows = vector + 1 < d_layout.vectors
                                                  ? d_layout.lanes * d_layout.steps
                                                  : 0 });
        }
    }

    std::shared_ptr<const parallel_concatenation> d_parts;
    std::size_t d_data_bits; //!< of a word
    std::size_t d_states;
    window_layout d_layout;
    std::size_t d_edge_stride;
    std::vector<std::uint32_t>
        d_second_cell_of; //!< each data bit's, in the second decoder
    std::array<constituent, 2> d_constituents;
    std::array<memory, 2> d_kept;
    messages d_prior; //!< of the constituent that ran last
    messages d_is_data;
    messages d_alphas;
    //! Item t of each state is at the start of track t, which is the end of track t -
    //! words.
    messages d_edge_alpha;
    messages d_edge_beta;
};

} // namespace gr::iterlink
