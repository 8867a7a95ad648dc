// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include "radio/file_reception.h"
#include "radio/link_description.h"
#include "radio/station/station.h"
#include "radio/waveforms.h"
#include "transport/sender_settings.h"
#include "waveform/single_carrier/pilots.h"

#include <gnuradio/iterlink/channel/impairments.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink::testing {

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
        const std::vector<received_burst> found =
            station(2).hear(spans_of<const sample>(heard), true);
        CPPUNIT_ASSERT_MESSAGE(type.name,
                               found.size() == 1 && found[0].label.number == 77);
        burst_reader reader;
        const bytes kept = read_packets(reader, found[0]).packets.bytes;
        CPPUNIT_ASSERT_MESSAGE(type.name,
                               std::is_permutation(kept.begin(), kept.end(),
                                                   packets.begin(), packets.end()));
    }
}

//! Or 1, if the burst describes no link with short frames.
static int symbols_of_one_frame(const received_burst& burst)
try {
    const auto [link, values] = read_description(burst.label);
    const settings chosen(link.transfer_parameters, values);
    require_room(link, chosen, file_packets_of(chosen).frame_bits(), 3200);
    const frame_layout layout =
        frame_layout::of(transfer_link(link.type.name, values).inner);
    return layout.coherent
               ? single_carrier::pilot_layout::of(layout).payload_for(layout.slots)
               : layout.slots;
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
    burst_reader reader(
        receiver_setup(parameter_values{ { "passes", "1" }, { "refinements", "1" } }));
    int decoded = 0;
    for (int trial = 0; trial < 1500; ++trial) {
        received_burst burst{ .label = { .link = static_cast<int>(random.below(8)) } };
        for (std::uint32_t entries = 1 + random.below(3); entries > 0; --entries) {
            burst.label.description += static_cast<char>(0x80 + random.below(12));
            burst.label.description += values[random.below(values.size())];
        }
        const int symbols = trial % 2 == 0 ? static_cast<int>(random.below(3200)) + 1
                                           : symbols_of_one_frame(burst);
        burst.payload.assign(1 + random.below(2), samples(symbols));
        gaussian_noise(trial).add(burst.payload[0], 1);
        const burst_packets contents = read_packets(reader, burst);
        CPPUNIT_ASSERT(contents.packets.bytes.empty() &&
                       contents.refusal.empty() == (contents.frames > 0));
        decoded += contents.frames > 0 ? 1 : 0;
    }
    CPPUNIT_ASSERT(decoded > 5);
}

} // namespace gr::iterlink::testing
