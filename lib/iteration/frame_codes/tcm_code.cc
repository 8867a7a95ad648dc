// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>

#include "coding/trellis/shift_register.h"
#include "detection/observations.h"
#include "iteration/frame_codes/ttcm_constituents.h"
#include "iteration/soft_symbols.h"
#include "simd/decisions.h"
#include "simd/demapping/symbols.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace gr::iterlink {
namespace {

//! TCM's receiver. TTCM's inherits its conversions between bit LLRs and probabilities.
class tcm_receiver : public iterative_stage
{
public:
    tcm_receiver(const trellis& graph,
                 int points,
                 const detector& detection,
                 const loop_config& config)
        : iterative_stage({ std::size_t(points) * graph.data_bits(),
                            std::size_t{ 2 } *
                                detection.observations_for(points * graph.coded_bits()),
                            1, false },
                          config),
          d_bits(graph.data_bits()),
          d_points(points),
          d_decoder(
              make_symbol_bcjr(graph, { .steps = points, .warm_up = warm_up_of(graph) })),
          d_likelihoods(d_decoder->coded_size()),
          d_apriori(d_decoder->data_size()),
          d_extrinsic(d_apriori.size()),
          d_table(point_table_of(detection.signal()))
    {
    }

    soft_symbols expect(const constellation& points, std::size_t /*lane*/) override
    {
        return expect_from_labels(points, label_posteriors(apriori(), d_likelihoods));
    }

protected:
    std::span<const float> apriori() const
    {
        return std::span(d_apriori).first(d_has_apriori ? d_apriori.size() : 0);
    }

    std::vector<float> label_posteriors(std::span<const float> prior,
                                        std::span<const float> likelihoods)
    {
        std::vector<float> posteriors(likelihoods.size());
        d_decoder->update({ prior, likelihoods, {}, posteriors });
        simd::multiply(posteriors, likelihoods, posteriors);
        return posteriors;
    }

    void iterate(const iteration& now) override
    {
        const soft_io& io = now.io;
        d_decoder->update({ apriori(), d_likelihoods, d_extrinsic });
        simd::bit_extrinsics(d_bits, d_extrinsic, io.data_prior, io.data_extrinsic);
    }

    std::size_t d_bits;
    std::size_t d_points;
    std::unique_ptr<siso> d_decoder;
    simd::buffer<float> d_likelihoods; //!< of each label
    simd::buffer<float> d_apriori;     //!< of each data word
    simd::buffer<float> d_extrinsic;   //!< of each data word
    bool d_has_apriori = false;

private:
    //! With one parity bit a step, the state metrics converge slowly.
    static int warm_up_of(const trellis& graph)
    {
        return 12 * shift_register::memory(graph.states()) + 12;
    }

    void open(const frame_batch& batch, lane_mask /*fresh*/) final
    {
        const soft_io& io = batch.io;
        // An outer loop gives the same observations in each of its iterations.
        if (io.coded_prior.empty() || io.coded_prior.size() != d_observed.size() ||
            std::memcmp(io.coded_prior.data(), d_observed.data(),
                        io.coded_prior.size_bytes()) != 0) {
            d_observed.assign(io.coded_prior.begin(), io.coded_prior.end());
            simd::symbol_likelihoods(d_table, io.coded_prior, d_likelihoods);
        }
        d_has_apriori = !io.data_prior.empty();
        if (d_has_apriori)
            simd::symbol_priors(d_bits, io.data_prior, d_apriori);
    }

    simd::point_table d_table;
    std::vector<float> d_observed; //!< from which d_likelihoods come
};

/*!
 * A point's systematic and parity information cannot be separated. So each decoder
 * receives only the points that carry its own parity, and gets what is known of the
 * others from the other decoder.
 */
class ttcm_receiver final : public tcm_receiver
{
public:
    ttcm_receiver(const trellis& graph,
                  const interleaver& order,
                  const detector& detection,
                  const loop_config& config)
        : tcm_receiver(graph, static_cast<int>(order.size()), detection, config),
          d_data_order(order.widened(1 << graph.data_bits())),
          d_label_order(order.widened(1 << graph.coded_bits())),
          d_compiled(ttcm_constituents::make(graph, order)),
          d_words(d_apriori.size()),
          d_first(d_words + spare),
          d_second(d_first.size()),
          d_prior(d_first.size())
    {
    }

    //! Each point's parity is known to the decoder of its own encoder.
    soft_symbols expect(const constellation& points, std::size_t /*lane*/) override
    {
        separate_likelihoods();
        std::vector<float> of_second(d_likelihoods.size());
        d_data_order.interleave(prior_from(d_first), d_extrinsic);
        d_label_order.deinterleave(label_posteriors(d_extrinsic, d_own_likelihoods[1]),
                                   of_second);
        std::vector<float> posteriors =
            label_posteriors(prior_from(d_second), d_own_likelihoods[0]);
        const std::size_t labels = 2U << d_bits;
        for (std::size_t first = labels; first < posteriors.size(); first += 2 * labels)
            std::copy_n(&of_second[first], labels, &posteriors[first]);
        return expect_from_labels(points, posteriors);
    }

private:
    //! The floats of the spare point that ttcm_constituents needs.
    static constexpr std::size_t spare = simd::max_group_values;
    //! A priori LLRs come from an outer decoder, which removes so few expected errors
    //! sooner than another iteration would.
    static constexpr double errors_left_to_outer = 0.2;

    std::span<float> words_of(simd::buffer<float>& values) const
    {
        return std::span(values).first(d_words);
    }

    //! The other decoder's extrinsic probabilities, times the a priori ones.
    std::span<const float> prior_from(simd::buffer<float>& extrinsics)
    {
        if (!d_has_apriori)
            return words_of(extrinsics);
        simd::multiply(words_of(extrinsics), d_apriori, words_of(d_prior));
        return words_of(d_prior);
    }

    void iterate(const iteration& now) override
    {
        if (now.fresh != 0) {
            marginalise_odd_parities();
            if (d_compiled)
                d_compiled->reset();
        }
        if (now.starting != 0 && !d_compiled)
            separate_likelihoods();
        if (now.starting != 0)
            d_sampled_errors = INFINITY;
        run_constituents();
        d_goes_on = now.io.data_extrinsic.empty() ||
                    (!now.is_last && now.io.after_pass == nullptr &&
                     config().settled_ber == 0 && sample_goes_on(now.io));
        if (!d_goes_on)
            decide(now.io, d_points);
    }

    double enough_errors() const
    {
        return d_has_apriori ? errors_left_to_outer : negligible_errors;
    }

    //! Whether the LLRs of a sixteenth of the points already expect too many errors, and
    //! still improve. That saves computing the others.
    bool sample_goes_on(const soft_io& io)
    {
        const double errors =
            simd::expected_errors(posteriors(io, decide(io, d_points / 16)));
        return errors < std::exchange(d_sampled_errors, errors) * (1 - least_progress) &&
               errors > enough_errors();
    }

    lane_mask settled() override
    {
        if (d_goes_on)
            return 0;
        const double errors =
            simd::expected_errors(posteriors(now().io, now().io.data_extrinsic));
        return has_settled(0, errors) || errors < enough_errors() ? 1 : 0;
    }

    std::span<const float> posteriors(const soft_io& io,
                                      std::span<const float> extrinsics)
    {
        if (io.data_prior.empty())
            return extrinsics;
        d_posteriors.resize(data_size());
        const auto sums = std::span(d_posteriors).first(extrinsics.size());
        simd::add_llrs(extrinsics, io.data_prior.first(sums.size()), sums);
        return sums;
    }

    //! Writes the bit LLRs of the first points.
    std::span<const float> decide(const soft_io& io, std::size_t points)
    {
        const auto first = [](auto values, std::size_t count) {
            return values.first(std::min(count, values.size()));
        };
        const auto product = std::span(d_extrinsic).first(points << d_bits);
        const auto llrs = first(io.data_extrinsic, points * d_bits);
        simd::multiply(words_of(d_first), words_of(d_second), product);
        simd::bit_extrinsics(d_bits, product, first(io.data_prior, llrs.size()), llrs);
        return llrs;
    }

    void run_constituents()
    {
        if (d_compiled) {
            d_compiled->decode(0, d_likelihoods.data(), prior_from(d_second).data(),
                               d_first.data());
            d_compiled->decode(1, d_likelihoods.data(), prior_from(d_first).data(),
                               d_second.data());
            return;
        }
        d_decoder->update(
            { prior_from(d_second), d_own_likelihoods[0], words_of(d_first) });
        d_data_order.interleave(prior_from(d_first), words_of(d_second));
        d_decoder->update({ words_of(d_second), d_own_likelihoods[1], d_extrinsic });
        d_data_order.deinterleave(d_extrinsic, words_of(d_second));
    }

    void separate_likelihoods()
    {
        d_own_likelihoods.fill(d_likelihoods);
        d_label_order.interleave(d_likelihoods, d_own_likelihoods[1]);
        puncture_points(d_own_likelihoods[0], 1);
        puncture_points(d_own_likelihoods[1], 0);
    }

    //! Until the second decoder has run, both parities of an odd point are equally
    //! likely.
    void marginalise_odd_parities()
    {
        const std::size_t words = std::size_t{ 1 } << d_bits;
        std::fill(d_second.begin(), d_second.end(), 1.0F);
        for (std::size_t first = words; first < d_words; first += 2 * words)
            for (std::size_t value = first; value < first + words; ++value)
                d_second[value] =
                    (d_likelihoods[2 * value] + d_likelihoods[2 * value + 1]) / 2;
    }

    void puncture_points(std::span<float> likelihoods, std::size_t first) const
    {
        const std::size_t labels = 2U << d_bits;
        for (std::size_t point = first; point < d_points; point += 2)
            std::fill_n(&likelihoods[point * labels], labels, 1.0F);
    }

    interleaver d_data_order;
    interleaver d_label_order;
    std::optional<ttcm_constituents> d_compiled;
    std::size_t d_words; //!< the probabilities of all points' data words
    //! For the general decoder: each constituent's, in its own order.
    std::array<simd::buffer<float>, 2> d_own_likelihoods;
    simd::buffer<float> d_first; //!< each decoder's extrinsic, in the order sent
    simd::buffer<float> d_second;
    simd::buffer<float> d_prior;
    simd::buffer<float> d_posteriors;
    double d_sampled_errors = INFINITY;
    bool d_goes_on = false;
};

} // namespace

tcm_code::tcm_code(const std::vector<int>& parity_checks,
                   int frame_points,
                   bool turbo,
                   std::uint64_t interleaver_seed)
    : d_graph(trellis::ungerboeck(parity_checks)),
      d_points(in_range(
          "frame_points", frame_points, 1, limits::coded_bits >> d_graph.coded_bits())),
      d_encoder(d_graph, d_points * d_graph.data_bits(), bcjr_algorithm::exact, 0, false)
{
    if (turbo)
        d_order = interleaver::random_by_place(d_points, 2, interleaver_seed);
}

void tcm_code::encode(std::span<const std::uint8_t> data,
                      std::span<std::uint8_t> labels) const
{
    d_encoder.encode(data, labels);
    if (!d_order)
        return;
    const int width = d_graph.coded_bits();
    int state = 0;
    for (const std::size_t point : d_order->sources()) {
        int input = 0;
        for (int bit = 1; bit < width; ++bit)
            input |= labels[point * width + bit] << (bit - 1);
        if (point % 2 == 1)
            labels[point * width] = d_graph.output(state, input) & 1;
        state = d_graph.next_state(state, input);
    }
}

std::unique_ptr<siso> tcm_code::receiver_for(const detector& detection,
                                             const loop_config& config,
                                             std::size_t /*frames*/) const
{
    if (!detection.shape().is_matched_filter)
        refuse("trellis-coded modulation decodes whole points, so it takes no other "
               "detector");
    if (detection.shape().group_bits != d_graph.coded_bits() ||
        detection.signal().points().bits_per_point() != d_graph.coded_bits())
        refuse("these parity_checks need points of {} bits that are detected one by one",
               d_graph.coded_bits());
    if (d_order)
        return std::make_unique<ttcm_receiver>(d_graph, *d_order, detection, config);
    return std::make_unique<tcm_receiver>(d_graph, d_points, detection, loop_config{});
}

} // namespace gr::iterlink
