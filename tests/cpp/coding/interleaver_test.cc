// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>

#include <numeric>

namespace gr::iterlink::testing {

TEST(the_generator_is_splitmix64)
{
    // The published outputs for this seed.
    random_stream random(1234567);
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{ 6457827717110365317U }, random.next());
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{ 3203168211198807973U }, random.next());
    CPPUNIT_ASSERT_EQUAL(std::uint64_t{ 9817491932198370423U }, random.next());
}

TEST(interleavers_follow_their_order_at_every_size)
{
    random_stream random(1);
    for (const std::size_t size :
         { 1, 2, 3, 299, 1 << 18, (1 << 18) + 1, 9 << 15, 700001 }) {
        std::vector<std::uint32_t> order(size);
        std::iota(order.begin(), order.end(), 0);
        random.shuffle(std::span(order));
        const interleaver permutation(order);

        llrs places(size), shuffled(size), restored(size);
        std::iota(places.begin(), places.end(), 0.0F);
        permutation.interleave(places, shuffled);
        CPPUNIT_ASSERT(shuffled == llrs(order.begin(), order.end()));
        permutation.deinterleave(shuffled, restored);
        CPPUNIT_ASSERT(restored == places);

        bytes low_bytes(size), shuffled_bytes(size);
        std::iota(low_bytes.begin(), low_bytes.end(), 0);
        permutation.interleave(low_bytes, shuffled_bytes);
        CPPUNIT_ASSERT(shuffled_bytes == bytes(order.begin(), order.end()));
    }
}

TEST(bad_interleavers_are_refused)
{
    assert_refused("once", [] { interleaver(std::vector<std::uint32_t>{ 0, 0 }); });
    assert_refused("once", [] { interleaver(std::vector<std::uint32_t>{ 0, 2 }); });
    assert_refused("16777216", [] { interleaver::random((1 << 24) + 1, 0); });
}

} // namespace gr::iterlink::testing
