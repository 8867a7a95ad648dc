// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/fractional_filter.h"
#include "simd/channel/gaussian.h"
#include "testing.h"

#include "channel/erasure.h"
#include <gnuradio/iterlink/channel/fading.h>

#include <boost/math/special_functions/bessel.hpp>

#include <algorithm>
#include <numbers>

namespace gr::iterlink::testing {

static std::complex<double>
correlation(const samples& a, const samples& b, std::size_t lag)
{
    std::complex<double> sum;
    for (std::size_t index = lag; index < a.size(); ++index)
        sum += a[index] * std::conj(b[index - lag]);
    return sum / static_cast<double>(a.size() - lag);
}

template <class Test>
static double share_of(const samples& values, const Test& test)
{
    return static_cast<double>(std::count_if(values.begin(), values.end(), test)) /
           static_cast<double>(values.size());
}

TEST(noise_comes_from_threefry)
{
    // Threefry-2x32's published answer for a key and a counter of zero.
    const double radius = std::sqrt(-std::log(0x6b200159 * 0x1p-32));
    const double angle =
        static_cast<std::int32_t>(0x99ba4efe) * 0x1p-31 * std::numbers::pi;
    samples first(1);
    simd::add_gaussian(0, 0, 1, first);
    CPPUNIT_ASSERT(std::abs(std::complex<double>(first[0]) - std::polar(radius, angle)) <
                   1e-6);
}

TEST(noise_is_white_and_gaussian_into_the_tails)
{
    samples noise(4000000), other(noise.size());
    gaussian_noise(1).add(noise, 2);
    gaussian_noise(1, 1).add(other, 2);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2, correlation(noise, noise, 0).real(), 0.005);
    CPPUNIT_ASSERT(std::abs(correlation(noise, other, 0)) < 0.005);
    for (const std::size_t lag : { 1, 2, 4, 8, 16 })
        CPPUNIT_ASSERT(std::abs(correlation(noise, noise, lag)) < 0.005);
    for (const double edge : { 0.0, 1.0, 2.0, 3.0, 4.0 }) {
        const double expected = std::erfc(edge / std::sqrt(2.0)) / 2;
        const double tolerance = 4 * std::sqrt(expected / 4e6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            expected, share_of(noise, [&](sample x) { return x.real() > edge; }),
            tolerance);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            expected, share_of(noise, [&](sample x) { return x.imag() < -edge; }),
            tolerance);
    }
}

//! The gains from one of two transmit antennas to two receive antennas.
static std::array<samples, 2>
gains_from(int antenna, double doppler, std::size_t count, std::uint64_t seed)
{
    const samples on(count, 1), off(count);
    std::array<samples, 2> gains{ samples(count), samples(count) };
    fading_channel({ fading_model::clarke, 2, 2, doppler }, seed)
        .apply(std::array<std::span<const sample>, 2>{ antenna == 0 ? on : off,
                                                       antenna == 1 ? on : off },
               std::array<std::span<sample>, 2>{ gains[0], gains[1] });
    return gains;
}

TEST(the_autocorrelation_of_fading_is_j0)
{
    for (const double doppler : { 0.01, 0.1 }) {
        for (const samples& gains : gains_from(1, doppler, 1000000, 1)) {
            for (const double cycles : { 0.0, 0.1, 0.2, 0.4, 0.6, 0.9, 1.5, 3.0, 7.0 }) {
                const double expected =
                    boost::math::cyl_bessel_j(0, 2 * std::numbers::pi * cycles);
                CPPUNIT_ASSERT(
                    std::abs(correlation(gains, gains, std::lround(cycles / doppler)) -
                             expected) < 0.01);
            }
        }
    }
}

TEST(fading_is_rayleigh_and_its_paths_are_independent)
{
    const auto first = gains_from(0, 0.05, 1000000, 2);
    const auto second = gains_from(1, 0.05, 1000000, 2);
    for (const double power : { 0.01, 0.1, 1.0, 3.0 }) {
        const double expected = 1 - std::exp(-power);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            expected, share_of(first[0], [&](sample h) { return std::norm(h) < power; }),
            0.04 * expected);
    }
    for (const samples* other : { &first[1], &second[0], &second[1] })
        CPPUNIT_ASSERT(std::abs(correlation(first[0], *other, 0)) < 0.02);
}

TEST(fading_without_doppler_holds_a_gain_of_mean_power_one)
{
    double power = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        const samples gains = gains_from(0, 0, 130, seed)[0];
        CPPUNIT_ASSERT_EQUAL(gains.front(), gains.back());
        power += std::norm(gains.front()) / 1000;
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1, power, 0.1);
}

TEST(channels_do_not_depend_on_how_the_stream_is_cut)
{
    const samples sent(20000, { 0.6F, 0.8F });
    const auto receive = [&](std::uint32_t longest_piece) {
        random_stream random(1);
        fading_channel fading({ fading_model::clarke, 1, 1, 0.02, 3 }, 3);
        gaussian_noise noise(3);
        samples received(sent.size());
        for (std::size_t first = 0, count = 0; first < sent.size(); first += count) {
            count =
                std::min<std::size_t>(random.below(longest_piece), sent.size() - first);
            const auto piece = std::span(received).subspan(first, count);
            fading.apply(std::array{ std::span(sent).subspan(first, count) },
                         std::array{ piece });
            noise.add(piece, 0.1);
        }
        return received;
    };
    CPPUNIT_ASSERT(receive(70) == receive(1000000));
}

TEST(the_interpolator_gives_a_tone_at_any_time_and_zeros_outside)
{
    samples tone(300);
    for (std::size_t item = 0; item < tone.size(); ++item)
        tone[item] = std::polar(1.0F, 2.0F * static_cast<float>(item));
    samples found(400);
    for (const double step : { 1.013, 1.0 })
        for (const double start : { -50.3, 12.6 }) {
            fractional_filter::interpolator().apply(tone, start, step, found);
            for (std::size_t item = 0; item < found.size(); ++item) {
                const double time = start + step * static_cast<double>(item);
                if (time > 12 && time < 287)
                    CPPUNIT_ASSERT(std::abs(found[item] -
                                            sample(std::polar(1.0, 2 * time))) < 0.006);
                if (time < -13 || time > 312)
                    CPPUNIT_ASSERT(found[item] == sample());
            }
        }
}

TEST(erasures_come_at_the_stated_rate)
{
    const erasure_channel channel(0.1, 1);
    int passed = 0;
    for (int number = 0; number < 100000; ++number)
        passed += channel.passes(number) ? 1 : 0;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(90000, passed, 400);
    const auto survivors = channel.survivors(13000);
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 11700 }, survivors.size());
    CPPUNIT_ASSERT_DOUBLES_EQUAL(6500, survivors[5850], 100);
}

} // namespace gr::iterlink::testing
