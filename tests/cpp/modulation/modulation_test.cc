// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

#include <boost/math/special_functions/bessel.hpp>

#include <numbers>

namespace gr::iterlink::testing {

TEST(sphere_packing_points_match_their_table)
{
    // Label 0 is point e, and label 1 is point 3. Both are times the square root of 2.
    const samples expected{ { 0, -1 }, { 1, 0 }, { 1, 0 }, { -1, 0 } };
    samples symbols(4);
    constellation::sphere_packing("anti-gray")
        .map(bytes{ 0, 0, 0, 0, 1, 0, 0, 0 }, symbols);
    for (std::size_t index = 0; index < 4; ++index)
        CPPUNIT_ASSERT(std::abs(symbols[index] * std::sqrt(2.0F) - expected[index]) <
                       1e-6);
    CPPUNIT_ASSERT(constellation::sphere_packing("E3580DB61CA7F249").symbols() ==
                   constellation::sphere_packing("anti-gray").symbols());
}

TEST(bad_labellings_and_odd_frames_are_refused_by_name)
{
    for (const char* text : { "", "grey", "0123456789abcdee", "0123456789abcde",
                              "0123456789abcdeg", "0123456789abcdef0" })
        assert_refused("labelling", [&] { constellation::sphere_packing(text); });
    assert_refused("multiple of the 4", [] {
        make_detector(space_time_code(constellation::sphere_packing(),
                                      { space_time_scheme::differential }))
            ->make_stage(1001);
    });
}

static llrs
demap(const constellation& points, const llrs& observations, const llrs& priors)
{
    llrs out(observations.size(), NAN);
    make_detector(space_time_code(points, { space_time_scheme::differential }))
        ->make_stage(static_cast<int>(out.size()))
        ->update(
            { .data_prior = priors, .coded_prior = observations, .data_extrinsic = out });
    return out;
}

TEST(the_demapper_agrees_with_brute_force_at_every_length)
{
    random_stream random(1);
    for (std::size_t count = 1; count <= 75; ++count) {
        std::string digits = "0123456789abcdef";
        random.shuffle(std::span(digits));
        const constellation points = constellation::sphere_packing(digits);
        const llrs observations =
            random_llrs(random, 4 * count, static_cast<float>(count));
        const llrs priors = random_llrs(random, 4 * count, count % 2 == 0 ? 30 : 3);
        llrs expected;
        for (std::size_t first = 0; first < priors.size(); first += 4) {
            const llrs prior(&priors[first], &priors[first] + 4);
            bit_marginals marginals(4, true);
            for (unsigned label = 0; label < 16; ++label) {
                double metric = log_probability(bits_of(label, 4), prior);
                for (std::size_t axis = 0; axis < 4; ++axis)
                    metric += 1.0 * observations[first + axis] *
                              as_floats(points.symbols())[4 * label + axis];
                marginals.add(bits_of(label, 4), metric);
            }
            for (const float llr : marginals.extrinsics(prior))
                expected.push_back(llr);
        }
        assert_close(expected, demap(points, observations, priors), 2e-4);
    }
}

TEST(gray_sphere_packing_is_qpsk_and_gains_nothing_from_feedback)
{
    random_stream random(2);
    const llrs observations = random_llrs(random, 400, 8);
    llrs qpsk;
    for (std::size_t first = 0; first < observations.size(); first += 2)
        for (const float sign : { 1.0F, -1.0F })
            qpsk.push_back((observations[first] + sign * observations[first + 1]) /
                           std::sqrt(2.0F));
    const constellation gray = constellation::sphere_packing("gray");
    assert_close(qpsk, demap(gray, observations, {}), 1e-4);
    assert_close(qpsk, demap(gray, observations, random_llrs(random, 400, 20)), 1e-4);
}

TEST(the_demapper_stays_finite)
{
    const std::array wild{ NAN, INFINITY, -INFINITY, 3e38F, -3e38F, 0.0F, 1e-42F };
    random_stream random(3);
    llrs observations(4000), priors(4000);
    for (llrs* values : { &observations, &priors })
        std::generate(values->begin(), values->end(),
                      [&] { return wild[random.below(wild.size())]; });
    assert_finite(demap(constellation::sphere_packing(), observations, priors));
}

struct differential_frame {
    bytes bits;
    samples symbols;
    std::array<samples, 2> antennas;

    differential_frame(const constellation& points, std::size_t blocks)
        : symbols(2 * blocks),
          antennas{ samples(2 * blocks + 2), samples(2 * blocks + 2) }
    {
        random_stream random(blocks);
        bits = random_bits(random, 4 * blocks);
        points.map(bits, symbols);
        differential_alamouti::encoder().encode(
            symbols, std::array<std::span<sample>, 2>{ antennas[0], antennas[1] });
    }

    std::vector<samples> received(int rx_antennas, double doppler, double variance) const
    {
        std::vector<samples> out(rx_antennas, samples(antennas[0].size()));
        fading_channel({ fading_model::clarke, 2, rx_antennas, doppler }, 1)
            .apply(std::array<std::span<const sample>, 2>{ antennas[0], antennas[1] },
                   std::vector<std::span<sample>>(out.begin(), out.end()));
        gaussian_noise noise(1);
        for (samples& antenna : out)
            noise.add(antenna, variance);
        return out;
    }
};

static llrs detect(const constellation& points, const std::vector<samples>& received)
{
    samples observations(received[0].size() - 2);
    make_detector(space_time_code(points, { space_time_scheme::differential }))
        ->observe(std::vector<std::span<const sample>>(received.begin(), received.end()),
                  {}, 0, observations);
    const auto floats = as_floats(observations);
    return { floats.begin(), floats.end() };
}

TEST(each_block_is_its_point_times_the_block_before_and_never_drifts)
{
    const differential_frame frame(constellation::sphere_packing(), 1 << 22);
    float worst = 0;
    for (std::size_t slot = 0; slot < frame.symbols.size(); slot += 2) {
        const sample s1 = frame.symbols[slot];
        const sample s2 = frame.symbols[slot + 1];
        for (const samples& x : frame.antennas)
            worst = std::max(
                { worst, std::norm(x[slot + 2] - (s1 * x[slot] + s2 * x[slot + 1])),
                  std::norm(x[slot + 3] -
                            (std::conj(s1) * x[slot + 1] - std::conj(s2) * x[slot])) });
    }
    CPPUNIT_ASSERT(worst < 1e-12);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        1, std::norm(frame.antennas[0].back()) + std::norm(frame.antennas[1].back()),
        1e-6);
}

TEST(the_blind_detector_finds_the_exact_two_block_metric)
{
    const constellation points = constellation::sphere_packing();
    const differential_frame frame(points, 400000);
    for (const double variance : { 0.5, 0.25, 0.06 }) {
        for (const int rx_antennas : { 1, 2 }) {
            const auto received = frame.received(rx_antennas, 0.01, variance);
            const llrs observations = detect(points, received);
            const double r =
                boost::math::cyl_bessel_j(0, 2 * std::numbers::pi * 2 * 0.01);
            const double factor = 2 * r / ((1 + variance) * (1 + variance) - r * r);
            // The inner product with the point (1, 0) compares a block with the one
            // before as it is.
            double plain = 0;
            for (const samples& y : received)
                plain +=
                    std::real(y[202] * std::conj(y[200]) + y[203] * std::conj(y[201]));
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, observations[400] / (factor * plain), 0.07);
        }
    }
}

TEST(detection_does_not_depend_on_the_level_and_survives_bad_samples)
{
    const constellation points = constellation::sphere_packing();
    const differential_frame frame(points, 5000);
    auto received = frame.received(1, 0.01, 0.2);
    const llrs usual = demap(points, detect(points, received), {});
    for (const float gain : { 1000.0F, 1e-9F }) {
        for (sample& value : received[0])
            value *= gain;
        assert_close(usual, demap(points, detect(points, received), {}), 0.05);
    }

    received = frame.received(1, 0, 0);
    CPPUNIT_ASSERT_EQUAL(
        0, count_errors(frame.bits, demap(points, detect(points, received), {})));
    received[0][1000] = { NAN, 0 };
    received[0][2000] = { INFINITY, 3e38F };
    const llrs damaged = demap(points, detect(points, received), {});
    assert_finite(damaged);
    CPPUNIT_ASSERT(count_errors(frame.bits, damaged) <= 16);
    CPPUNIT_ASSERT(detect(points, { samples(102) }) == llrs(200));
}

} // namespace gr::iterlink::testing
