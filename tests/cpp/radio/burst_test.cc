// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include "radio/burst_reader.h"
#include "waveform/wiener_smoother.h"

#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink::testing {

TEST(the_smoother_finds_the_noise_and_leaves_its_share_of_it)
{
    samples truth(3000);
    const samples ones(truth.size(), 1);
    fading_channel({ .doppler = 0.05 }, 1)
        .apply(std::array{ std::span(ones) }, std::array{ std::span(truth) });
    antenna_symbols tracks{ truth };
    gaussian_noise(2).add(tracks[0], 0.1);
    const smoothing_report report = smooth(tracks, 2, 0.3);
    double error = 0;
    for (std::size_t item = 0; item < truth.size(); ++item)
        error += std::norm(tracks[0][2 * item] - truth[item]) / 3000;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.1, report.noise, 0.01);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.1, report.kept, 0.03);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.01, error, 0.004);
}

TEST(a_short_burst_of_every_link_crosses_the_air)
{
    random_stream random(1);
    for (const link_type& type : link_types()) {
        parameter_values given{ { "burst_symbols", "6500" } };
        if (type.name == "lt-dstbc")
            given["frame_bits"] = "6000";
        const air_link link(type.name, given);
        const bytes packets =
            random_bytes(random, std::size_t{ 1 } * link.burst_packets() *
                                     link.transfer().packets.packet_bytes());
        impairments air({ .snr_db = 20,
                          .delay = 7.7,
                          .carrier_offset = -0.05,
                          .clock_ppm = 50,
                          .fading = true,
                          .doppler = 0.01,
                          .dc_offset = 1 },
                        link.tx_antennas(), 2, 1);
        const antenna_symbols sent = link.burst(packets, 77);
        const antenna_symbols heard = air.apply(spans_of<const sample>(sent));
        burst_finder finder(2);
        std::vector<found_burst> found = finder.add(spans_of<const sample>(heard));
        for (found_burst& last : finder.finish())
            found.push_back(std::move(last));
        CPPUNIT_ASSERT_MESSAGE(type.name,
                               found.size() == 1 && found[0].header.number == 77);
        const bytes kept = burst_reader().read(found[0]).packets;
        CPPUNIT_ASSERT_MESSAGE(type.name,
                               std::is_permutation(kept.begin(), kept.end(),
                                                   packets.begin(), packets.end()));
    }
}

//! Or 1, if the burst describes no link with short frames.
static int symbols_of_one_frame(const found_burst& burst)
try {
    const auto [name, values] =
        read_description({ burst.header.link, burst.description });
    require_room(name, values, 3200);
    const modem parts = transfer_link(name, values).inner;
    return payload_symbols(parts.signal, parts.slots());
} catch (const std::invalid_argument&) {
    return 1;
}

TEST(any_description_with_noise_is_skipped_or_gives_no_packet)
{
    const std::vector<std::string> values{ "",
                                           "1",
                                           "2",
                                           "7",
                                           "300",
                                           "1e9",
                                           "-1",
                                           "crc",
                                           "none",
                                           "tcm",
                                           "bpsk",
                                           "8psk",
                                           "sp16",
                                           "16qam",
                                           "points:0,0",
                                           "points:1,0,1,0",
                                           "ra:2",
                                           "ldpc:40,20",
                                           "conv:1",
                                           "rsc:1,1",
                                           "3/4",
                                           "differential",
                                           "quasi-orthogonal",
                                           "huffman",
                                           "true",
                                           "{}" };
    random_stream random(2);
    burst_reader reader(parameter_values{ { "passes", "1" }, { "refinements", "1" } });
    int decoded = 0;
    for (int trial = 0; trial < 1500; ++trial) {
        found_burst burst{ .header = { .link = static_cast<int>(random.below(8)) } };
        for (std::uint32_t entries = 1 + random.below(3); entries > 0; --entries) {
            burst.description += static_cast<char>(0x80 + random.below(12));
            burst.description += values[random.below(values.size())];
        }
        const int symbols = trial % 2 == 0 ? static_cast<int>(random.below(3200)) + 1
                                           : symbols_of_one_frame(burst);
        burst.payload.assign(1 + random.below(2), samples(symbols));
        gaussian_noise(trial).add(burst.payload[0], 1);
        const burst_contents contents = reader.read(burst);
        CPPUNIT_ASSERT(contents.packets.empty() &&
                       contents.refusal.empty() == (contents.frames > 0));
        decoded += contents.frames > 0 ? 1 : 0;
    }
    CPPUNIT_ASSERT(decoded > 5);
}

TEST(the_probe_measures_the_capacity_of_bpsk)
{
    // Rate 1/2 needs an Eb/N0 of 0.187 dB.
    const auto probe = make_link("bicm", { { "modulation", "bpsk" } })->make_probe();
    probe->send(0.187 - 3.01, 1);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, probe->level_capacities()[0], 0.006);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(probe->demapper(0), probe->trajectory()[0][0][0], 1e-4);
    CPPUNIT_ASSERT(probe->predicted_ber() > 0.01 && !probe->search_labellings(1).empty());
}

} // namespace gr::iterlink::testing
