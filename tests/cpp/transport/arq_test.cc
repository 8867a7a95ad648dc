// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"
#include "transport/tunnel/arq_receiver.h"
#include "transport/tunnel/arq_sender.h"

namespace gr::iterlink::testing {

//! Carries one burst each millisecond, and its report back three bursts later.
struct lossy_arq {
    explicit lossy_arq(std::uint32_t first) : sender(first), receiver(first) {}

    void step(random_stream& random, double loss)
    {
        const double now = 1e-3 * static_cast<double>(++burst);
        sender.expire(now);
        const std::uint32_t oldest = sender.oldest();
        const auto segments = sender.take(100 + random.below(3000), 20, burst, now);
        if (random.uniform() >= loss) {
            last_detected = burst;
            receiver.skip_to(oldest, arrived);
            for (const tunnel_segment& segment : segments)
                if (random.uniform() >= loss)
                    receiver.add(
                        std::get<tunnel_segment>(
                            read_tunnel_packet(write_tunnel_packet(segment)).value()),
                        arrived);
        }
        reports.emplace_back(last_detected, write_tunnel_packet(tunnel_report{
                                                .received = receiver.received() }));
        if (reports.size() <= 3)
            return;
        if (random.uniform() >= loss)
            sender.acknowledge(
                std::get<tunnel_report>(read_tunnel_packet(reports[0].second).value())
                    .received,
                reports[0].first);
        reports.pop_front();
    }

    arq_sender sender;
    arq_receiver receiver;
    std::deque<std::pair<std::int64_t, bytes>> reports;
    std::int64_t burst = 0;
    std::int64_t last_detected = 0;
    std::vector<bytes> arrived;
};

//! Returns the share of the packets that arrive. They must be whole, single and in order.
static double share_that_arrives(double loss, arq_counts& counts)
{
    random_stream random(1);
    lossy_arq link(0xffffff00);
    std::vector<bytes> sent;
    for (int step = 0; step < 12000; ++step) {
        if (step % 25 == 0 && step < 10000) {
            sent.push_back(
                random_bytes(random, step % 500 == 0 ? 0 : random.below(4000)));
            link.sender.offer(sent.back(), 1 << 20, 1e-3 * step);
        }
        link.step(random, loss);
    }
    auto next = sent.begin();
    for (const bytes& packet : link.arrived) {
        next = std::find(next, sent.end(), packet);
        CPPUNIT_ASSERT(next++ != sent.end());
    }
    CPPUNIT_ASSERT(!link.sender.awaits_acknowledgement() && !link.sender.has_work());
    counts = link.sender.counts();
    std::int64_t offered_bytes = 0;
    for (const bytes& packet : sent)
        offered_bytes += std::ssize(packet);
    // Retransmissions add no bytes, and only a dropped packet takes any away.
    CPPUNIT_ASSERT(counts.bytes <= offered_bytes &&
                   counts.bytes >= offered_bytes - 4000 * counts.dropped);
    return 1.0 * std::ssize(link.arrived) / std::ssize(sent);
}

TEST(arq_repeats_only_what_is_lost_and_gives_up_after_its_tries)
{
    arq_counts counts;
    CPPUNIT_ASSERT_EQUAL(1.0, share_that_arrives(0, counts));
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 0 }, counts.retransmissions);
    // Of about 900 segments, each needs 1 / 0.81 tries.
    CPPUNIT_ASSERT_EQUAL(1.0, share_that_arrives(0.1, counts));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(210, static_cast<double>(counts.retransmissions), 60);
    // A segment now fails all 8 tries with a chance of 0.84^8, which is a quarter.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.56, share_that_arrives(0.6, counts), 0.1);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(225, static_cast<double>(counts.abandoned), 60);
}

TEST(a_full_queue_drops_long_packets_first_and_old_ones_expire)
{
    arq_sender sender(0);
    for (int count = 0; count < 10; ++count)
        sender.offer(bytes(980), 4000, 0);
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 6 }, sender.counts().dropped);
    for (int count = 0; count < 1000; ++count)
        sender.offer({}, 4000, 0);
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 6 + 950 }, sender.counts().dropped);
    sender.expire(1.01);
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 1010 }, sender.counts().dropped);
}

TEST(the_tunnels_packets_are_the_manuals_golden_vectors)
{
    const tunnel_report report{ 0x01020304, 0xabcd, 200,
                                15,         14.25,  { 7, { false, true, true } } };
    CPPUNIT_ASSERT(
        (write_tunnel_packet(report) ==
         bytes{ 0x11, 1, 2, 3, 4, 0xab, 0xcd, 0xc8, 0x0f, 0x79, 0, 0, 0, 7, 0x60 }));
    CPPUNIT_ASSERT((write_tunnel_packet(tunnel_segment{ 8, true, false, { 'h', 'i' } }) ==
                    bytes{ 0x1a, 0, 0, 0, 8, 0x68, 0x69 }));
    CPPUNIT_ASSERT(!read_tunnel_packet(bytes{ 0x2a, 0, 0, 0, 8, 0x68 }));
    CPPUNIT_ASSERT(!read_tunnel_packet(bytes{ 0x11, 1, 2, 3, 4, 5 }));
}

} // namespace gr::iterlink::testing
