// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/trellis/distance_spectrum.h"
#include "testing.h"

#include <gnuradio/iterlink/channel/fading.h>

#include <gnuradio/iterlink/modulation/space_time_code.h>

#include <algorithm>

namespace gr::iterlink::testing {

static std::vector<samples> radiate(const space_time_code& code, const samples& symbols)
{
    std::vector<samples> antennas(code.tx_antennas(), samples(symbols.size()));
    differential_alamouti::encoder memory;
    code.encode(symbols, std::vector<std::span<sample>>(antennas.begin(), antennas.end()),
                memory);
    return antennas;
}

TEST(the_quasi_orthogonal_code_is_the_published_matrix)
{
    const sample s1(1, 2), s2(3, 4), s3(5, 6), s4(7, 8);
    const auto c = [](sample value) { return std::conj(value); };
    const std::vector<samples> slots{ { s1, s2, s3, s4 },
                                      { c(s2), -c(s1), c(s4), -c(s3) },
                                      { s3, -s4, -s1, s2 },
                                      { c(s4), c(s3), -c(s2), -c(s1) } };
    const auto sent = radiate(space_time_code(constellation::named("qpsk"),
                                              { space_time_scheme::quasi_orthogonal }),
                              { s1, s3, s2, s4 });
    for (std::size_t slot = 0; slot < 4; ++slot)
        for (std::size_t antenna = 0; antenna < 4; ++antenna)
            CPPUNIT_ASSERT_EQUAL(slots[slot][antenna], 2.0F * sent[antenna][slot]);
}

//! Weighs every block that could have been sent by its distance from the samples.
static void
check_detection(const space_time_code& code, std::size_t rx_antennas, std::uint64_t seed)
{
    constexpr double variance = 0.7;
    const std::size_t slots = code.block_slots(), bits = code.block_bits(),
                      tx_antennas = code.tx_antennas();
    random_stream random(seed);
    gaussian_noise noise(seed);
    samples paths(rx_antennas * tx_antennas), gains;
    noise.add(paths, 1);
    for (std::size_t slot = 0; slot < slots; ++slot)
        gains.insert(gains.end(), paths.begin(), paths.end());
    std::vector<samples> received(rx_antennas, samples(slots));
    for (samples& antenna : received)
        noise.add(antenna, 1.5);

    const llrs priors = random_llrs(random, bits, 3);
    bit_marginals marginals(bits, true);
    for (unsigned word = 0; word < 1U << bits; ++word) {
        samples symbols(slots);
        code.points().map(bits_of(word, bits), symbols);
        const auto sent = radiate(code, symbols);
        double metric = log_probability(bits_of(word, bits), priors);
        for (std::size_t place = 0; place < rx_antennas * slots; ++place) {
            sample error = received[place / slots][place % slots];
            for (std::size_t from = 0; from < tx_antennas; ++from)
                error -=
                    paths[place / slots * tx_antennas + from] * sent[from][place % slots];
            metric -= std::norm(error) / variance;
        }
        marginals.add(bits_of(word, bits), metric);
    }
    samples observations(make_detector(code)->observations_for(code.block_bits()));
    make_detector(code)->observe(
        std::vector<std::span<const sample>>(received.begin(), received.end()), gains,
        variance, observations);
    llrs out(bits);
    make_detector(code)
        ->make_stage(code.block_bits())
        ->update({ .data_prior = priors,
                   .coded_prior = as_floats(observations),
                   .data_extrinsic = out });
    assert_close(marginals.extrinsics(priors), out, 5e-4);
}

TEST(coherent_detection_agrees_with_brute_force)
{
    std::uint64_t seed = 0;
    for (const char* modulation : { "bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam",
                                    "sp16", "pairs:1,0,2,1,0,3,-1,0" }) {
        const constellation points =
            constellation::named(modulation, modulation[0] == 'p' ? "gray" : "anti-gray");
        for (const auto scheme : { space_time_scheme::none, space_time_scheme::alamouti,
                                   space_time_scheme::quasi_orthogonal }) {
            const bool four_antennas = scheme == space_time_scheme::quasi_orthogonal;
            if (four_antennas && points.bits_per_point() > 6)
                continue;
            const space_time_code code(points, { scheme, four_antennas ? 0.4 : 0 });
            ++seed;
            if (code.block_bits() <= 16)
                check_detection(code, 1 + seed % 4, seed);
        }
    }
}

TEST(set_partitioning_doubles_the_squared_distance_at_each_level)
{
    const samples points = constellation::named("16qam", "set-partition").symbols();
    for (int level = 0; level < 4; ++level) {
        float least = 100;
        for (int a = 0; a < 16; ++a)
            for (int b = a + (1 << level); b < 16; b += 1 << level)
                least = std::min(least, std::norm(points[a] - points[b]));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(0.4 * (1 << level), least, 1e-5);
    }
}

TEST(distance_spectra_match_the_published_ones)
{
    const trellis graph = trellis::convolutional({ 0133, 0171 });
    const distance_spectrum half = find_distance_spectrum(graph, { 1 }, 14);
    CPPUNIT_ASSERT(half.wrong_bits == std::vector<double>({ 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                                                            36, 0, 211, 0, 1404 }));
    const distance_spectrum punctured =
        find_distance_spectrum(graph, { 1, 1, 1, 0, 0, 1 }, 6);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(42, 3 * punctured.wrong_bits[5], 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(201, 3 * punctured.wrong_bits[6], 1e-9);
}

// With all the other points known and no fading, the tracker nearly knows the channel.
TEST(the_tracking_demapper_gains_from_its_neighbours_at_any_length)
{
    random_stream random(7);
    for (const auto& [modulation, antennas] :
         { std::pair("sp16", 1), std::pair("qpsk", 2), std::pair("8psk", 2) }) {
        for (const int blocks : { 1, 143, 2305, 5000 }) {
            const constellation points = constellation::named(modulation);
            const space_time_code plain(points, { space_time_scheme::differential });
            const space_time_code tracked(points,
                                          { .scheme = space_time_scheme::differential,
                                            .tracked_antennas = antennas });
            const int bits = blocks * plain.block_bits();
            const bytes sent = random_bits(random, bits);
            samples symbols(points.symbols_for(bits));
            std::vector<samples> transmitted(2, samples(plain.slots_for(bits)));
            std::vector<samples> received(antennas, transmitted[0]);
            differential_alamouti::encoder memory;
            points.map(sent, symbols);
            plain.encode(symbols, spans_of<sample>(transmitted), memory);
            fading_channel({ fading_model::none, 2, antennas }, 0)
                .apply(spans_of<const sample>(transmitted), spans_of<sample>(received));
            for (samples& antenna : received)
                gaussian_noise(random.next()).add(antenna, 0.5);
            llrs priors(bits);
            std::transform(sent.begin(), sent.end(), priors.begin(),
                           [](std::uint8_t bit) { return bit != 0 ? 30 : -30; });
            const auto errors = [&](const space_time_code& signal) {
                samples observations(make_detector(signal)->observations_for(bits));
                llrs found(bits);
                make_detector(signal)->observe(spans_of<const sample>(received), {}, 0,
                                               observations);
                make_detector(signal)->make_stage(bits)->update(
                    { priors, as_floats(observations), found });
                assert_finite(found);
                return count_errors(sent, found);
            };
            const int with_tracking = errors(tracked);
            CPPUNIT_ASSERT(blocks < 1000 || with_tracking < 0.3 * errors(plain));
            received[0][0] = NAN;
            errors(tracked);
        }
    }
}

} // namespace gr::iterlink::testing
