// SPDX-License-Identifier: GPL-3.0-or-later
// Frames side by side in the lanes, against the same frames one at a time.
#include "testing.h"

#include "iteration/frame_receiver.h"
#include "iteration/frame_transmitter.h"
#include "simulation/channels/simulated_channel.h"

#include <gnuradio/iterlink/links/registry.h>

namespace gr::iterlink::testing {

struct batch_case {
    const char* link;
    parameter_values settings;
    double snr_db;
    double llr_tolerance;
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
          -1,
          0.13 },
        { "bicm",
          { { "code", "conv:7,5" },
            { "bits", "200" },
            { "modulation", "8psk" },
            { "labelling", "set-partition" },
            { "puncture", "2/3" },
            { "passes", "4" } },
          7.5,
          0.3 },
        // Long enough that a batch's BCJR cuts it into several segments.
        { "bicm",
          { { "code", "conv:171,133" },
            { "bits", "2500" },
            { "modulation", "bpsk" },
            { "bcjr", "max-log" } },
          -0.3,
          0.3 },
        { "bicm",
          { { "code", "turbo:lte" }, { "bits", "256" }, { "code_iterations", "4" } },
          -1,
          0.01 },
        { "bicm",
          { { "code", "turbo:lte" },
            { "bits", "256" },
            { "code_iterations", "4" },
            { "bcjr", "max-log" } },
          -1,
          0.01 },
        { "qostbc", {}, 11, 0.3 },
        { "bicm",
          { { "code", "ldpc:192,96" },
            { "codewords", "2" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          8,
          0 },
        { "bicm",
          { { "code", "ldpc:192,96" },
            { "ldpc", "min-sum" },
            { "modulation", "16qam" },
            { "passes", "3" },
            { "code_iterations", "4" } },
          7.5,
          0 },
        { "sp-mlc", {}, 2.9, 0 },
        { "bicm",
          { { "code", "ra:3" }, { "bits", "20" }, { "modulation", "bpsk" } },
          -3,
          0.01 },
        { "bicm",
          { { "code", "ra:4" },
            { "bits", "16" },
            { "code_iterations", "1" },
            { "passes", "9" } },
          -1,
          0.01 },
        { "pnc", { { "bits", "300" } }, 1, 0 },
        { "pnc",
          { { "bits", "300" }, { "decoder", "joint" }, { "labelling", "gray" } },
          0.5,
          0 },
        { "pnc",
          { { "bits", "100" }, { "modulation", "bpsk" }, { "labelling", "gray" } },
          -2.5,
          0 },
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
    std::vector<int> errors_by_pass;
    frames->watch([&](std::span<const std::uint8_t> sent, std::span<const float> seen) {
        errors_by_pass.push_back(count_errors({ sent.begin(), sent.end() }, seen));
    });
    std::size_t frame = 0;
    frames->run_frames(11, 7, 0, 20, [&](const frame_counts& counts) {
        CPPUNIT_ASSERT(counts == unwatched[frame++]);
        CPPUNIT_ASSERT_EQUAL(counts.at("passes"), std::ssize(errors_by_pass));
        CPPUNIT_ASSERT_EQUAL(counts.at("bit_errors"),
                             std::int64_t{ errors_by_pass.back() });
        errors_by_pass.clear();
    });
    CPPUNIT_ASSERT_EQUAL(unwatched.size(), frame);
}

// The LDPC decoders differ in their schedules, so only their decisions can be compared.
TEST(a_batch_decodes_as_single_frames_do)
{
    constexpr std::size_t frames = 37;
    for (const batch_case& each : batch_cases()) {
        if (each.link == std::string("pnc"))
            continue;
        const link_type& type = find_link_type(each.link);
        modem parts = type.make_modem(settings(type.parameters, each.settings), 0);
        parts.loop.stop_early = false;
        simulated_channel channel(parts);
        std::array<decoded_frames, 2> decoded;
        bytes sent;
        for (const batching way : { batching::never, batching::always }) {
            std::vector<random_stream> randoms;
            while (randoms.size() < frames)
                randoms.emplace_back(5, randoms.size());
            const auto data = channel.draw(each.snr_db, randoms);
            sent.assign(data.begin(), data.end());
            channel.offer(frames);
            frame_receiver receiver(parts, way);
            decoded[way == batching::always ? 1 : 0] = receiver.decode(channel);
            CPPUNIT_ASSERT_EQUAL(way == batching::always &&
                                     simd::lanes_of(sizeof(float)) > 1,
                                 receiver.lanes() > 1);
        }
        const auto& [alone, batch] = decoded;
        const int errors = count_errors(sent, alone.posteriors);
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(
            each.link, errors, count_errors(sent, batch.posteriors), 0.25 * errors + 12);
        for (std::size_t bit = 0; each.llr_tolerance > 0 && bit < sent.size(); ++bit)
            if (std::abs(alone.posteriors[bit]) < 8)
                CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(each.link, alone.posteriors[bit],
                                                     batch.posteriors[bit],
                                                     each.llr_tolerance);
    }
}

TEST(eight_frames_in_slices_encode_as_each_does_alone)
{
    std::vector<batch_case> cases = batch_cases();
    for (const char* code : { "none", "ra:3", "turbo:lte", "ldpc:192,96" })
        cases.push_back(
            { "bicm",
              { { "code", code }, { "bits", "96" }, { "modulation", "8psk" } },
              0,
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
