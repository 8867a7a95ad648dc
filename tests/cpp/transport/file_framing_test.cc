// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"
#include "transport/file_receiver.h"

namespace gr::iterlink::testing {

constexpr int payload = 32;
constexpr sender_config open_loop{ payload, 40, 1.0 };
constexpr sender_config rateless{ payload, 40, 0.0, true, 50.0, 100 };

//! Sends until the sender has finished. `carry` returns any ack for it.
template <class Carry>
static std::string
send(const sender_config& config, std::span<const std::uint8_t> file, const Carry& carry)
{
    file_sender sender(config);
    bytes packet(sender.packet_bytes());
    while (!sender.finished()) {
        file = file.subspan(sender.take(file));
        if (file.empty())
            sender.end_file();
        CPPUNIT_ASSERT(sender.has_packet());
        sender.write_packet(packet);
        if (const std::optional<acknowledgement> ack = carry(packet))
            sender.acknowledge(*ack);
    }
    return sender.failure();
}

static std::vector<bytes> packets_of(const bytes& file)
{
    std::vector<bytes> packets;
    send(open_loop, file, [&](const bytes& packet) {
        packets.push_back(packet);
        return std::nullopt;
    });
    return packets;
}

TEST(files_of_every_size_near_a_boundary_survive_lost_packets_and_lost_news)
{
    random_stream random(1);
    constexpr std::size_t block = 40 * payload - source_block::overhead;
    std::vector<std::size_t> sizes{ 3684,      block - 1, block,
                                    block + 1, 2 * block, 20 * block + 1 };
    for (std::size_t size = 0; size <= 300; ++size)
        sizes.push_back(size);
    for (const std::size_t size : sizes) {
        const bytes file = random_bytes(random, size);
        file_receiver receiver(payload, fountain_method::inactivation);
        bytes received;
        const std::string failure = send(rateless, file, [&](const bytes& packet) {
            const auto ack =
                random.below(2) == 0 ? receiver.add(packet, received) : std::nullopt;
            return random.below(3) == 0 ? std::nullopt : ack;
        });
        CPPUNIT_ASSERT_EQUAL(std::string(), failure);
        CPPUNIT_ASSERT(receiver.progress().complete);
        CPPUNIT_ASSERT(received == file);
    }
}

TEST(wrong_packets_are_never_delivered)
{
    random_stream random(2);
    const bytes file = random_bytes(random, 30000);
    file_receiver receiver(payload, fountain_method::inactivation);
    bytes received;
    send(rateless, file, [&](bytes packet) {
        if (random.below(60) == 0)
            packet[random.below(packet.size())] ^= 1 << random.below(8);
        return receiver.add(packet, received);
    });
    CPPUNIT_ASSERT(receiver.progress().hash_failures > 0);
    CPPUNIT_ASSERT(receiver.progress().packets_rejected > 0);
    CPPUNIT_ASSERT(received == file);
}

TEST(wrong_packets_do_not_cost_a_file_that_is_sent_only_once)
{
    random_stream random(5);
    const bytes file = random_bytes(random, 30000);
    file_receiver receiver(payload, fountain_method::inactivation);
    bytes received;
    send({ payload, 400, 0.15 }, file, [&](bytes packet) {
        for (int byte = random.below(30) == 0 ? 2 : 0; byte > 0; --byte)
            packet[packet_header::bytes + random.below(payload)] ^= 1 + random.below(255);
        return receiver.add(packet, received);
    });
    CPPUNIT_ASSERT_EQUAL(3L, receiver.progress().hash_failures);
    CPPUNIT_ASSERT(received == file);
}

TEST(the_sender_stops_at_each_of_its_bounds)
{
    int sent = 0;
    const std::string unheard = send(rateless, bytes(100000), [&](const bytes&) {
        ++sent;
        return std::nullopt;
    });
    CPPUNIT_ASSERT_EQUAL(std::string("the receiver took none of 100 packets in a row"),
                         unheard);
    CPPUNIT_ASSERT_EQUAL(100, sent);
    const std::string endless = send(rateless, bytes(100000), [](const bytes& packet) {
        return acknowledgement{ packet_header::read(packet)->transfer, 0, false };
    });
    CPPUNIT_ASSERT(endless.ends_with("was not whole after 2040 packets"));
}

TEST(blocks_of_a_file_that_begins_the_same_are_not_mixed_in)
{
    random_stream random(3);
    const bytes file = random_bytes(random, 3000);
    bytes twin = file;
    twin[1500] ^= 1;
    file_receiver receiver(payload, fountain_method::inactivation);
    bytes received;
    const auto hear = [&](const bytes& from, std::uint32_t block) {
        for (const bytes& packet : packets_of(from))
            if (packet_header::read(packet)->block == block)
                receiver.add(packet, received);
    };
    hear(file, 1);
    hear(file, 0);
    hear(twin, 2);
    CPPUNIT_ASSERT(!receiver.progress().complete);
    hear(file, 2);
    CPPUNIT_ASSERT(receiver.progress().complete);
    CPPUNIT_ASSERT(received == file);
}

TEST(the_receiver_keeps_only_the_blocks_heard_last)
{
    const std::vector<bytes> packets = packets_of(bytes(1000, 7));
    for (const std::size_t strangers :
         { file_receiver::most_blocks - 1, file_receiver::most_blocks }) {
        file_receiver receiver(payload, fountain_method::inactivation);
        bytes received, stranger(receiver.packet_bytes());
        for (std::size_t index = 0; index < 55; ++index) {
            for (std::uint32_t block = 0; index == 28 && block < strangers; ++block) {
                packet_header{ 1, block, 65536, 0 }.write(stranger);
                receiver.add(stranger, received);
            }
            receiver.add(packets[index], received);
        }
        CPPUNIT_ASSERT_EQUAL(strangers < file_receiver::most_blocks,
                             receiver.progress().complete);
    }
}

TEST(headers_past_a_limit_or_of_noise_are_counted_and_skipped)
{
    random_stream random(4);
    file_receiver receiver(8192, fountain_method::inactivation);
    bytes received, packet(receiver.packet_bytes());
    packet_header{ 1, 0, 65536, 0 }.write(packet);
    CPPUNIT_ASSERT(!receiver.add(packet, received));
    for (int trial = 0; trial < 99; ++trial)
        CPPUNIT_ASSERT(!receiver.add(random_bytes(random, packet.size()), received));
    CPPUNIT_ASSERT_EQUAL(100L, receiver.progress().packets_rejected);
}

} // namespace gr::iterlink::testing
