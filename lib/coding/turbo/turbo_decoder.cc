// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/stages/fast_then_exact.h"
#include "coding/turbo/turbo_iterations.h"
#include "simd/llrs.h"

#include <gnuradio/iterlink/coding/iterative_stage.h>

namespace gr::iterlink {
namespace {

//! The decoder of one word in each lane.
template <class Message>
class parallel_decoder final : public iterative_stage, private turbo_iterations<Message>
{
public:
    parallel_decoder(const std::shared_ptr<const parallel_concatenation>& parts,
                     std::size_t lanes)
        : iterative_stage({ parts->order.size(), std::size_t(parts->word_bits()), lanes },
                          { parts->config.iterations, parts->config.stop_early },
                          false),
          base(parts, lanes),
          d_stopped(lanes),
          d_messages(coded_size() * lanes)
    {
    }

private:
    using base = turbo_iterations<Message>;
    using base::d_kept;
    using base::d_parts;
    using format = message_format<Message>;

    void open(const frame_batch& batch, lane_mask fresh) override
    {
        d_io = batch.io;
        d_has_outputs = false;
        std::span<const float> llrs = d_io.coded_prior;
        if (llrs.empty() || !d_io.data_prior.empty()) {
            d_llrs.resize(d_messages.size());
            simd::add_llrs(llrs, {}, d_llrs);
            simd::add_llrs(d_llrs, d_io.data_prior,
                           std::span(d_llrs).first(d_io.data_prior.size()));
            llrs = d_llrs;
        }
        format::from_llrs(llrs, d_messages);
        base::distribute(
            [&](std::size_t start, std::span<const std::uint32_t> cells, Message* to) {
                scatter_rows(&d_messages[start * lanes()], cells, lanes(), to, 1);
            });
        for (auto& each : base::d_constituents)
            each.parity_extrinsic.resize(
                d_io.coded_extrinsic.empty() ? 0 : each.parity.size());
        for (const std::span<Message> messages : base::lasting_messages())
            simd::fill_lanes(messages, lanes(), fresh | ~batch.lanes, format::unknown);
    }

    void start(const frame_batch& /*batch*/, lane_mask /*lanes*/) override {}

    void iterate(const iteration& /*now*/) override
    {
        base::run_constituent(0);
        base::run_constituent(1);
    }

    lane_mask settled() override
    {
        if (d_parts->crc == crc_type::none)
            return base::converged(now().active, simd::convergence::sure);
        const lane_mask tried = base::converged(now().active, simd::convergence::likely);
        if (tried == 0)
            return 0;
        d_llrs.resize(data_size() * lanes());
        add_both_decoders(d_io.coded_prior, d_llrs);
        if (!d_io.data_prior.empty())
            simd::add_llrs(d_llrs, d_io.data_prior, d_llrs);
        const lane_mask valid =
            lanes_with_valid_crc(d_parts->crc, d_llrs, lanes(), tried);
        d_has_outputs = valid != 0 && lanes() == 1 && d_io.data_prior.empty();
        return valid;
    }

    decoding_report describe(std::size_t /*lane*/, int iterations) const override
    {
        return { 1.0 * iterations };
    }

    void finish(const frame_batch& /*batch*/, lane_mask ended) override
    {
        if (now().active != 0)
            d_stopped.save(base::lasting_messages(), ended);
    }

    void close(const frame_batch& /*batch*/) override
    {
        d_stopped.restore(base::lasting_messages());
        if (d_has_outputs)
            std::copy_n(d_llrs.begin(), d_io.data_extrinsic.size(),
                        d_io.data_extrinsic.begin());
        else
            add_both_decoders(d_io.coded_prior, d_io.data_extrinsic);
        const std::span<float> coded = d_io.coded_extrinsic;
        if (coded.empty())
            return;
        add_both_decoders(d_io.data_prior, coded.first(data_size() * lanes()));
        collect(base::tail_cells(), d_kept[0].extrinsic.data(),
                &coded[data_size() * lanes()]);
        collect(base::tail_cells(), d_kept[1].extrinsic.data(),
                &coded[d_parts->second_tail_start() * lanes()]);
        base::each_parity_stream([&](std::size_t start, auto& own, std::size_t cell) {
            collect(base::all_cells(), &own.parity_extrinsic[cell],
                    &coded[start * lanes()]);
        });
        simd::add_llrs(coded, {}, coded);
    }

    //! The LLRs of these cells, as rows.
    std::span<float>
    collect(std::span<const std::uint32_t> cells, const Message* from, float* llrs)
    {
        const std::span rows(llrs, cells.size() * lanes());
        gather_rows(from, cells, lanes(), d_messages.data(), 1);
        format::to_llrs(std::span(d_messages).first(rows.size()), rows);
        return rows;
    }

    //! Adds both decoders' extrinsic LLRs of the data to the first of `llrs`, if it has
    //! any.
    void add_both_decoders(std::span<const float> llrs, std::span<float> sums)
    {
        // A piece stays in the first-level cache.
        std::array<float, 2048> second;
        for (std::size_t first = 0; first < sums.size(); first += second.size()) {
            const std::size_t count = std::min(second.size(), sums.size() - first);
            const auto cells = [&](std::span<const std::uint32_t> all) {
                return all.subspan(first / lanes(), count / lanes());
            };
            const std::span<float> both = collect(
                cells(base::all_cells()), d_kept[0].extrinsic.data(), &sums[first]);
            base::add_second(both, collect(cells(base::d_second_cell_of),
                                           d_kept[1].extrinsic.data(), second.data()));
            simd::add_llrs(both, llrs.empty() ? llrs : llrs.subspan(first, count), both);
        }
    }

    soft_io d_io;
    stopped_lanes<Message> d_stopped;
    simd::buffer<Message>
        d_messages; //!< rows in their natural order, on the way in and out
    simd::buffer<float> d_llrs;
    bool d_has_outputs = false; //!< in d_llrs, where the CRC was tried on them
};

// With a vector of words the interleaver moves whole vectors, but all wait for the
// slowest. That pays only where they take about as long as each other. Otherwise words go
// side by side as far as their windows leave lanes free.
template <class Message>
std::unique_ptr<siso>
turbo_decoder_of(const std::shared_ptr<const parallel_concatenation>& parts,
                 std::size_t words)
{
    const std::size_t width = simd::lanes_of(sizeof(Message));
    const std::size_t free_lanes =
        width / window_layout::windows_for(parts->steps(), parts->warm_up);
    const bool end_together = !parts->config.stop_early || parts->config.iterations <= 8;
    return std::make_unique<parallel_decoder<Message>>(
        parts, words >= width && end_together
                   ? width
                   : std::clamp<std::size_t>(free_lanes, 1, std::bit_ceil(words)));
}

} // namespace

std::unique_ptr<siso>
make_turbo_decoder(const std::shared_ptr<const parallel_concatenation>& parts,
                   std::size_t frames)
{
    const turbo_config& config = parts->config;
    const stage_maker fast = std::bind_front(turbo_decoder_of<simd::fixed_llr>, parts);
    const stage_maker exact = std::bind_front(turbo_decoder_of<float>, parts);
    const auto both = [&](std::size_t words) {
        std::unique_ptr<siso> first = fast(words);
        const auto beside = [=, lanes = first->lanes()]() -> std::unique_ptr<siso> {
            if (lanes > simd::lanes_of(sizeof(float)))
                return side_by_side(exact, lanes);
            return std::make_unique<parallel_decoder<float>>(parts, lanes);
        };
        const auto has_converged =
            [most = config.iterations](const decoding_report& report) {
                return report.iterations < most;
            };
        return fast_then_exact({ std::move(first), has_converged, beside, exact });
    };
    // Max-log fails too many shorter words for a first try to pay.
    constexpr int fewest_bits = 200;
    if (config.algorithm == bcjr_algorithm::automatic && config.stop_early &&
        parts->data_bits() >= fewest_bits)
        return make_words_decoder(both, config.codewords, frames);
    return make_words_decoder(config.algorithm == bcjr_algorithm::max_log ? fast : exact,
                              config.codewords, frames);
}

} // namespace gr::iterlink
