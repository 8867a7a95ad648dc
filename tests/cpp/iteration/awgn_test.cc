// SPDX-License-Identifier: GPL-3.0-or-later
// Sweeps that stay in the lanes from source to count, against closed forms and the
// general chain.
#include "testing.h"

#include "simd/buffer.h"
#include "simd/signal/gaussian.h"
#include "simulation/awgn_simulator.h"
#include "simulation/channels/simulated_channel.h"

#include <gnuradio/iterlink/links/registry.h>

#include <numbers>

namespace gr::iterlink::testing {

static modem bicm_modem(const parameter_values& chosen)
{
    const link_type& type = find_link_type("bicm");
    return type.make_modem(settings(type.parameters, chosen), 0);
}

static bool has_vectors() { return simd::lanes_of(sizeof(float)) > 1; }

static double gaussian_tail(double x) { return std::erfc(x / std::numbers::sqrt2) / 2; }

static double total_of(const char* name, simulator& frames, double snr_db, int count)
{
    std::int64_t total = 0;
    frames.run_frames(snr_db, 3, 0, count,
                      [&](const frame_counts& counts) { total += counts.at(name); });
    return static_cast<double>(total);
}

TEST(noise_in_lanes_is_gaussian_and_white_and_follows_its_seed)
{
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    const std::size_t count = (1 << 21) / lanes + 1;
    random_stream random(1);
    std::vector<simd::noise_seed> seeds(lanes);
    for (simd::noise_seed& seed : seeds)
        seed = { random.next(), random.next() };
    const std::vector<simd::bit_row> bits(count);
    simd::buffer<float> rows(count * lanes);
    simd::noisy_llr_rows(bits, seeds, 0, 4, rows);

    const auto size = static_cast<double>(rows.size());
    for (const double sigmas : { 0, 1, 2, 3, 4 })
        for (const double sign : { -1, 1 }) {
            const double expected = size * gaussian_tail(sigmas);
            const auto beyond = std::count_if(rows.begin(), rows.end(), [=](float value) {
                return sign * value > 2 * sigmas;
            });
            CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, static_cast<double>(beyond),
                                         4 * std::sqrt(expected));
        }
    for (const std::size_t lag : { std::size_t{ 1 }, lanes, 2 * lanes, 8 * lanes }) {
        double sum = 0;
        for (std::size_t at = lag; at < rows.size(); ++at)
            sum += rows[at] * rows[at - lag] / 4;
        CPPUNIT_ASSERT_DOUBLES_EQUAL(0, sum, 4 * std::sqrt(size));
    }

    std::reverse(seeds.begin(), seeds.end());
    simd::buffer<float> again(5 * lanes);
    simd::noisy_llr_rows(std::span(bits).first(5), seeds, 0, 4, again);
    for (std::size_t row = 0; row < 5; ++row)
        CPPUNIT_ASSERT_EQUAL(rows[row * lanes], again[row * lanes + lanes - 1]);
}

TEST(uncoded_frames_in_lanes_have_the_closed_forms_error_rate_and_true_llrs)
{
    for (const char* modulation : { "bpsk", "qpsk" }) {
        const auto frames = make_awgn_simulator(bicm_modem(
            { { "code", "none" }, { "bits", "1001" }, { "modulation", modulation } }));
        CPPUNIT_ASSERT_EQUAL(has_vectors(), frames != nullptr);
        if (!frames)
            return;
        const double bit_snr =
            std::pow(10, 0.3) / (modulation == std::string("qpsk") ? 2 : 1);
        const double bits = 1001 * 300;
        double ones = 0;
        double signed_llrs = 0;
        frames->watch(
            [&](std::span<const std::uint8_t> sent, std::span<const float> seen) {
                for (std::size_t bit = 0; bit < sent.size(); ++bit) {
                    ones += sent[bit];
                    signed_llrs += sent[bit] == 1 ? seen[bit] : -seen[bit];
                }
            });
        const double expected = bits * gaussian_tail(std::sqrt(2 * bit_snr));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, total_of("bit_errors", *frames, 3, 300),
                                     4 * std::sqrt(expected));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, ones / bits, 0.004);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(4 * bit_snr, signed_llrs / bits, 0.03);
        CPPUNIT_ASSERT_EQUAL(0.0, total_of("bit_errors", *frames, INFINITY, 5));
    }
}

TEST(signals_whose_bits_share_a_dimension_take_the_general_chain)
{
    for (const parameter_values& chosen :
         std::vector<parameter_values>{ { { "modulation", "8psk" } },
                                        { { "labelling", "set-partition" } },
                                        { { "channel", "rayleigh" } },
                                        { { "rx_antennas", "2" } },
                                        { { "passes", "2" } } })
        CPPUNIT_ASSERT_MESSAGE(chosen.begin()->first,
                               !make_awgn_simulator(bicm_modem(chosen)));
}

TEST(coded_frames_in_lanes_fail_as_often_as_in_the_general_chain)
{
    const std::vector<std::pair<parameter_values, double>> cases{
        { { { "code", "ldpc:96,48" }, { "ldpc", "min-sum" } }, 1.5 },
        { { { "code", "ldpc:512,200" },
            { "ldpc", "min-sum" },
            { "code_iterations", "8" } },
          0.5 },
        { { { "code", "ldpc:96,48" }, { "modulation", "bpsk" } }, -1.5 },
        { { { "code", "turbo:lte" }, { "bits", "64" }, { "code_iterations", "3" } },
          -1.5 },
        { { { "code", "conv:7,5" }, { "bits", "50" }, { "puncture", "2/3" } }, 3 },
    };
    constexpr int frames = 1500;
    for (const auto& [chosen, snr_db] : cases) {
        const modem parts = bicm_modem(chosen);
        if (!has_vectors())
            return;
        const auto general =
            make_bit_simulator(parts, std::make_unique<simulated_channel>(parts));
        const double expected = total_of("frame_errors", *general, snr_db, frames);
        CPPUNIT_ASSERT(expected > 0.1 * frames && expected < 0.8 * frames);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            expected,
            total_of("frame_errors", *make_awgn_simulator(parts), snr_db, frames),
            4 * std::sqrt(2 * expected * (1 - expected / frames)));
    }
}

TEST(ldpc_words_count_alike_in_a_stream_alone_and_under_a_watcher)
{
    for (const char* rule : { "min-sum", "sum-product" })
        for (const int count : { 1, 33, 301 }) {
            const auto frames = make_awgn_simulator(
                bicm_modem({ { "code", "ldpc:512,256" }, { "ldpc", rule } }));
            if (!has_vectors())
                return;
            std::vector<frame_counts> run;
            frames->run_frames(1.5, 9, 5, 5 + count, [&](const frame_counts& counts) {
                run.push_back(counts);
            });
            CPPUNIT_ASSERT_EQUAL(std::ptrdiff_t{ count }, std::ssize(run));
            std::int64_t watched = -1;
            frames->watch(
                [&](std::span<const std::uint8_t> sent, std::span<const float> seen) {
                    watched = count_errors(bytes(sent.begin(), sent.end()), seen);
                });
            for (int frame = count - 1; frame >= 0; frame -= 4) {
                CPPUNIT_ASSERT(run[frame] == frames->run(1.5, 9, 5 + frame));
                CPPUNIT_ASSERT_EQUAL(run[frame].at("bit_errors"), watched);
            }
            const auto failed =
                std::count_if(run.begin(), run.end(), [](const frame_counts& counts) {
                    return counts.at("frame_errors") > 0;
                });
            CPPUNIT_ASSERT_EQUAL(0.0, total_of("bit_errors", *frames, INFINITY, 3));
            CPPUNIT_ASSERT(count < 300 || (failed > 20 && failed < 200));
        }
}

} // namespace gr::iterlink::testing
