// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_decoder.h"

#include "coding/ldpc/ldpc_checks.h"
#include "coding/ldpc/ldpc_lanes.h"
#include "coding/ldpc/ldpc_stream.h"
#include "coding/llr.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::iterlink {
namespace {

simd::check_groups group_checks(const parity_matrix& matrix, std::size_t width)
{
    // Checks of similar degree share a layer, so that few edges need the filler variable.
    parity_matrix::index_lists rows = matrix.rows();
    std::stable_sort(rows.begin(), rows.end(),
                     [](const auto& a, const auto& b) { return a.size() < b.size(); });
    simd::check_groups groups;
    for (std::size_t first = 0; first < rows.size(); first += width) {
        const std::size_t weight = rows[std::min(first + width, rows.size()) - 1].size();
        groups.weights.push_back(weight);
        for (std::size_t edge = 0; edge < weight; ++edge)
            for (std::size_t row = first; row < first + width; ++row)
                groups.variables.push_back(row < rows.size() && edge < rows[row].size()
                                               ? rows[row][edge]
                                               : matrix.columns());
    }
    return groups;
}

//! Each lane is a frame, whose codewords are decoded in turn.
template <class Kernel>
class frames_in_lanes final : public batch_siso
{
public:
    explicit frames_in_lanes(std::shared_ptr<const ldpc_layout> layout)
        : d_decoder(std::move(layout)),
          d_words(d_decoder.layout().config.codewords),
          d_results(d_words.size())
    {
    }

    void reset(lane_mask fresh) override
    {
        for (auto& word : d_words)
            word.fresh |= fresh;
    }

    void update(const soft_io& io, lane_mask active) override
    {
        const std::size_t data =
            d_decoder.layout().data_indices.size() * d_decoder.lanes();
        const std::size_t coded = d_decoder.layout().length * d_decoder.lanes();
        for (std::size_t word = 0; word < d_words.size(); ++word)
            d_results[word] =
                d_decoder.decode({ part_of(io.data_prior, word, data),
                                   part_of(io.coded_prior, word, coded),
                                   part_of(io.data_extrinsic, word, data),
                                   part_of(io.coded_extrinsic, word, coded) },
                                 active, d_words[word]);
    }

    std::unique_ptr<batch_stream_decoder> make_stream() const override
    {
        return d_words.size() == 1 ? make_ldpc_stream(d_decoder.shared_layout())
                                   : nullptr;
    }

    decoding_report report(std::size_t lane) const override
    {
        decoding_report all{ 0, true };
        for (const auto& word : d_results) {
            all.iterations +=
                word.iterations[lane] / static_cast<double>(d_results.size());
            if ((word.solved >> lane & 1) == 0)
                all.parity_valid = false;
        }
        return all;
    }

private:
    ldpc_lanes<Kernel> d_decoder;
    std::vector<typename ldpc_lanes<Kernel>::memory> d_words;
    std::vector<typename ldpc_lanes<Kernel>::result> d_results;
};

//! Each lane is a codeword of the same frame.
template <class Message>
class words_in_lanes final : public siso
{
public:
    explicit words_in_lanes(const std::shared_ptr<const ldpc_layout>& layout)
        : d_decoder(layout),
          d_words(d_decoder.layout().config.codewords),
          d_batches(d_decoder.layout().config.keep_messages
                        ? (d_words - 1) / d_decoder.lanes() + 1
                        : 1),
          d_unused(d_decoder.layout().length)
    {
    }

    std::size_t data_size() const override
    {
        return d_words * d_decoder.layout().data_indices.size();
    }
    std::size_t coded_size() const override
    {
        return d_words * d_decoder.layout().length;
    }
    decoding_report report() const override { return d_report; }

    void reset() override
    {
        for (auto& batch : d_batches)
            batch.fresh = ~lane_mask{ 0 };
    }

private:
    void compute(const soft_io& io) override
    {
        const std::size_t lanes = d_decoder.lanes();
        d_report = { 0, true };
        for (std::size_t first = 0; first < d_words; first += lanes) {
            const soft_io rows{ read(io.data_prior, first, d_rows[0]),
                                read(io.coded_prior, first, d_rows[1]),
                                sized_for(io.data_extrinsic, d_rows[2]),
                                sized_for(io.coded_extrinsic, d_rows[3]) };
            const lane_mask active = simd::first_lanes(std::min(lanes, d_words - first));
            const auto done = d_decoder.decode(
                rows, active, d_batches[first / lanes % d_batches.size()]);
            write(rows.data_extrinsic, first, io.data_extrinsic);
            write(rows.coded_extrinsic, first, io.coded_extrinsic);
            d_report.iterations +=
                std::reduce(done.iterations.begin(), done.iterations.end());
            if (done.solved != active)
                d_report.parity_valid = false;
        }
        d_report.iterations /= static_cast<double>(d_words);
    }

    std::span<float> sized_for(std::span<const float> frame,
                               simd::buffer<float>& rows) const
    {
        const std::size_t size = frame.size() / d_words * d_decoder.lanes();
        rows.resize(std::max(rows.size(), size));
        return std::span(rows).first(size);
    }

    //! Where the word of each lane starts.
    template <class Float>
    std::vector<Float*> starts(std::span<Float> frame, std::size_t first)
    {
        std::vector<Float*> words(d_decoder.lanes(), d_unused.data());
        for (std::size_t lane = 0; lane < std::min(words.size(), d_words - first); ++lane)
            words[lane] = frame.data() + (first + lane) * (frame.size() / d_words);
        return words;
    }

    std::span<const float>
    read(std::span<const float> frame, std::size_t first, simd::buffer<float>& rows)
    {
        const std::span<float> filled = sized_for(frame, rows);
        simd::frames_to_rows(starts(frame, first), filled);
        return filled;
    }

    void write(std::span<const float> rows, std::size_t first, std::span<float> frame)
    {
        simd::rows_to_frames(rows, starts(frame, first));
    }

    using decoder = ldpc_lanes<word_per_lane<Message>>;

    decoder d_decoder;
    std::size_t d_words;
    std::vector<typename decoder::memory> d_batches;
    std::array<simd::buffer<float>, 4> d_rows; //!< for the spans of a soft_io
    std::vector<float> d_unused;               //!< the word of the lanes behind the last
    decoding_report d_report;
};

//! A batch of one frame.
class one_frame final : public siso
{
public:
    explicit one_frame(const std::shared_ptr<const ldpc_layout>& layout)
        : d_batch(layout),
          d_data_size(layout->config.codewords * layout->data_indices.size()),
          d_coded_size(layout->config.codewords * layout->length)
    {
    }

    std::size_t data_size() const override { return d_data_size; }
    std::size_t coded_size() const override { return d_coded_size; }
    void reset() override { d_batch.reset(1); }
    decoding_report report() const override { return d_batch.report(0); }

private:
    void compute(const soft_io& io) override { d_batch.update(io, 1); }

    frames_in_lanes<check_per_lane> d_batch;
    std::size_t d_data_size;
    std::size_t d_coded_size;
};

//! A frame with so many codewords fills the lanes well enough by itself.
constexpr int many_codewords = 4;

} // namespace

ldpc_layout::ldpc_layout(const parity_matrix& matrix,
                         const ldpc_config& config,
                         const std::vector<int>& free_columns)
    : config(config),
      length(matrix.columns()),
      data_indices(free_columns.begin(),
                   free_columns.begin() +
                       data_bits_among(
                           free_columns, config, matrix.rows().size(), matrix.columns())),
      shortened_indices(free_columns.begin() + std::ssize(data_indices),
                        free_columns.end()),
      checks(group_checks(matrix, 1)),
      layers(group_checks(matrix, simd::layer_checks))
{
}

std::unique_ptr<siso> make_ldpc_decoder(const std::shared_ptr<const ldpc_layout>& layout,
                                        bool exact)
{
    if (layout->config.codewords < many_codewords)
        return std::make_unique<one_frame>(layout);
    if (!exact || rule_of(*layout) == simd::check_rule::min_sum)
        return std::make_unique<words_in_lanes<simd::fixed_llr>>(layout);
    return std::make_unique<words_in_lanes<float>>(layout);
}

std::unique_ptr<batch_siso> make_ldpc_batch(std::shared_ptr<const ldpc_layout> layout,
                                            std::size_t lanes)
{
    // The messages of a batch then take 32 MB at most.
    constexpr std::size_t most_edges = 1 << 19;
    if (lanes != simd::lanes_of(sizeof(simd::fixed_llr)) ||
        layout->config.codewords >= many_codewords ||
        layout->checks.variables.size() * layout->config.codewords > most_edges)
        return nullptr;
    return std::make_unique<frames_in_lanes<word_per_lane<simd::fixed_llr>>>(
        std::move(layout));
}

} // namespace gr::iterlink
