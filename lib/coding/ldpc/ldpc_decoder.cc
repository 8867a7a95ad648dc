// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_decoder.h"

#include "coding/ldpc/ldpc_layouts.h"
#include "coding/stages/fast_then_exact.h"
#include "coding/stages/rows.h"

#include <gnuradio/iterlink/coding/iterative_stage.h>

#include <bit>

namespace gr::iterlink {
namespace {

template <class Message>
Message saturated(decltype(Message() + Message()) value)
{
    using range = std::numeric_limits<Message>;
    return static_cast<Message>(
        std::clamp<decltype(value)>(value, range::lowest(), range::max()));
}

struct word_layout {
    std::size_t lanes;
    bool in_blocks;
};

//! The decoder of one word in each lane.
template <class Message>
class ldpc_decoder final : public iterative_stage
{
public:
    ldpc_decoder(std::shared_ptr<const ldpc_graph> graph,
                 word_layout layout,
                 simd::check_rule rule,
                 bool keeps_messages)
        : iterative_stage({ .data_size = graph->data_indices.size(),
                            .coded_size = graph->sent_bits(),
                            .lanes = layout.lanes,
                            .same_in_every_layout = true },
                          { graph->config.iterations, graph->config.stop_early },
                          !layout.in_blocks),
          d_graph(std::move(graph)),
          d_keeps_messages(keeps_messages),
          d_moves_rows(!layout.in_blocks && d_graph->data_come_first()),
          d_kernels(simd::choose_ldpc_kernels<Message>(rule)),
          d_data(data_size() * lanes())
    {
        if (layout.in_blocks)
            d_layout = std::make_unique<layout_of_blocks<Message>>(
                *d_graph, d_graph->blocks.value(), d_kernels, lanes());
        else
            d_layout =
                std::make_unique<layout_of_layers<Message>>(*d_graph, d_kernels, lanes());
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
        const bool keeps_messages = batch.may_resume && d_keeps_messages;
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
                d_kernels.from_llrs(io.coded_prior.subspan(sent * lanes()),
                                    priors.subspan(first * lanes(), bits * lanes()));
        if (!io.data_prior.empty())
            d_kernels.from_llrs(io.data_prior, d_data);
        for (std::size_t index = 0; index < io.data_prior.size(); ++index) {
            Message& prior = priors[d_graph->data_indices[index / lanes()] * lanes() +
                                    index % lanes()];
            prior = saturated<Message>(prior + d_data[index]);
        }
        const float known_zero =
            std::max<float>(-2 * limits::llr * simd::steps_of<Message>,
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
        const bool is_data_only = d_moves_rows &&
                                  !(batch.may_resume && d_keeps_messages) &&
                                  batch.io.coded_extrinsic.empty();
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
                    &totals[first * lanes()],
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
        d_kernels.to_extrinsics(totals.data(), priors, lanes(), certain, llrs);
    }

    std::shared_ptr<const ldpc_graph> d_graph;
    bool d_keeps_messages;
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

word_layout
layout_for(const ldpc_graph& graph, std::size_t words, message_precision precision)
{
    // A batch's messages then take 32 MB at most.
    constexpr std::size_t most_edges = 1 << 19;
    // A word alone takes about this many times as long as one of a full batch.
    const std::size_t batch_gain = graph.blocks ? 2 : 4;
    const std::size_t width =
        simd::lanes_of(precision == message_precision::bits_8    ? sizeof(simd::byte_llr)
                       : precision == message_precision::bits_16 ? sizeof(simd::fixed_llr)
                                                                 : sizeof(float));
    std::size_t edges = 0;
    for (const simd::check_layer& layer : graph.layers)
        edges += layer.variables.size();
    if (edges > 0 && edges <= most_edges && words > 1 && words * batch_gain >= width &&
        graph.crc == crc_type::none)
        return { width, false };
    if (!graph.blocks)
        return { 1, false };
    // Short words go side by side, until a block row has enough vectors to repay its
    // set-up.
    constexpr std::size_t enough_checks = 512;
    return { std::bit_floor(std::clamp<std::size_t>(enough_checks / graph.blocks->lifting,
                                                    1, std::min(width, words))),
             true };
}

template <class... Arguments>
std::unique_ptr<siso> decoder_with(message_precision precision,
                                   const Arguments&... arguments)
{
    if (precision == message_precision::bits_8)
        return std::make_unique<ldpc_decoder<simd::byte_llr>>(arguments...);
    if (precision == message_precision::bits_16)
        return std::make_unique<ldpc_decoder<simd::fixed_llr>>(arguments...);
    return std::make_unique<ldpc_decoder<float>>(arguments...);
}

} // namespace

std::unique_ptr<siso> make_ldpc_decoder(const std::shared_ptr<const ldpc_graph>& graph,
                                        std::size_t frames)
{
    using enum message_precision;
    using enum simd::check_rule;
    const ldpc_config& config = graph->config;
    const simd::check_rule rule =
        config.algorithm == ldpc_algorithm::min_sum ? min_sum : sum_product;
    const auto chosen_or = [&](message_precision usual) {
        return config.precision == automatic ? usual : config.precision;
    };
    const bool only_blocks = graph->layers.empty();
    const message_precision precision =
        chosen_or(rule == sum_product && only_blocks ? floats : bits_16);
    const auto one_rule = [=](std::size_t words) {
        return decoder_with(precision, graph, layout_for(*graph, words, precision), rule,
                            graph->config.keep_messages);
    };
    if (config.algorithm != ldpc_algorithm::automatic || !config.stop_early)
        return make_words_decoder(one_rule, config.codewords, frames);

    const auto two_rules = [&](std::size_t words) {
        const word_layout layout = layout_for(*graph, words, precision);
        return fast_then_exact({
            .fast = decoder_with(chosen_or(only_blocks ? bits_8 : bits_16), graph, layout,
                                 min_sum, false),
            // A word that stops sooner without its parity has passed its CRC.
            .succeeded =
                [most = config.iterations](const decoding_report& report) {
                    return report.parity_valid == true || report.iterations < most;
                },
            .exact_beside =
                [=] {
                    return decoder_with(precision, graph, layout, rule,
                                        graph->config.keep_messages);
                },
            .exact = one_rule,
        });
    };
    return make_words_decoder(two_rules, config.codewords, frames);
}

} // namespace gr::iterlink
