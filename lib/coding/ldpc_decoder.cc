// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc_decoder.h"

#include "coding/llr.h"
#include "simd/buffer.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

simd::check_groups group_checks(const parity_matrix& matrix, std::size_t width)
{
    // Checks of like weight share a layer, so that few places need the filler.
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

//! The frame's words go through the kernel in groups: a batch side by side, or one alone.
class ldpc_decoder final : public siso
{
public:
    explicit ldpc_decoder(std::shared_ptr<const ldpc_layout> layout)
        : d_layout(std::move(layout)),
          d_words(d_layout->config.codewords),
          d_batched(d_words >= 4),
          d_width(d_batched ? simd::batch_words() : 1),
          d_priors((d_layout->length + 1) * d_width),
          d_totals(d_priors.size()),
          d_groups(d_layout->config.keep_messages ? (d_words + d_width - 1) / d_width : 1)
    {
        for (group& each : d_groups) {
            each.messages.resize(d_batched ? d_layout->checks.variables.size() * d_width
                                           : d_layout->layers.variables.size());
            each.extrinsics.resize(d_priors.size());
        }
    }

    std::size_t data_size() const override
    {
        return d_words * d_layout->data_places.size();
    }
    std::size_t coded_size() const override { return d_words * d_layout->length; }
    void reset() override { d_fresh = true; }

private:
    struct group {
        simd::buffer<float> messages;
        simd::buffer<float> extrinsics; //!< the sum of the messages to each variable
    };

    void compute(const soft_io& io) override
    {
        for (std::size_t first = 0; first < d_words; first += d_width) {
            group& state = d_groups[first / d_width % d_groups.size()];
            if (d_fresh) {
                std::fill(state.messages.begin(), state.messages.end(), 0.0F);
                std::fill(state.extrinsics.begin(), state.extrinsics.end(), 0.0F);
            }
            const std::size_t words = std::min(d_width, d_words - first);
            std::fill(d_priors.begin(), d_priors.end(),
                      words < d_width ? simd::filler_llr : 0.0F);
            for (std::size_t lane = 0; lane < words; ++lane)
                read(io, first + lane, &d_priors[lane]);
            std::transform(d_priors.begin(), d_priors.end(), state.extrinsics.begin(),
                           d_totals.begin(), std::plus());
            const unsigned solved = iterate(state.messages);
            std::transform(d_totals.begin(), d_totals.end(), d_priors.begin(),
                           state.extrinsics.begin(), std::minus());
            for (std::size_t lane = 0; lane < words; ++lane)
                write(io, first + lane, &d_totals[lane], (solved >> lane & 1) != 0);
        }
        d_fresh = !d_layout->config.keep_messages;
    }

    //! Returns a bit for each word that is solved.
    unsigned iterate(std::span<float> messages)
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
                simd::iterate_batch(layout.checks, rule, d_totals, messages);
            else
                simd::iterate_word(layout.layers, rule, d_totals, messages);
            if (layout.config.stop_early)
                solved = d_batched ? simd::solved_words(layout.checks, d_totals)
                                   : simd::word_is_solved(layout.checks, d_totals);
        }
        return solved;
    }

    void read(const soft_io& io, std::size_t word, float* priors) const
    {
        const ldpc_layout& layout = *d_layout;
        for (std::size_t place = 0; place < layout.length; ++place)
            priors[place * d_width] =
                prior_at(io.coded_prior, word * layout.length + place);
        for (std::size_t bit = 0;
             !io.data_prior.empty() && bit < layout.data_places.size(); ++bit)
            priors[layout.data_places[bit] * d_width] +=
                prior_at(io.data_prior, word * layout.data_places.size() + bit);
        for (const int place : layout.zero_places)
            priors[place * d_width] = -2 * limits::llr;
    }

    void
    write(const soft_io& io, std::size_t word, const float* totals, bool solved) const
    {
        const auto extrinsic = [&](std::size_t place, std::span<const float> priors,
                                   std::size_t index) {
            const float total = totals[place * d_width];
            return solved ? std::copysign(limits::llr, total)
                          : clipped(total - prior_at(priors, index));
        };
        const ldpc_layout& layout = *d_layout;
        for (std::size_t place = 0, index = word * layout.length;
             !io.coded_extrinsic.empty() && place < layout.length; ++place, ++index)
            io.coded_extrinsic[index] = extrinsic(place, io.coded_prior, index);
        const std::size_t bits =
            io.data_extrinsic.empty() ? 0 : layout.data_places.size();
        for (std::size_t bit = 0, index = word * bits; bit < bits; ++bit, ++index)
            io.data_extrinsic[index] =
                extrinsic(layout.data_places[bit], io.data_prior, index);
    }

    std::shared_ptr<const ldpc_layout> d_layout;
    std::size_t d_words;
    bool d_batched;
    std::size_t d_width;
    simd::buffer<float> d_priors;
    simd::buffer<float> d_totals;
    std::vector<group> d_groups;
    bool d_fresh = true;
};

} // namespace

ldpc_layout::ldpc_layout(const parity_matrix& matrix,
                         const ldpc_config& config,
                         const std::vector<int>& free_columns)
    : config(config),
      length(matrix.columns()),
      data_places(free_columns.begin(),
                  config.data_bits == 0 ? free_columns.end()
                                        : free_columns.begin() + config.data_bits),
      zero_places(free_columns.begin() + std::ssize(data_places), free_columns.end()),
      checks(group_checks(matrix, 1)),
      layers(group_checks(matrix, simd::layer_checks))
{
}

std::unique_ptr<siso> make_ldpc_decoder(std::shared_ptr<const ldpc_layout> layout)
{
    return std::make_unique<ldpc_decoder>(std::move(layout));
}

} // namespace gr::iterlink
