// SPDX-License-Identifier: GPL-3.0-or-later
// Sweeps that stay in the lanes from source to count, against closed forms and the
// general chain.
#include "testing.h"

#include "simd/buffer.h"
#include "simd/channel/gaussian.h"

#include <gnuradio/iterlink/links/registry.h>

#include <numbers>

namespace gr::iterlink::testing {

static std::unique_ptr<simulator> bicm_simulator(const parameter_values& chosen)
{
    return make_link("bicm", chosen)->make_simulator();
}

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
        const auto frames = bicm_simulator(
            { { "code", "none" }, { "bits", "1001" }, { "modulation", modulation } });
        const double bit_snr =
            std::pow(10, 0.3) / (modulation == std::string("qpsk") ? 2 : 1);
        const double bits = 1001 * 300;
        double ones = 0;
        double signed_llrs = 0;
        frames->watch([&](std::uint64_t /*frame*/, std::span<const std::uint8_t> sent,
                          std::span<const float> seen) {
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

// With two passes, the frames go through symbols and the demapper.
TEST(a_seed_sends_the_same_data_and_noise_whatever_the_receiver)
{
    const auto seen_by = [](const parameter_values& chosen) {
        const auto frames = bicm_simulator(chosen);
        std::map<std::uint64_t, std::pair<bytes, llrs>> seen;
        frames->watch([&](std::uint64_t frame, std::span<const std::uint8_t> sent,
                          std::span<const float> found) {
            seen[frame] = { { sent.begin(), sent.end() },
                            { found.begin(), found.end() } };
        });
        total_of("bits", *frames, 0, 37);
        return seen;
    };
    for (const char* modulation : { "bpsk", "qpsk", "8psk" })
        for (const char* code :
             { "none", "ldpc:96,48", "nr-ldpc:2400,1200", "conv:7,5" }) {
            parameter_values link{ { "code", code }, { "modulation", modulation } };
            if (code == std::string("none"))
                link["bits"] =
                    "996"; // whole symbols, since feedback would tell of any padding
            const auto usual = seen_by(link);
            std::vector<parameter_values> receivers{ { { "passes", "2" } },
                                                     { { "stop_early", "false" } } };
            if (std::string(code).find("ldpc") != std::string::npos)
                receivers.insert(receivers.end(),
                                 { { { "ldpc", "min-sum" }, { "precision", "8" } },
                                   { { "precision", "float" } } });
            for (parameter_values& receiver : receivers) {
                receiver.insert(link.begin(), link.end());
                for (const auto& [frame, seen] : seen_by(receiver)) {
                    CPPUNIT_ASSERT(seen.first == usual.at(frame).first);
                    // Without a code, the LLRs show the noise itself.
                    if (code == std::string("none"))
                        assert_close(usual.at(frame).second, seen.second, 1e-3);
                }
            }
        }
}

TEST(ldpc_words_count_alike_in_a_stream_alone_and_under_a_watcher)
{
    for (const char* rule : { "min-sum", "sum-product" })
        for (const int count : { 1, 33, 301 }) {
            const auto frames =
                bicm_simulator({ { "code", "ldpc:512,256" }, { "ldpc", rule } });
            std::vector<frame_counts> run;
            frames->run_frames(1.5, 9, 5, 5 + count, [&](const frame_counts& counts) {
                run.push_back(counts);
            });
            CPPUNIT_ASSERT_EQUAL(std::ptrdiff_t{ count }, std::ssize(run));
            std::int64_t watched = -1;
            frames->watch([&](std::uint64_t /*frame*/, std::span<const std::uint8_t> sent,
                              std::span<const float> seen) {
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
