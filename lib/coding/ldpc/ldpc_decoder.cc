// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_decoder.h"

#include "coding/ldpc/ldpc_checks.h"
#include "coding/llr.h"
#include "simd/buffer.h"
#include "simd/llrs.h"

#include <algorithm>
#include <bit>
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

//! Passes the frame's codewords to the kernel in groups. A group is a batch with one
//! codeword in each vector lane, or a single codeword.
class ldpc_decoder final : public siso
{
public:
    explicit ldpc_decoder(std::shared_ptr<const ldpc_layout> layout)
        : d_layout(std::move(layout)),
          d_words(d_layout->config.codewords),
          d_batched(d_words >= 4),
          d_width(d_batched ? simd::batch_words() : 1),
          d_row_length((d_layout->length / simd::row_unit + 1) * simd::row_unit),
          d_rows(d_row_length * d_width),
          d_totals(d_batched ? d_rows.size() : 0),
          d_data(d_layout->data_indices.size()),
          d_groups(d_layout->config.keep_messages ? (d_words + d_width - 1) / d_width : 1)
    {
        for (group& each : d_groups) {
            each.messages.resize(d_batched ? d_layout->checks.variables.size() * d_width
                                           : d_layout->layers.variables.size());
            each.extrinsics.resize(d_rows.size());
        }
    }

    std::size_t data_size() const override
    {
        return d_words * d_layout->data_indices.size();
    }
    std::size_t coded_size() const override { return d_words * d_layout->length; }
    void reset() override { d_first_update = true; }
    decoding_report report() const override { return d_report; }

private:
    struct group {
        simd::buffer<float> messages;
        simd::buffer<float> extrinsics; //!< the sum of the messages to each variable
    };

    void compute(const soft_io& io) override
    {
        const bool keep_messages = d_layout->config.keep_messages;
        const std::span<float> totals = d_batched ? d_totals : d_rows;
        d_report = { 0, true };
        for (std::size_t first = 0; first < d_words; first += d_width) {
            group& state = d_groups[first / d_width % d_groups.size()];
            const std::size_t words = std::min(d_width, d_words - first);
            for (std::size_t lane = 0; lane < words; ++lane)
                read(io, first + lane, row(lane));
            std::fill(d_rows.data() + words * d_row_length, d_rows.data() + d_rows.size(),
                      simd::filler_llr);
            if (d_batched)
                simd::rows_to_lanes(d_rows.data(), d_row_length, totals.data());
            // While the checks are updated, `extrinsics` holds the a priori LLRs.
            if (d_first_update)
                std::fill(state.messages.begin(), state.messages.end(), 0.0F);
            if (keep_messages && d_first_update)
                std::copy(totals.begin(), totals.end(), state.extrinsics.begin());
            else if (keep_messages)
                for (std::size_t index = 0; index < totals.size(); ++index)
                    totals[index] +=
                        std::exchange(state.extrinsics[index], totals[index]);
            const unsigned solved = iterate(totals, state.messages, words);
            if (keep_messages)
                std::transform(totals.begin(), totals.end(), state.extrinsics.begin(),
                               state.extrinsics.begin(), std::minus());
            if (d_batched)
                simd::lanes_to_rows(totals.data(), d_row_length, d_rows.data());
            for (std::size_t lane = 0; lane < words; ++lane)
                write(io, first + lane, row(lane), (solved >> lane & 1) != 0);
        }
        d_report.iterations /= static_cast<double>(d_words);
        d_first_update = !keep_messages;
    }

    std::span<float> row(std::size_t lane)
    {
        return std::span(d_rows).subspan(lane * d_row_length, d_layout->length);
    }

    //! Returns a mask with a bit for each codeword that has ended on its checks.
    unsigned
    iterate(std::span<float> totals, std::span<float> messages, std::size_t words)
    {
        const ldpc_layout& layout = *d_layout;
        const auto rule = layout.config.algorithm == ldpc_algorithm::min_sum
                              ? simd::check_rule::min_sum
                              : simd::check_rule::sum_product;
        unsigned solved = 0;
        for (int iteration = 0;
             iteration < layout.config.iterations && solved != (1U << d_width) - 1;
             ++iteration) {
            if (d_batched)
                simd::iterate_batch(layout.checks, rule, totals, messages);
            else
                simd::iterate_word(layout.layers, rule, totals.first(layout.length + 1),
                                   messages);
            d_report.iterations += static_cast<double>(words);
            if (layout.config.stop_early || iteration + 1 == layout.config.iterations)
                solved = d_batched ? simd::solved_words(layout.checks, totals)
                                   : simd::word_is_solved(layout.layers, totals);
        }
        if (std::cmp_less(std::countr_one(solved), words))
            d_report.parity_valid = false;
        return layout.config.stop_early ? solved : 0;
    }

    void read(const soft_io& io, std::size_t word, std::span<float> priors) const
    {
        const ldpc_layout& layout = *d_layout;
        simd::add_llrs(part_of(io.coded_prior, word, layout.length), {}, priors);
        const auto data = part_of(io.data_prior, word, d_data.size());
        for (std::size_t bit = 0; bit < data.size(); ++bit)
            priors[layout.data_indices[bit]] += clipped(data[bit]);
        for (const int index : layout.shortened_indices)
            priors[index] = -2 * limits::llr;
    }

    void
    write(const soft_io& io, std::size_t word, std::span<const float> totals, bool solved)
    {
        simd::subtract_priors(totals, part_of(io.coded_prior, word, totals.size()),
                              solved, part_of(io.coded_extrinsic, word, totals.size()));
        if (io.data_extrinsic.empty())
            return;
        std::transform(d_layout->data_indices.begin(), d_layout->data_indices.end(),
                       d_data.begin(), [=](int index) { return totals[index]; });
        simd::subtract_priors(d_data, part_of(io.data_prior, word, d_data.size()), solved,
                              part_of(io.data_extrinsic, word, d_data.size()));
    }

    std::shared_ptr<const ldpc_layout> d_layout;
    std::size_t d_words;
    bool d_batched;
    std::size_t d_width;
    std::size_t d_row_length; //!< the floats for one codeword, with room for the filler
    simd::buffer<float> d_rows;
    simd::buffer<float> d_totals; //!< a batch's a posteriori LLRs, one codeword per lane
    simd::buffer<float> d_data;
    std::vector<group> d_groups;
    bool d_first_update = true;
    decoding_report d_report;
};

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

std::unique_ptr<siso> make_ldpc_decoder(std::shared_ptr<const ldpc_layout> layout)
{
    return std::make_unique<ldpc_decoder>(std::move(layout));
}

} // namespace gr::iterlink
