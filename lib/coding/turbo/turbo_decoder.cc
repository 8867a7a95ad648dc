// SPDX-License-Identifier: GPL-3.0-or-later
// The iterative decoder of a parallel concatenation. Both constituent decoders keep their
// messages in one window_layout, so that nothing is transposed between iterations. A
// window starts from the state metrics of a short warm-up over its neighbour. That in
// turn starts from the iteration before (next iteration initialisation), so that even a
// weak code's metrics cross from window to window.
#include "coding/llr.h"
#include "coding/turbo/parallel_concatenation.h"
#include "coding/turbo/window_layout.h"
#include "simd/buffer.h"
#include "simd/llrs.h"

#include <gnuradio/iterlink/limits.h>

#include <cstring>

namespace gr::iterlink {
namespace {

template <class Message>
struct message_format;

template <>
struct message_format<simd::fixed_llr> {
    static constexpr simd::fixed_llr unknown = 0;
    static constexpr simd::fixed_llr known_zero = -limits::llr * simd::fixed_llr_steps;
    static constexpr simd::fixed_llr excluded_state = 16 * known_zero;
    static constexpr float extrinsic_scale = simd::max_log_extrinsic_scale;
    static constexpr auto from_llrs = simd::to_fixed_point;
    static constexpr auto to_llrs = simd::from_fixed_point;
};

template <>
struct message_format<float> {
    static constexpr float unknown = 1;
    static constexpr float known_zero = 1.6e-8F; //!< about exp(-largest_ratio_llr)
    static constexpr float excluded_state = 0;
    static constexpr float extrinsic_scale = 1;
    static constexpr auto from_llrs = simd::to_likelihood_ratios;
    static constexpr auto to_llrs = simd::from_likelihood_ratios;
};

//! Copies `width` messages from each of `sources`. A constant width is a single move.
template <class Message, std::size_t Width = 32>
void gather(std::span<const std::uint32_t> sources,
            std::size_t width,
            const Message* from,
            Message* to)
{
    if constexpr (Width > 1) {
        if (width < Width)
            return gather<Message, Width / 2>(sources, width, from, to);
    }
#pragma GCC unroll 8
    for (const std::uint32_t source : sources) {
        std::memcpy(to, from + source, Width * sizeof(Message));
        to += Width;
    }
}

template <class Message>
class windowed_turbo_decoder final : public siso
{
public:
    explicit windowed_turbo_decoder(std::shared_ptr<const parallel_concatenation> parts)
        : d_parts(std::move(parts)),
          d_words(d_parts->config.codewords),
          d_data_bits(d_parts->data_bits()),
          d_states(std::size_t{ 1 } << d_parts->tail_steps()),
          d_layout(d_parts->steps(),
                   d_parts->warm_up,
                   d_words,
                   simd::lanes_of(sizeof(Message))),
          d_edge_stride(d_layout.vectors * d_layout.lanes + d_layout.words),
          d_batches((d_words + d_layout.words - 1) / d_layout.words),
          d_prior(d_layout.cells()),
          d_is_data(d_layout.cells()),
          d_alphas(d_layout.steps * d_states * d_layout.lanes),
          d_edge_alpha(d_states * d_edge_stride, format::unknown),
          d_edge_beta(d_edge_alpha),
          d_llrs(d_parts->word_bits()),
          d_messages(d_llrs.size()),
          d_from_first(d_data_bits),
          d_from_second(d_data_bits)
    {
        const std::size_t cells = d_layout.cells();
        for (std::size_t side = 0; side < 2; ++side) {
            // Steps behind the tail stay in state 0, so all their bits are zeros.
            constituent& each = d_constituents[side];
            each.systematic.assign(cells, format::known_zero);
            each.parity.assign(cells * d_parts->encoders[side].parities,
                               format::known_zero);
            each.parity_extrinsic.resize(each.parity.size());
            each.prior_sources.assign(cells / d_layout.words, cells);
        }
        for (std::size_t step = 0; step < d_data_bits; ++step) {
            const std::uint32_t second = d_layout.cell_of[step];
            const std::uint32_t first = d_layout.cell_of[d_parts->order[step]];
            d_constituents[0].prior_sources[first / d_layout.words] = second;
            d_constituents[1].prior_sources[second / d_layout.words] = first;
            std::fill_n(&d_is_data[second], d_layout.words, 1);
        }
        d_second_cell_of.resize(d_data_bits);
        for (std::size_t step = 0; step < d_data_bits; ++step)
            d_second_cell_of[d_parts->order[step]] = d_layout.cell_of[step];
    }

    std::size_t data_size() const override { return d_words * d_data_bits; }
    std::size_t coded_size() const override { return d_words * d_llrs.size(); }
    void reset() override { d_first_update = true; }
    decoding_report report() const override { return { d_mean_iterations }; }

private:
    using format = message_format<Message>;
    using messages = simd::buffer<Message>;

    //! What one constituent decoder needs only while it works on a batch.
    struct constituent {
        messages systematic;
        messages parity;
        messages parity_extrinsic;
        //! For each step of the batch, its cell in the other decoder's extrinsics.
        std::vector<std::uint32_t> prior_sources;
    };

    //! What it keeps of a batch from one update to the next.
    struct memory {
        //! One more row, of `unknown`, is the a priori message of tails and padding.
        messages extrinsic;
        //! Where the next warm-ups start from.
        messages inner_alpha;
        messages inner_beta;
    };
    using batch = std::array<memory, 2>;

    void compute(const soft_io& io) override
    {
        std::size_t iterations = 0;
        for (std::size_t first = 0; first < d_words; first += d_layout.words)
            iterations += decode_batch(io, first, d_batches[first / d_layout.words]);
        d_mean_iterations =
            static_cast<double>(iterations) / static_cast<double>(d_words);
        d_first_update = false;
    }

    //! Returns the iterations of all its words together.
    std::size_t decode_batch(const soft_io& io, std::size_t first_word, batch& kept)
    {
        const std::size_t words = std::min(d_layout.words, d_words - first_word);
        for (std::size_t word = 0; word < words; ++word)
            read(io, first_word + word);
        if (d_first_update)
            for (memory& each : kept) {
                each.extrinsic.assign(d_layout.cells() + d_layout.lanes, format::unknown);
                each.inner_alpha.assign(d_edge_alpha.size(), format::unknown);
                each.inner_beta = each.inner_alpha;
            }

        std::size_t iterations = 0;
        std::uint64_t pending = (std::uint64_t{ 1 } << words) - 1;
        for (int iteration = 1; pending != 0; ++iteration) {
            run_constituent(0, kept);
            run_constituent(1, kept);
            const std::uint64_t finished =
                iteration == d_parts->config.iterations
                    ? pending
                    : finished_words(io, first_word, kept, pending);
            for (std::size_t word = 0; word < words; ++word)
                if ((finished >> word & 1) != 0) {
                    write(io, first_word + word, kept);
                    iterations += iteration;
                }
            pending &= ~finished;
        }
        return iterations;
    }

    void run_constituent(std::size_t side, batch& kept)
    {
        gather(d_constituents[side].prior_sources, d_layout.words,
               kept[1 - side].extrinsic.data(), d_prior.data());
        if (d_layout.windows > 1)
            run_windows(simd::rsc_job::warm_up, side, kept[side]);
        // Each word starts and ends in state 0.
        for (std::size_t state = 0; state < d_states; ++state) {
            const Message metric = state == 0 ? format::unknown : format::excluded_state;
            const std::size_t row = state * d_edge_stride;
            std::fill_n(&d_edge_alpha[row], d_layout.words, metric);
            std::fill_n(&d_edge_beta[row + d_layout.windows * d_layout.words],
                        d_layout.words, metric);
        }
        run_windows(simd::rsc_job::decode, side, kept[side]);
    }

    void run_windows(simd::rsc_job job, std::size_t side, memory& kept)
    {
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
                                 .parity_extrinsic = &own.parity_extrinsic[cell],
                                 .parity_stride = d_layout.cells(),
                                 .first_alpha = &d_edge_alpha[track],
                                 .last_beta = &d_edge_beta[track + d_layout.words],
                                 .last_alpha = &d_edge_alpha[track + d_layout.words],
                                 .first_beta = &d_edge_beta[track],
                                 .inner_alpha = &kept.inner_alpha[track],
                                 .inner_beta = &kept.inner_beta[track],
                                 .edge_stride = d_edge_stride,
                                 .alphas = d_alphas.data() });
        }
    }

    std::uint64_t finished_words(const soft_io& io,
                                 std::size_t first_word,
                                 const batch& kept,
                                 std::uint64_t pending)
    {
        if (!d_parts->config.stop_early)
            return 0;
        if (d_parts->crc == crc_type::none)
            return simd::converged_words(
                simd::rsc_decisions<Message>{ d_layout.cells() / d_layout.lanes,
                                              d_constituents[1].systematic.data(),
                                              d_prior.data(), kept[1].extrinsic.data(),
                                              d_is_data.data(), d_layout.words },
                pending);
        std::uint64_t valid = 0;
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            if ((pending >> word & 1) == 0)
                continue;
            const std::span<float> posteriors = from_both_decoders(word, kept);
            simd::add_llrs(posteriors, systematic_llrs(io, first_word + word),
                           posteriors);
            simd::add_llrs(posteriors, data_llrs(io, first_word + word), posteriors);
            valid |= (crc_holds(d_parts->crc, posteriors) ? std::uint64_t{ 1 } : 0)
                     << word;
        }
        return valid;
    }

    std::span<const float> systematic_llrs(const soft_io& io, std::size_t word) const
    {
        return part_of(part_of(io.coded_prior, word, d_llrs.size()), 0, d_data_bits);
    }

    std::span<const float> data_llrs(const soft_io& io, std::size_t word) const
    {
        return part_of(io.data_prior, word, d_data_bits);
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

    void read(const soft_io& io, std::size_t word)
    {
        const std::span<float> systematic = std::span(d_llrs).first(d_data_bits);
        simd::add_llrs(part_of(io.coded_prior, word, d_llrs.size()), {}, d_llrs);
        if (!io.data_prior.empty())
            simd::add_llrs(systematic, data_llrs(io, word), systematic);
        format::from_llrs(d_llrs, d_messages);

        const auto scatter = [&](std::size_t start, std::span<const std::uint32_t> cells,
                                 Message* to) {
            const Message* from = &d_messages[start];
            to += word % d_layout.words;
#pragma GCC unroll 8
            for (const std::uint32_t cell : cells)
                to[cell] = *from++;
        };
        scatter(0, all_cells(), d_constituents[0].systematic.data());
        scatter(0, d_second_cell_of, d_constituents[1].systematic.data());
        scatter(d_parts->second_tail_start(), tail_cells(),
                d_constituents[1].systematic.data());
        each_parity_stream([&](std::size_t start, constituent& own, std::size_t cell) {
            scatter(start, all_cells(), &own.parity[cell]);
        });
    }

    //! One word's LLRs in these cells.
    void collect(std::span<const std::uint32_t> cells,
                 const Message* from,
                 std::size_t word,
                 float* llrs)
    {
        gather(cells, 1, from + word % d_layout.words, d_messages.data());
        format::to_llrs(std::span(d_messages).first(cells.size()),
                        { llrs, cells.size() });
    }

    //! The sum of both decoders' extrinsic LLRs of the data, as the second one saw it.
    std::span<float> from_both_decoders(std::size_t word, const batch& kept)
    {
        collect(all_cells().first(d_data_bits), kept[0].extrinsic.data(), word,
                d_from_first.data());
        collect(d_second_cell_of, kept[1].extrinsic.data(), word, d_from_second.data());
        std::transform(d_from_first.begin(), d_from_first.end(), d_from_second.begin(),
                       d_from_first.begin(), [](float first, float second) {
                           return format::extrinsic_scale * first + second;
                       });
        return d_from_first;
    }

    void write(const soft_io& io, std::size_t word, const batch& kept)
    {
        const std::span<const float> both = from_both_decoders(word, kept);
        simd::add_llrs(both, systematic_llrs(io, word),
                       part_of(io.data_extrinsic, word, d_data_bits));
        if (io.coded_extrinsic.empty())
            return;
        const auto coded = part_of(io.coded_extrinsic, word, d_llrs.size());
        simd::add_llrs(both, data_llrs(io, word), coded.first(d_data_bits));
        collect(tail_cells(), kept[0].extrinsic.data(), word, &coded[d_data_bits]);
        collect(tail_cells(), kept[1].extrinsic.data(), word,
                &coded[d_parts->second_tail_start()]);
        each_parity_stream([&](std::size_t start, constituent& own, std::size_t cell) {
            collect(all_cells(), &own.parity_extrinsic[cell], word, &coded[start]);
        });
        simd::add_llrs(coded.subspan(d_data_bits), {}, coded.subspan(d_data_bits));
    }

    std::shared_ptr<const parallel_concatenation> d_parts;
    std::size_t d_words;
    std::size_t d_data_bits; //!< of a word
    std::size_t d_states;
    window_layout d_layout;
    std::size_t d_edge_stride;
    std::vector<std::uint32_t>
        d_second_cell_of; //!< each data bit's, in the second decoder
    std::array<constituent, 2> d_constituents;
    std::vector<batch> d_batches;
    messages d_prior; //!< of the constituent that ran last
    messages d_is_data;
    messages d_alphas;
    //! Item t of each state is at the start of track t, which is the end of track t -
    //! words.
    messages d_edge_alpha;
    messages d_edge_beta;
    // One word in its natural order, on the way in and out.
    std::vector<float> d_llrs;
    messages d_messages;
    std::vector<float> d_from_first;
    std::vector<float> d_from_second;
    bool d_first_update = true;
    double d_mean_iterations = 0;
};

} // namespace

std::unique_ptr<siso>
make_turbo_decoder(std::shared_ptr<const parallel_concatenation> parts)
{
    if (parts->config.algorithm == bcjr_algorithm::max_log)
        return std::make_unique<windowed_turbo_decoder<simd::fixed_llr>>(
            std::move(parts));
    return std::make_unique<windowed_turbo_decoder<float>>(std::move(parts));
}

} // namespace gr::iterlink
