// SPDX-License-Identifier: GPL-3.0-or-later
// With points a and b of equal energy, and channel coefficients g and h, the
// log-likelihood of a received sample y is, up to a constant and the factor 2 / N0,
//
//     Re(conj(g) y conj(a)) + Re(conj(h) y conj(b)) - Re(conj(g) h conj(a conj(b))).
#include <gnuradio/iterlink/detection/superposed_signal.h>

#include "detection/observations.h"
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

class superposed_demapper final : public siso
{
public:
    superposed_demapper(const stage_shape& shape, const constellation& points)
        : siso(shape),
          d_point_bits(points.bits_per_point()),
          d_table(pair_table_of(points, false)),
          d_likelihoods(data_size() / d_point_bits << d_table.bits)
    {
    }

private:
    void forget(lane_mask /*fresh*/) override { d_new_frame = true; }

    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        const std::size_t count = d_likelihoods.size() >> d_point_bits;
        if (std::exchange(d_new_frame, false)) {
            simd::symbol_likelihoods(d_table, io.coded_prior, d_likelihoods);
            // This averages over the second node's label, which is in the low bits.
            for (std::size_t left = d_likelihoods.size() / 2; left >= count; left /= 2)
                for (std::size_t pair = 0; pair < left; ++pair)
                    d_likelihoods[pair] =
                        (d_likelihoods[2 * pair] + d_likelihoods[2 * pair + 1]) / 2;
        }
        simd::bit_extrinsics(d_point_bits, std::span(d_likelihoods).first(count),
                             io.data_prior, io.data_extrinsic);
    }

    std::size_t d_point_bits;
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

superposed_signal::superposed_signal(const constellation& points)
    : detector(space_time_code(points),
               { .streams = 2,
                 .group_bits = points.bits_per_point(),
                 .rx_antennas = 1,
                 .separate_transmitters = true })
{
    if (points.symbols_per_point() != 1)
        refuse("a relay needs a modulation of one symbol a point");
    const std::vector<sample>& symbols = points.symbols();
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
    if (!points.constant_modulus() || points.bits_per_point() > max_bits)
        refuse("a relay needs a modulation of at most {} points of one energy",
               1 << max_bits);
}

double superposed_signal::reduce(antenna_inputs received,
                                 std::span<const sample> gains,
                                 float noise_variance,
                                 std::span<sample> observations) const
{
    simd::match_superposed(received[0], gains, noise_variance, highest_snr, observations);
    return 0;
}

std::unique_ptr<siso> superposed_signal::stage_for(int bits, std::size_t /*lanes*/) const
{
    return std::make_unique<superposed_demapper>(shape_of_stage(bits), points());
}

} // namespace gr::iterlink
