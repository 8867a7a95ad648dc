// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/lt_graph.h"
#include "testing.h"

#include <algorithm>
#include <bitset>

namespace gr::iterlink::testing {

//! Returns how many packets the decoder took beyond the source's number.
static int spare_packets(const fountain_code& code, fountain_method method)
{
    random_stream random(code.seed);
    const bytes source = random_bytes(random, code.source_packets * code.packet_bytes);
    fountain_encoder encoder(code, source);
    fountain_decoder decoder(code, method);
    bytes packet(code.packet_bytes);
    for (std::uint32_t index = 0; !decoder.whole(); index += random.below(3)) {
        encoder.encode(index, packet);
        decoder.add(index, packet);
    }
    CPPUNIT_ASSERT(decoder.source() == source);
    return decoder.packets_taken() - code.source_packets;
}

TEST(lt_recovers_every_size_despite_lost_and_repeated_packets)
{
    for (int packets = 1; packets <= 300; ++packets)
        for (const auto method :
             { fountain_method::inactivation, fountain_method::peeling })
            CPPUNIT_ASSERT(spare_packets({ packets, 1 + packets * 7 % 130, 1U * packets },
                                         method) >= 0);
    CPPUNIT_ASSERT(spare_packets({ 65536, 3, 1 }, fountain_method::inactivation) < 328);
}

TEST(lt_needs_few_spare_packets_at_ten_thousand)
{
    constexpr int trials = 40;
    int inactivation = 0;
    int peeling = 0;
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
        inactivation += spare_packets({ 10000, 15, seed }, fountain_method::inactivation);
        peeling += spare_packets({ 10000, 15, seed }, fountain_method::peeling);
    }
    CPPUNIT_ASSERT(inactivation < trials * 50);
    CPPUNIT_ASSERT(peeling < trials * 1000);
}

TEST(inactivation_ends_exactly_when_the_equations_have_full_rank)
{
    constexpr int packets = 200;
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
        const fountain_code code{ packets, 1, seed };
        lt_graph graph(code);
        fountain_decoder decoder(code);
        std::vector<std::bitset<packets>> basis(packets);
        for (int index = 0, rank = 0; rank < packets; ++index) {
            std::bitset<packets> row;
            for (const int neighbour : graph.neighbours(index))
                row.flip(neighbour);
            for (int column = 0; column < packets; ++column) {
                if (row[column] && basis[column].none()) {
                    basis[column] = row;
                    ++rank;
                }
                if (row[column])
                    row ^= basis[column];
            }
            CPPUNIT_ASSERT_EQUAL(rank == packets, decoder.add(index, bytes(1)));
        }
    }
}

TEST(an_unfinished_decoder_gives_right_packets_or_zeros)
{
    const fountain_code code{ 1000, 1, 7 };
    const bytes source(1000, 0x5a);
    fountain_encoder encoder(code, source);
    fountain_decoder decoder(code);
    bytes packet(1);
    for (int index = 0; !decoder.whole(); ++index) {
        const bytes found = decoder.source();
        const auto right = std::count(found.begin(), found.end(), 0x5a);
        CPPUNIT_ASSERT_EQUAL(1000L, right + std::count(found.begin(), found.end(), 0));
        CPPUNIT_ASSERT(index < 990 || right > 0);
        encoder.encode(index, packet);
        decoder.add(index, packet);
    }
}

TEST(lt_limits_are_refused_by_name)
{
    assert_refused("65536", [] { fountain_decoder({ 65537, 1, 0 }); });
    assert_refused("source_packets", [] { fountain_decoder({ 0, 1, 0 }); });
    assert_refused("source block", [] { fountain_decoder({ 65536, 4096, 0 }); });
    assert_refused("packet", [] { fountain_decoder({ 2, 4, 0 }).add(0, bytes(3)); });
}

} // namespace gr::iterlink::testing
