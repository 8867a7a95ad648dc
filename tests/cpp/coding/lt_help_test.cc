// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/plane_decoder.h"
#include "testing.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink::testing {
namespace {

struct heard_block {
    heard_block(const fountain_code& code, int spare)
        : indices(code.source_packets + spare)
    {
        random_stream random(code.seed);
        fountain_encoder encoder(
            code, random_bytes(random, code.source_packets * code.packet_bytes));
        bytes packet(code.packet_bytes);
        std::uint32_t last = 0;
        for (std::uint32_t& index : indices) {
            encoder.encode(index = last += 1 + random.below(3), packet);
            payloads.insert(payloads.end(), packet.begin(), packet.end());
        }
    }

    std::vector<std::uint32_t> indices;
    bytes payloads;
};

} // namespace

TEST(every_spare_packet_gives_a_check_that_the_packets_meet)
{
    for (int packets = 1; packets <= 300; packets += 7) {
        const fountain_code code{ packets, 1, 1U * packets };
        const heard_block heard(code, 40 + packets);
        const packet_checks checks(code, heard.indices);
        CPPUNIT_ASSERT_EQUAL(40UL + packets, checks.count);
        for (std::size_t check = 0; check < checks.width; ++check) {
            int sum = 0;
            for (std::size_t packet = 0; packet < heard.indices.size(); ++packet)
                sum ^= gf2_rows::bit(checks.of_packet[packet], check)
                           ? heard.payloads[packet]
                           : 0;
            CPPUNIT_ASSERT_EQUAL(0, sum);
        }
    }
}

TEST(spare_packets_show_which_are_wrong)
{
    random_stream random(1);
    for (const int wrong : { 1, 2, 30, 150 }) {
        const fountain_code code{ 2000, 64, random.next() };
        heard_block heard(code, wrong + 40);
        std::vector<std::size_t> spoiled(wrong);
        for (int count = 0; count < wrong; ++count) {
            spoiled[count] = 13 * count + random.below(13);
            for (int byte = 0; byte < 3; ++byte)
                heard.payloads[64 * spoiled[count] + random.below(64)] ^=
                    1 + random.below(255);
        }
        const auto places = order_by_reliability(code, heard.indices, heard.payloads);
        CPPUNIT_ASSERT(std::equal(spoiled.begin(), spoiled.end(), places.end() - wrong));
    }
}

TEST(planes_are_corrected_though_most_packets_are_wrong_and_never_guessed)
{
    constexpr std::size_t planes = 120;
    constexpr std::size_t stride = 136;
    const fountain_code code{ 2000, planes / 8, 5 };
    const heard_block heard(code, 340);
    const auto sent = [&](std::size_t place) {
        return (heard.payloads[place / stride * planes / 8 + place % stride / 8] >>
                    place % 8 &
                1) != 0;
    };
    // A bit error rate of 0.7%, and one of 16%.
    for (const float mean : { 12.0F, 2.0F }) {
        samples noise(heard.indices.size() * stride);
        gaussian_noise(1).add(noise, 4 * mean);
        llrs received(noise.size());
        for (std::size_t place = 0; place < noise.size(); ++place)
            if (place % stride < planes)
                received[place] = noise[place].real() + (sent(place) ? mean : -mean);
        llrs known(noise.size());
        const std::size_t solved =
            plane_decoder(code, heard.indices, planes, stride).solve(received, known);
        CPPUNIT_ASSERT(mean > 10 ? solved > 90 : solved == 0);
        // A decoder that comes back leaves the hard planes for later, and loses none.
        llrs known_later(noise.size());
        plane_decoder hurried(code, heard.indices, planes, stride);
        for (int round = 0; round < 3; ++round)
            hurried.solve(received, known_later, true);
        CPPUNIT_ASSERT(known_later == known);
        std::size_t certain = 0;
        for (std::size_t place = 0; place < known.size(); ++place) {
            CPPUNIT_ASSERT(known[place] == 0 || known[place] == (sent(place) ? 30 : -30));
            certain += known[place] != 0 ? 1 : 0;
        }
        CPPUNIT_ASSERT_EQUAL(solved * heard.indices.size(), certain);
    }
}

} // namespace gr::iterlink::testing
