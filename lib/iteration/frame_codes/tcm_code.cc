// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>

#include "coding/trellis/shift_register.h"
#include "iteration/soft_symbols.h"
#include "iteration/stopping_rule.h"
#include "modulation/observations.h"
#include "simd/demapping/symbols.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <utility>

namespace gr::iterlink {
namespace {

//! TCM's receiver. TTCM's inherits its conversions between bit LLRs and probabilities.
class tcm_receiver : public iterative_stage
{
public:
    tcm_receiver(const trellis& graph, int points, const space_time_code& signal)
        : d_bits(graph.data_bits()),
          d_points(points),
          d_decoder(
              make_symbol_bcjr(graph, { .steps = points, .warm_up = warm_up_of(graph) })),
          d_likelihoods(d_decoder->coded_size()),
          d_apriori(d_decoder->data_size()),
          d_extrinsic(d_apriori.size()),
          d_table(point_table_of(signal))
    {
    }

    std::size_t data_size() const override { return d_points * d_bits; }
    bool gives_coded_extrinsic() const override { return false; }
    std::size_t coded_size() const override { return d_points * d_table.features; }
    int passes_used() const override { return d_passes_used; }

    soft_symbols expect(const constellation& points) override
    {
        return expect_from_labels(points, label_posteriors(d_apriori, d_likelihoods));
    }

protected:
    std::vector<float> label_posteriors(std::span<const float> prior,
                                        std::span<const float> likelihoods)
    {
        std::vector<float> posteriors(likelihoods.size());
        d_decoder->update({ prior, likelihoods, {}, posteriors });
        simd::multiply(posteriors, likelihoods, posteriors);
        return posteriors;
    }

    //! Decodes the symbols, and ends with write_bit_llrs().
    virtual void decode(const soft_io& io)
    {
        d_decoder->update({ d_apriori, d_likelihoods, d_extrinsic });
        write_bit_llrs(io);
    }

    void write_bit_llrs(const soft_io& io) const
    {
        simd::bit_extrinsics(d_bits, d_extrinsic, io.data_prior, io.data_extrinsic);
    }

    std::size_t d_bits;
    std::size_t d_points;
    std::unique_ptr<siso> d_decoder;
    simd::buffer<float> d_likelihoods; //!< of each label
    simd::buffer<float> d_apriori;     //!< of each data word
    simd::buffer<float> d_extrinsic;   //!< of each data word
    int d_passes_used = 1;

private:
    //! With one parity bit a step, the state metrics converge slowly.
    static int warm_up_of(const trellis& graph)
    {
        return 12 * shift_register::memory(graph.states()) + 12;
    }

    void compute(const soft_io& io) final
    {

        simd::symbol_likelihoods(d_table, io.coded_prior, d_likelihoods);
        simd::symbol_priors(d_bits, io.data_prior, d_apriori);
        decode(io);
    }

    simd::point_table d_table;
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
                  const space_time_code& signal,
                  const loop_config& config)
        : tcm_receiver(graph, static_cast<int>(order.size()), signal),
          d_data_order(order.widened(1 << graph.data_bits())),
          d_label_order(order.widened(1 << graph.coded_bits())),
          d_config(config),
          d_second_likelihoods(d_likelihoods.size()),
          d_first(d_apriori.size()),
          d_second(d_apriori.size()),
          d_prior(d_apriori.size())
    {
        in_range("passes", config.passes, 1, limits::passes);
    }

    void reset() override { d_fresh = true; }

    //! Each point's parity is known to the decoder of its own encoder.
    soft_symbols expect(const constellation& points) override
    {
        std::vector<float> of_second(d_likelihoods.size());
        std::vector<float> first_prior(d_apriori.size());
        d_label_order.deinterleave(label_posteriors(d_prior, d_second_likelihoods),
                                   of_second);
        simd::multiply(d_second, d_apriori, first_prior);
        std::vector<float> posteriors = label_posteriors(first_prior, d_likelihoods);
        const std::size_t labels = 2U << d_bits;
        for (std::size_t first = labels; first < posteriors.size(); first += 2 * labels)
            std::copy_n(&of_second[first], labels, &posteriors[first]);
        return expect_from_labels(points, posteriors);
    }

private:
    void decode(const soft_io& io) override
    {
        if (std::exchange(d_fresh, false))
            marginalise_odd_parities();
        d_label_order.interleave(d_likelihoods, d_second_likelihoods);
        puncture_points(d_likelihoods, 1);
        puncture_points(d_second_likelihoods, 0);
        stopping_rule rule(d_config);
        d_passes_used = 0;
        do {
            simd::multiply(d_second, d_apriori, d_prior);
            d_decoder->update({ d_prior, d_likelihoods, d_first });
            simd::multiply(d_first, d_apriori, d_second);
            d_data_order.interleave(d_second, d_prior);
            d_decoder->update({ d_prior, d_second_likelihoods, d_extrinsic });
            d_data_order.deinterleave(d_extrinsic, d_second);
            simd::multiply(d_first, d_second, d_extrinsic);
            write_bit_llrs(io);
        } while (!rule.ends_after(++d_passes_used, io.data_extrinsic));
    }

    //! Until the second decoder has run, both parities of an odd point are equally
    //! likely.
    void marginalise_odd_parities()
    {
        for (std::size_t value = 0; value < d_second.size(); ++value)
            d_second[value] =
                (value >> d_bits & 1) == 0
                    ? 1
                    : (d_likelihoods[2 * value] + d_likelihoods[2 * value + 1]) / 2;
    }

    void puncture_points(std::span<float> likelihoods, std::size_t first) const
    {
        const std::size_t labels = 2U << d_bits;
        for (std::size_t point = first; point < d_points; point += 2)
            std::fill_n(&likelihoods[point * labels], labels, 1.0F);
    }

    interleaver d_data_order;
    interleaver d_label_order;
    loop_config d_config;
    simd::buffer<float> d_second_likelihoods;
    simd::buffer<float> d_first; //!< each decoder's extrinsic, in the order sent
    simd::buffer<float> d_second;
    simd::buffer<float> d_prior;
    bool d_fresh = true;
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

std::unique_ptr<iterative_stage> tcm_code::make_receiver(const space_time_code& signal,
                                                         const loop_config& config) const
{
    if (std::cmp_not_equal(observation_layout(signal).bits, d_graph.coded_bits()) ||
        signal.points().bits_per_point() != d_graph.coded_bits())
        refuse("these parity_checks need points of {} bits that are detected one by one",
               d_graph.coded_bits());
    signal.slots_for(coded_bits());
    if (d_order)
        return std::make_unique<ttcm_receiver>(d_graph, *d_order, signal, config);
    return std::make_unique<tcm_receiver>(d_graph, d_points, signal);
}

} // namespace gr::iterlink
