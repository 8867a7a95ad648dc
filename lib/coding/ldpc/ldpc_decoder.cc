// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_decoder.h"

#include "coding/ldpc/ldpc_layouts.h"
#include "coding/llr_scale.h"
#include "coding/stages/joined_stages.h"
#include "coding/stages/rows.h"

#include <gnuradio/iterlink/coding/iterative_stage.h>

#include <bit>
#include <cmath>

namespace gr::iterlink {
namespace {

template <class Message>
Message saturated(decltype(Message() + Message()) value)
{
    using range = std::numeric_limits<Message>;
    return static_cast<Message>(
        std::clamp<decltype(value)>(value, range::lowest(), range::max()));
}

//! The decoder of one word in each lane.
template <class Message>
class ldpc_decoder final : public iterative_stage
{
public:
    ldpc_decoder(std::shared_ptr<const ldpc_graph> graph,
                 std::size_t lanes,
                 bool in_blocks,
                 float steps)
        : iterative_stage({ graph->data_indices.size(), graph->sent_bits(), lanes },
                          { graph->config.iterations, graph->config.stop_early },
                          !in_blocks),
          d_graph(std::move(graph)),
          d_steps(steps),
          d_moves_rows(!in_blocks && d_graph->data_come_first()),
          d_kernels(simd::choose_ldpc_kernels<Message>(
              d_graph->config.algorithm == ldpc_algorithm::min_sum
                  ? simd::check_rule::min_sum
                  : simd::check_rule::sum_product)),
          d_data(data_size() * lanes)
    {
        if (in_blocks)
            d_layout = std::make_unique<layout_of_blocks<Message>>(
                *d_graph, d_graph->blocks.value(), d_kernels, lanes);
        else
            d_layout =
                std::make_unique<layout_of_layers<Message>>(*d_graph, d_kernels, lanes);
    }

private:
    struct open_words {
        simd::buffer<Message> totals; //!< at a lane's start, and later at its end
        lane_mask certain = 0;
    };

    void open(const frame_batch& batch, lane_mask fresh) override
    {
        auto& [totals, certain] = d_open[batch.slot];
        totals.resize(d_graph->length * lanes());
        certain = 0;
        const bool keeps_messages = batch.may_resume && d_graph->config.keep_messages;
        d_fresh = keeps_messages ? fresh | ~batch.lanes : all_lanes;
        if (d_fresh == all_lanes) {
            read_priors(batch.io, totals);
            if (keeps_messages)
                d_priors = totals;
            return;
        }
        std::swap(d_priors, d_earlier_priors);
        d_priors.resize(totals.size());
        read_priors(batch.io, d_priors);
        d_kernels.replace_priors(d_earlier_priors.data(), d_priors.data(),
                                 simd::repeated_lanes(d_fresh, lanes()), totals);
    }

    void read_priors(const soft_io& io, std::span<Message> priors)
    {
        if (io.coded_prior.empty() || d_graph->sent_runs.size() > 1 ||
            d_graph->sent_runs[0].bits < d_graph->length)
            std::ranges::fill(priors, 0);
        for (const auto& [first, sent, bits] : d_graph->sent_runs)
            if (!io.coded_prior.empty())
                d_kernels.from_llrs(io.coded_prior.subspan(sent * lanes()), d_steps,
                                    priors.subspan(first * lanes(), bits * lanes()));
        if (!io.data_prior.empty())
            d_kernels.from_llrs(io.data_prior, d_steps, d_data);
        for (std::size_t index = 0; index < io.data_prior.size(); ++index) {
            Message& prior = priors[d_graph->data_indices[index / lanes()] * lanes() +
                                    index % lanes()];
            prior = saturated<Message>(prior + d_data[index]);
        }
        const float known_zero = std::max<float>(-2 * limits::llr * d_steps,
                                                 -std::numeric_limits<Message>::max());
        for (const std::size_t index : d_graph->shortened_indices)
            std::fill_n(&priors[index * lanes()], lanes(),
                        static_cast<Message>(known_zero));
    }

    void start(const frame_batch& batch, lane_mask starting) override
    {
        d_layout->start(d_open[batch.slot].totals, starting);
    }

    void iterate(const iteration& now) override
    {
        d_layout->iterate({ now.active, now.starting & d_fresh });
        d_solved = d_layout->solved(config().stop_early || now.is_last ? now.active : 0);
    }

    lane_mask settled() override
    {
        const lane_mask tried = d_graph->crc == crc_type::none
                                    ? 0
                                    : d_layout->nearly_solved(now().active & ~d_solved);
        if (tried == 0)
            return d_solved;
        // A code with a CRC takes no refills, so its only batch has the first slot.
        d_layout->read(tried, d_open[0].totals);
        d_posteriors.resize(d_data.size());
        write_data(d_open[0].totals, {}, 0, d_posteriors);
        return d_solved |
               lanes_with_valid_crc(d_graph->crc, d_posteriors, lanes(), tried);
    }

    decoding_report describe(std::size_t lane, int iterations) const override
    {
        return { 1.0 * iterations, (d_solved >> lane & 1) != 0 };
    }

    void finish(const frame_batch& batch, lane_mask ended) override
    {
        // Moving lanes costs nearly as much as an iteration, so the parity bits stay
        // behind.
        const bool is_data_only =
            d_moves_rows && !batch.may_resume && batch.io.coded_extrinsic.empty();
        const std::span totals(d_open[batch.slot].totals);
        d_layout->read(ended, is_data_only ? totals.first(d_data.size()) : totals);
        d_open[batch.slot].certain |= config().stop_early ? ended & d_solved : 0;
    }

    void close(const frame_batch& batch) override
    {
        const auto& [totals, certain] = d_open[batch.slot];
        const soft_io& io = batch.io;
        if (!io.data_extrinsic.empty())
            write_data(totals, io.data_prior, certain, io.data_extrinsic);
        for (const auto& [first, sent, bits] : d_graph->sent_runs)
            if (!io.coded_extrinsic.empty())
                d_kernels.to_extrinsics(
                    &totals[first * lanes()], d_steps,
                    io.coded_prior.subspan(io.coded_prior.empty() ? 0 : sent * lanes()),
                    lanes(), certain,
                    io.coded_extrinsic.subspan(sent * lanes(), bits * lanes()));
        if (!io.coded_extrinsic.empty())
            std::ranges::fill(io.coded_extrinsic.last(d_graph->trailing_zeros * lanes()),
                              -limits::llr);
    }

    void write_data(std::span<const Message> totals,
                    std::span<const float> priors,
                    lane_mask certain,
                    std::span<float> llrs)
    {
        if (!d_graph->data_come_first()) {
            gather_rows(totals.data(), d_graph->data_indices, lanes(), d_data.data(),
                        lanes());
            totals = d_data;
        }
        d_kernels.to_extrinsics(totals.data(), d_steps, priors, lanes(), certain, llrs);
    }

    std::shared_ptr<const ldpc_graph> d_graph;
    float d_steps;     //!< of a Message in one unit of an LLR
    bool d_moves_rows; //!< whether the layout can give its first rows, and those are the
                       //!< data
    simd::ldpc_kernels<Message> d_kernels;
    std::unique_ptr<ldpc_layout<Message>> d_layout;
    std::array<open_words, frame_batch::slots> d_open;
    simd::buffer<Message> d_priors; //!< of the last update
    simd::buffer<Message> d_earlier_priors;
    simd::buffer<Message> d_data;
    simd::buffer<float> d_posteriors;
    lane_mask d_fresh = all_lanes;
    lane_mask d_solved = 0;
};

template <class Message>
std::unique_ptr<siso> make_word_decoder(const std::shared_ptr<const ldpc_graph>& graph,
                                        std::size_t words,
                                        float steps)
{
    // A batch's messages then take 32 MB at most.
    constexpr std::size_t most_edges = 1 << 19;
    // A word alone takes about this many times as long as one of a full batch.
    const std::size_t batch_gain = graph->blocks ? 2 : 8;
    const std::size_t width = simd::lanes_of(sizeof(Message));
    std::size_t edges = 0;
    for (const simd::check_layer& layer : graph->layers)
        edges += layer.variables.size();
    if (edges > 0 && edges <= most_edges && words > 1 && words * batch_gain >= width &&
        graph->crc == crc_type::none)
        return std::make_unique<ldpc_decoder<Message>>(graph, width, false, steps);
    if (!graph->blocks)
        return std::make_unique<ldpc_decoder<Message>>(graph, 1, false, steps);
    // Short words go side by side, until a block row has enough vectors to repay its
    // set-up.
    constexpr std::size_t enough_checks = 512;
    const std::size_t lanes = std::clamp<std::size_t>(
        enough_checks / graph->blocks->lifting, 1, std::min(width, words));
    return std::make_unique<ldpc_decoder<Message>>(graph, std::bit_floor(lanes), true,
                                                   steps);
}

/*!
 * The steps of a byte_llr in one unit of an LLR. At the code's cliff, the LLRs must leave
 * the totals room to grow. A check with many edges sends the least of many magnitudes,
 * which needs finer steps, and the checks' degree is about 3 / (1 - rate).
 */
float byte_steps_for(const ldpc_graph& graph)
{
    const double rate = std::min(0.95, static_cast<double>(graph.data_indices.size()) /
                                           static_cast<double>(graph.sent_bits()));
    const double deviation = llr_deviation(rate + 0.35 * (1 - rate));
    return static_cast<float>(std::min(15 + 1.5 / (1 - rate), 36.0) /
                              std::hypot(deviation, deviation * deviation / 2));
}

} // namespace

std::unique_ptr<siso> make_ldpc_decoder(const std::shared_ptr<const ldpc_graph>& graph,
                                        std::size_t frames)
{
    using enum message_precision;
    const ldpc_config& config = graph->config;
    const bool is_min_sum = config.algorithm == ldpc_algorithm::min_sum;
    const message_precision usual =
        is_min_sum || !graph->layers.empty() ? bits_16 : floats;
    const message_precision precision =
        config.precision == automatic ? usual : config.precision;
    const auto of_word = [&](std::size_t words) {
        if (precision == bits_8)
            return make_word_decoder<simd::byte_llr>(graph, words,
                                                     byte_steps_for(*graph));
        if (precision == bits_16)
            return make_word_decoder<simd::fixed_llr>(
                graph, words,
                is_min_sum ? simd::fixed_llr_steps : simd::sum_product_steps);
        return make_word_decoder<float>(graph, words, 1);
    };
    return make_words_decoder(of_word, config.codewords, frames);
}

} // namespace gr::iterlink
