// SPDX-License-Identifier: GPL-3.0-or-later
// Frames side by side in the lanes, against the same frames one at a time.
#include "testing.h"

#include "iteration/frame_receiver.h"
#include "iteration/frame_transmitter.h"
#include "simulation/channels/simulated_channel.h"

#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/links/registry.h>

#include <fmt/ranges.h>

namespace gr::iterlink::testing {

struct batch_case {
    const char* link;
    parameter_values settings;
    double snr_db;
    //! Whether floats of a BCJR decoder are fed back, whose layouts round differently.
    bool rounds = false;
};

//! Each has frames that fail, frames that end at once, and frames between.
static const std::vector<batch_case>& batch_cases()
{
    static const std::vector<batch_case> cases{
        { "bicm",
          { { "code", "rsc:13,15" },
            { "bits", "101" },
            { "modulation", "bpsk" },
            { "bcjr", "max-log" } },
          -1 },
        { "bicm",
          { { "code", "conv:7,5" },
            { "bits", "200" },
            { "modulation", "8psk" },
            { "labelling", "set-partition" },
            { "puncture", "2/3" },
            { "passes", "4" } },
          7.5,
          true },
        // Long enough that a batch's BCJR cuts it into several segments.
        { "bicm",
          { { "code", "conv:171,133" },
            { "bits", "2500" },
            { "modulation", "bpsk" },
            { "bcjr", "max-log" } },
          -0.3 },
        { "bicm",
          { { "code", "turbo:lte" }, { "bits", "256" }, { "code_iterations", "4" } },
          -1 },
        { "bicm",
          { { "code", "turbo:lte" },
            { "bits", "256" },
            { "code_iterations", "4" },
            { "bcjr", "max-log" } },
          -1 },
        { "qostbc", {}, 11, true },
        { "bicm",
          { { "code", "ldpc:192,96" },
            { "codewords", "2" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          8 },
        { "bicm",
          { { "code", "ldpc:192,96" },
            { "ldpc", "min-sum" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          7.5 },
        { "bicm", { { "code", "conv:171,133" }, { "bits", "700" } }, 2.3 },
        { "bicm",
          { { "code", "turbo:13,15,1/2" },
            { "bits", "300" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "3" } },
          6.5 },
        { "bicm",
          { { "code", "nr-ldpc:400,200" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          6.5 },
        { "bicm", { { "code", "nr-tb:400,184" }, { "ldpc", "min-sum" } }, 1.2 },
        { "bicm",
          { { "code", "ldpc:600,300" },
            { "ldpc", "min-sum" },
            { "precision", "8" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          1.6 },
        { "bicm", { { "code", "ldpc:600,300" }, { "precision", "float" } }, 1.4 },
        { "bicm",
          { { "code", "ra:3" },
            { "bits", "500" },
            { "code_iterations", "9" },
            { "passes", "2" } },
          -0.8 },
        { "sp-mlc", {}, 2.9 },
        { "bicm",
          { { "code", "ra:3" }, { "bits", "20" }, { "modulation", "bpsk" } },
          -3 },
        { "bicm",
          { { "code", "ra:4" },
            { "bits", "16" },
            { "code_iterations", "1" },
            { "passes", "9" } },
          -1 },
        { "pnc", { { "bits", "300" } }, 1 },
        { "pnc",
          { { "bits", "300" }, { "decoder", "joint" }, { "labelling", "gray" } },
          0.5 },
        { "pnc",
          { { "bits", "100" }, { "modulation", "bpsk" }, { "labelling", "gray" } },
          -2.5 },
    };
    return cases;
}

static std::vector<frame_counts>
counts_of(simulator& frames, double snr_db, std::uint64_t first, std::uint64_t end)
{
    std::vector<frame_counts> all;
    frames.run_frames(snr_db, 7, first, end,
                      [&](const frame_counts& counts) { all.push_back(counts); });
    return all;
}

TEST(a_frames_counts_do_not_depend_on_its_batch)
{
    for (const batch_case& each : batch_cases()) {
        const auto frames = make_link(each.link, each.settings)->make_simulator();
        const std::vector<frame_counts> together = counts_of(*frames, each.snr_db, 0, 40);
        const auto failed = std::count_if(
            together.begin(), together.end(),
            [](const frame_counts& counts) { return counts.at("frame_errors") > 0; });
        CPPUNIT_ASSERT_MESSAGE(each.link + (" " + std::to_string(failed)),
                               failed > 0 && failed < 38);
        CPPUNIT_ASSERT(counts_of(*frames, each.snr_db, 21, 40) ==
                       std::vector(together.begin() + 21, together.end()));
        for (const std::uint64_t frame : { 0, 9, 39 })
            CPPUNIT_ASSERT(frames->run(each.snr_db, 7, frame) == together[frame]);
    }
}

TEST(a_watcher_sees_each_frames_iterations_before_its_counts)
{
    const auto frames = make_link("qostbc", {})->make_simulator();
    const std::vector<frame_counts> unwatched = counts_of(*frames, 11, 0, 20);
    std::map<std::uint64_t, std::vector<int>> errors_by_pass;
    frames->watch([&](std::uint64_t frame, std::span<const std::uint8_t> sent,
                      std::span<const float> seen) {
        errors_by_pass[frame].push_back(count_errors({ sent.begin(), sent.end() }, seen));
    });
    std::size_t frame = 0;
    frames->run_frames(11, 7, 0, 20, [&](const frame_counts& counts) {
        const std::vector<int>& errors = errors_by_pass.at(frame);
        CPPUNIT_ASSERT(counts == unwatched[frame++]);
        CPPUNIT_ASSERT_EQUAL(counts.at("passes"), std::ssize(errors));
        CPPUNIT_ASSERT_EQUAL(counts.at("bit_errors"), std::int64_t{ errors.back() });
    });
    CPPUNIT_ASSERT_EQUAL(unwatched.size(), frame);
}

static decoded_frames
decoded_in_groups(const modem& parts, double snr_db, std::size_t usual_frames)
{
    constexpr std::size_t frames = 70;
    std::vector<random_stream> randoms;
    while (randoms.size() < frames)
        randoms.emplace_back(5, randoms.size());
    simulated_channel channel(parts);
    channel.draw(snr_db, randoms);
    channel.offer(frames);
    return frame_receiver(parts, usual_frames).decode(channel);
}

TEST(a_receiver_decides_and_reports_alike_in_every_layout)
{
    for (const batch_case& each : batch_cases()) {
        const link_type& type = find_link_type(each.link);
        const modem parts = type.make_modem(settings(type.parameters, each.settings), 0);
        const std::string name = fmt::format("{} {}", each.link, each.settings);
        const decoded_frames alone = decoded_in_groups(parts, each.snr_db, 1);
        for (const std::size_t frames : { 4, 32 }) {
            const decoded_frames batch = decoded_in_groups(parts, each.snr_db, frames);
            CPPUNIT_ASSERT_MESSAGE(name, alone.reports == batch.reports);
            for (std::size_t bit = 0; bit < alone.posteriors.size(); ++bit) {
                const float llr = alone.posteriors[bit];
                if (!each.rounds || std::abs(llr) > 0.01F)
                    CPPUNIT_ASSERT_EQUAL_MESSAGE(name, llr > 0,
                                                 batch.posteriors[bit] > 0);
            }
        }
    }
}

TEST(the_relay_decides_and_reports_alike_in_every_layout)
{
    constexpr std::size_t frames = 20;
    random_stream random(3);
    for (const bool joint : { false, true }) {
        const modem parts =
            relay_modem(500, superposed_signal(constellation::named("qpsk")),
                        { { 6 }, 2, joint })
                .uplink();
        samples observations(frames * parts.detection->observations_for(1500));
        gaussian_noise(random.next()).add(observations, 4);
        const decoded_frames alone =
            frame_receiver(parts, 1).decode_observations(observations);
        const decoded_frames batch =
            frame_receiver(parts, frames).decode_observations(observations);
        CPPUNIT_ASSERT(alone.reports == batch.reports &&
                       alone.posteriors == batch.posteriors);
    }
}

TEST(eight_frames_in_slices_encode_as_each_does_alone)
{
    std::vector<batch_case> cases = batch_cases();
    for (const char* code : { "none", "ra:3", "turbo:lte", "ldpc:192,96" })
        cases.push_back(
            { "bicm",
              { { "code", code }, { "bits", "96" }, { "modulation", "8psk" } },
              0 });
    random_stream random(3);
    for (const batch_case& each : cases) {
        const link_type& type = find_link_type(each.link);
        const frame_code::sptr code =
            type.make_modem(settings(type.parameters, each.settings), 0).code;
        constexpr std::size_t frames = 11;
        const bytes data = random_bits(random, frames * code->data_bits());
        bytes together(frames * code->coded_bits());
        bytes alone(together.size());
        encode_frames(*code, data, together);
        for (std::size_t frame = 0; frame < frames; ++frame)
            code->encode(
                std::span(data).subspan(frame * code->data_bits(), code->data_bits()),
                std::span(alone).subspan(frame * code->coded_bits(), code->coded_bits()));
        CPPUNIT_ASSERT_MESSAGE(each.link, together == alone);
    }
}

} // namespace gr::iterlink::testing
