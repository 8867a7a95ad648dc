// SPDX-License-Identifier: GPL-3.0-or-later
// The vector loops over samples, against plain loops in double precision.
#include "testing.h"

#include "simd/signal/acquisition.h"
#include "simd/signal/interpolation.h"
#include "simd/signal/samples.h"

namespace gr::iterlink::testing {

static samples noise_of(std::size_t count, std::uint64_t seed)
{
    samples drawn(count, sample(0.5F, -0.25F));
    gaussian_noise(seed).add(drawn, 1);
    return drawn;
}

static void
assert_same_sample(std::complex<double> expected, sample found, double tolerance = 1e-4)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0, std::abs(expected - std::complex<double>(found)),
                                 tolerance);
}

TEST(loops_over_samples_take_any_length)
{
    for (const std::size_t count : { 1, 2, 7, 8, 33, 1030 }) {
        const samples in = noise_of(count + 3, count);
        const auto some = std::span(in).first(count);
        std::complex<double> sum = 0;
        double energy = 0;
        double peak = 0;
        for (const std::complex<double> value : some) {
            sum += value;
            energy += std::norm(value);
            peak = std::max(peak, std::norm(value));
        }
        assert_same_sample(sum / static_cast<double>(count), simd::mean_sample(some));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(energy, simd::total_energy(some), 1e-5 * energy);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(peak, simd::peak_energy(some), 1e-5);

        // The sample behind each output must stay as it is.
        std::array<samples, 4> out;
        out.fill(in);
        simd::shift_and_scale(some, { 1, 2 }, 3, out[0].data());
        simd::keep_phases(std::span(out[1]).first(count));
        simd::add_delayed_products(in.data(), 3, 0.5F, std::span(out[2]).first(count));
        simd::fill_samples({ 4, 5 }, std::span(out[3]).first(count));
        for (std::size_t at = 0; at < count; ++at) {
            assert_same_sample((in[at] + sample(1, 2)) * 3.0F, out[0][at]);
            assert_same_sample(in[at] / std::abs(in[at]), out[1][at], 0.01);
            assert_same_sample(in[at] + 0.5F * in[at + 3] * std::conj(in[at]),
                               out[2][at]);
            assert_same_sample({ 4, 5 }, out[3][at]);
        }
        for (const samples& each : out)
            CPPUNIT_ASSERT(each[count] == in[count]);
    }
}

TEST(the_power_is_normalised_at_any_level)
{
    for (const float level : { 1e-25F, 1.0F, 1e30F }) {
        samples values = noise_of(101, 1);
        simd::shift_and_scale(values, 0, level, values.data());
        values[3] = { NAN, 1 };
        values[100] = { 0, INFINITY };
        simd::normalise_power(values);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(101, simd::total_energy(values), 1e-3);
        CPPUNIT_ASSERT(values[3] == sample() && values[100] == sample());
    }
}

TEST(pulse_shaping_is_a_convolution)
{
    random_stream random(2);
    const llrs taps = random_llrs(random, simd::polyphase_taps, 1);
    for (const std::size_t count : { 1, 244, 700 }) {
        const samples in = noise_of(count, count);
        samples expected(2 * count + taps.size());
        samples found(expected.size(), NAN);
        for (std::size_t symbol = 0; symbol < count; ++symbol)
            for (std::size_t tap = 0; tap < taps.size(); ++tap)
                expected[2 * symbol + tap] += taps[tap] * in[symbol];
        const auto pulse = std::span(taps).first<simd::polyphase_taps>();
        const std::size_t skipped = count / 4 * 2;
        simd::interpolate_by_two(pulse, in, std::span(found).first(skipped));
        simd::interpolate_by_two(pulse, in, std::span(found).subspan(skipped), skipped);
        for (std::size_t at = 0; at < found.size(); ++at)
            assert_same_sample(expected[at], found[at]);
    }
}

TEST(the_line_at_the_symbol_rate_follows_its_formula)
{
    const samples in = noise_of(259, 5);
    std::complex<double> line = 0;
    for (std::size_t even = 0; even < 258; even += 2)
        line += sample(std::norm(in[even]) - std::norm(in[even + 1]),
                       (in[even + 1] * std::conj(in[even] - in[even + 2])).real());
    assert_same_sample(line, simd::symbol_rate_line(std::span(in).first(258)), 1e-3);
}

} // namespace gr::iterlink::testing
