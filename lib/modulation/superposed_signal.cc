// SPDX-License-Identifier: GPL-3.0-or-later
// With points a and b of equal energy, and channel coefficients g and h, the
// log-likelihood of a received sample y is, up to a constant and the factor 2 / N0,
//
//     Re(conj(g) y conj(a)) + Re(conj(h) y conj(b)) - Re(conj(g) h conj(a conj(b))).
#include <gnuradio/iterlink/modulation/superposed_signal.h>

#include "modulation/observations.h"
#include "simd/demapping/symbols.h"
#include "simd/signal/slots.h"
#include "util/checks.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace gr::iterlink {
namespace {

constexpr int max_bits = std::countr_zero(simd::max_group_values) / 2;

//! The index of a pair of labels in pair_table_of().
std::size_t index_of(std::size_t first, std::size_t second, int bits, bool joint)
{
    const std::size_t label_xor = first ^ second;
    std::size_t digits = 0;
    for (int bit = 0; bit < bits; ++bit)
        digits |= ((label_xor >> bit & 1) | (second >> bit & 1) << 1) << 2 * bit;
    return joint ? digits : label_xor << bits | second;
}

enum class soft_data { xor_llrs, xor_symbols, pair_symbols };

class superposed_demapper final : public siso
{
public:
    superposed_demapper(const constellation& points, int bits, soft_data data)
        : d_data(data),
          d_word_bits(data == soft_data::pair_symbols ? 2 : 1),
          d_point_bits(points.bits_per_point()),
          d_slots(points.symbols_for(bits)),
          d_table(pair_table_of(points, data == soft_data::pair_symbols)),
          d_likelihoods(d_slots << d_table.bits)
    {
    }

    std::size_t data_size() const override
    {
        return d_slots * d_point_bits
               << (d_data == soft_data::xor_llrs ? 0 : d_word_bits);
    }
    bool gives_coded_extrinsic() const override { return false; }
    std::size_t coded_size() const override { return d_slots * d_table.features; }
    void reset() override { d_new_frame = true; }

private:
    void compute(const soft_io& io) override
    {
        const std::size_t count = d_slots << d_word_bits * d_point_bits;
        if (std::exchange(d_new_frame, false)) {
            simd::symbol_likelihoods(d_table, io.coded_prior, d_likelihoods);
            // If only the XOR is wanted, average over the second node's label, which is
            // in the low bits.
            for (std::size_t left = d_likelihoods.size() / 2; left >= count; left /= 2)
                for (std::size_t pair = 0; pair < left; ++pair)
                    d_likelihoods[pair] =
                        (d_likelihoods[2 * pair] + d_likelihoods[2 * pair + 1]) / 2;
        }
        const auto likelihoods = std::span(d_likelihoods).first(count);
        if (d_data == soft_data::xor_llrs)
            simd::bit_extrinsics(d_point_bits, likelihoods, io.data_prior,
                                 io.data_extrinsic);
        else
            simd::digit_extrinsics(d_point_bits, d_word_bits, likelihoods, io.data_prior,
                                   io.data_extrinsic);
    }

    soft_data d_data;
    std::size_t d_word_bits;
    std::size_t d_point_bits;
    std::size_t d_slots;
    simd::point_table d_table;
    simd::buffer<float> d_likelihoods;
    bool d_new_frame = true;
};

} // namespace

simd::point_table pair_table_of(const constellation& points, bool joint)
{
    const std::vector<sample>& symbols = points.symbols();
    simd::point_table table{ 2UL * points.bits_per_point(),
                             2UL * superposed_signal::observations_per_slot,
                             {} };
    table.coefficients.resize(table.features << table.bits);
    for (std::size_t first = 0; first < symbols.size(); ++first) {
        for (std::size_t second = 0; second < symbols.size(); ++second) {
            const std::array terms{ symbols[first], symbols[second],
                                    -symbols[first] * std::conj(symbols[second]) };
            std::copy_n(as_floats(terms).begin(), table.features,
                        &table.coefficients[index_of(first, second,
                                                     points.bits_per_point(), joint) *
                                            table.features]);
        }
    }
    return table;
}

superposed_signal::superposed_signal(constellation points) : d_points(std::move(points))
{
    if (d_points.symbols_per_point() != 1)
        refuse("a relay needs a modulation of one symbol a point");
    const std::vector<sample>& symbols = d_points.symbols();
    const std::size_t count = symbols.size();
    const auto sum = [&](std::size_t pair) {
        return symbols[pair / count] + symbols[pair % count];
    };
    const auto label_xor = [&](std::size_t pair) { return pair / count ^ pair % count; };
    for (std::size_t pair = 0; pair < count * count; ++pair)
        for (std::size_t other = 0; other < pair; ++other)
            if (label_xor(pair) != label_xor(other) &&
                std::norm(sum(pair) - sum(other)) < 1e-8F)
                refuse("the relay cannot decode the XOR with this labelling: labels {:x} "
                       "and {:x} have the same sum as {:x} and {:x}",
                       pair / count, pair % count, other / count, other % count);
    if (!d_points.constant_modulus() || d_points.bits_per_point() > max_bits)
        refuse("a relay needs a modulation of at most {} points of one energy",
               1 << max_bits);
}

void superposed_signal::detect(std::span<const sample> received,
                               std::span<const sample> gains,
                               double noise_variance,
                               std::span<sample> observations) const
{
    const auto noise =
        static_cast<float>(in_range("the noise variance", noise_variance, 0, 1e30));
    require_size("gains", gains.size(), 2 * received.size());
    require_size("observations", observations.size(),
                 observations_per_slot * received.size());
    simd::match_superposed(received, gains, noise, highest_snr, observations);
}

std::unique_ptr<siso> superposed_signal::make_demapper(int bits) const
{
    return std::make_unique<superposed_demapper>(d_points, bits, soft_data::xor_llrs);
}

std::unique_ptr<siso> superposed_signal::make_symbol_demapper(int bits, bool joint) const
{
    return std::make_unique<superposed_demapper>(
        d_points, bits, joint ? soft_data::pair_symbols : soft_data::xor_symbols);
}

} // namespace gr::iterlink
