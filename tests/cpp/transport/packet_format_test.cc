// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/transport/packet_format.h>

#include <algorithm>

namespace gr::iterlink::testing {

static llrs clean_frame(const packet_format& format, const bytes& packets)
{
    bytes bits(format.frame_bits());
    format.pack(packets, bits);
    llrs frame;
    for (const std::uint8_t bit : bits)
        frame.push_back(bit != 0 ? 20.0F : -20.0F);
    return frame;
}

TEST(the_crc_has_the_published_check_value)
{
    const std::string digits = "123456789";
    const llrs frame =
        clean_frame({ 72, 1, selector_type::crc }, { digits.begin(), digits.end() });
    bytes expected = bits_of(0x29b1, 16);
    std::reverse(expected.begin(), expected.end());
    CPPUNIT_ASSERT_EQUAL(0, count_errors(expected, std::span(frame).last(16)));
}

TEST(packets_of_every_length_come_back_and_a_wrong_bit_fails_the_crc)
{
    random_stream random(1);
    for (int bits = 1; bits <= 300; ++bits) {
        const packet_format format(bits, 3, selector_type::crc);
        bytes packets = random_bytes(random, 3 * format.packet_bytes());
        llrs frame = clean_frame(format, packets);
        for (int packet = 1; packet <= 3; ++packet)
            packets[packet * format.packet_bytes() - 1] &= 0xff << (-bits & 7);
        CPPUNIT_ASSERT(format.select(frame).bytes == packets);
        frame[bits + 16 + random.below(bits + 16)] *= -1;
        CPPUNIT_ASSERT(format.select(frame).kept == std::vector({ 0, 2 }));
    }
}

TEST(the_llr_selector_drops_the_packets_with_the_weakest_bits)
{
    const auto kept = [](const llr_selection& selection, float last_bit) {
        const packet_format format(13, 5, selector_type::llr, selection);
        llrs frame = clean_frame(format, bytes(10, 0xa8));
        frame[0 * 13 + 12] = -3;
        frame[1 * 13 + 0] = 9;
        frame[2 * 13 + 7] = 0.5;
        frame[3 * 13 + 8] = -6;
        frame.back() = last_bit;
        return format.select(frame).kept;
    };
    CPPUNIT_ASSERT(kept({}, 20) == std::vector({ 4, 1, 3, 0, 2 }));
    CPPUNIT_ASSERT(kept({ .drop = 0.4 }, 20) == std::vector({ 4, 1, 3 }));
    CPPUNIT_ASSERT(kept({ .min_llr = 7 }, 20) == std::vector({ 4, 1 }));
    CPPUNIT_ASSERT(kept({}, NAN) == std::vector({ 1, 3, 0, 2 }));
}

} // namespace gr::iterlink::testing
