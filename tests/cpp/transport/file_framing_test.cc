// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"
#include "transport/files/receiving/file_receiver.h"
#include "transport/files/sending/blind_sender.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::testing {

constexpr int payload = 32;
constexpr sender_config open_loop{ payload, 40, 1.0 };
constexpr sender_config rateless{ payload, 40, 0.0, true, 50.0, 100 };

//! Sends until the sender has finished, and gives its failure. `carry` returns any ack.
template <class Carry>
static std::string
send(const sender_config& config, std::span<const std::uint8_t> file, const Carry& carry)
try {
    const auto sender = file_sender::make(config);
    bytes packet(packet_header::bytes + config.payload_bytes);
    while (!sender->finished()) {
        file = file.subspan(sender->take(file, 0));
        if (file.empty())
            sender->end_file();
        CPPUNIT_ASSERT(sender->has_packet());
        sender->write_packet(packet);
        if (const std::optional<acknowledgement> ack = carry(packet))
            sender->acknowledge(*ack);
    }
    return {};
} catch (const std::runtime_error& error) {
    return error.what();
}

struct listener {
    file_receiver receiver;
    bytes received;

    std::optional<acknowledgement> hear(const bytes& packet)
    {
        const auto ack = receiver.add(packet, fountain_method::inactivation);
        while (receiver.can_advance())
            for (const std::uint8_t byte : receiver.advance())
                received.push_back(byte);
        return ack;
    }
};

//! A carousel over a file without a name.
struct endless_sender {
    endless_sender(const sender_config& config, const bytes& file)
        : content(file),
          cutter(config.payload_bytes),
          turns(
              config,
              cutter,
              [this](std::uint64_t offset, std::span<std::uint8_t> out) {
                  std::copy_n(content.data() + offset, out.size(), out.begin());
              },
              file.size() + 1,
              true),
          packet(packet_header::bytes + config.payload_bytes)
    {
        content.insert(content.begin(), 0);
        while (!turns.is_ready())
            turns.hash_next_block();
    }

    const bytes& next()
    {
        turns.write_packet(packet);
        return packet;
    }

    bytes content;
    block_cutter cutter;
    carousel turns;
    bytes packet;
};

TEST(files_of_every_size_near_a_boundary_survive_lost_packets_and_lost_news)
{
    random_stream random(1);
    constexpr std::size_t block = 40 * payload - source_block::overhead;
    std::vector<std::size_t> sizes{ 3684,      block - 2, block - 1,     block,
                                    block + 1, 2 * block, 2 * block - 1, 20 * block + 1 };
    for (std::size_t size = 0; size <= 300; ++size)
        sizes.push_back(size);
    for (const std::size_t size : sizes) {
        for (const sender_config& config :
             { rateless, sender_config{ payload, 40, 9.0, false, 0, 0, 100 } }) {
            const bytes file = random_bytes(random, size);
            listener end;
            const std::string failure = send(config, file, [&](const bytes& packet) {
                const auto ack = random.below(2) == 0 ? end.hear(packet) : std::nullopt;
                return random.below(3) == 0 ? std::nullopt : ack;
            });
            CPPUNIT_ASSERT_EQUAL(std::string(), failure);
            CPPUNIT_ASSERT(end.receiver.progress().complete);
            CPPUNIT_ASSERT(end.received == file);
        }
    }
}

TEST(wrong_packets_are_never_delivered)
{
    random_stream random(2);
    const bytes file = random_bytes(random, 30000);
    listener end;
    send(rateless, file, [&](bytes packet) {
        if (random.below(60) == 0)
            packet[random.below(packet.size())] ^= 1 << random.below(8);
        return end.hear(packet);
    });
    CPPUNIT_ASSERT(end.receiver.progress().hash_failures > 0);
    CPPUNIT_ASSERT(end.receiver.counts().packets_rejected > 0);
    CPPUNIT_ASSERT(end.received == file);
}

TEST(wrong_packets_do_not_cost_a_file_that_is_sent_only_once)
{
    random_stream random(5);
    const bytes file = random_bytes(random, 30000);
    listener end;
    send({ payload, 400, 0.15 }, file, [&](bytes packet) {
        for (int byte = random.below(30) == 0 ? 2 : 0; byte > 0; --byte)
            packet[packet_header::bytes + random.below(payload)] ^= 1 + random.below(255);
        return end.hear(packet);
    });
    CPPUNIT_ASSERT_EQUAL(3L, end.receiver.progress().hash_failures);
    CPPUNIT_ASSERT(end.received == file);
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

// A sender with acknowledgements knows only the first block when it names its transfer.
TEST(blocks_of_a_file_that_begins_the_same_are_not_mixed_in)
{
    random_stream random(3);
    const bytes file = random_bytes(random, 3000);
    bytes twin = file;
    twin[1500] ^= 1;
    listener end;
    const auto hear = [&](const bytes& from, std::uint32_t block) {
        send({ payload, 40, 1.0, true, 1.0, 100 }, from, [&](const bytes& packet) {
            const packet_header header = *packet_header::read(packet);
            if (header.block == block)
                end.hear(packet);
            return acknowledgement{ header.transfer, header.block, true };
        });
    };
    hear(file, 1);
    hear(file, 0);
    hear(twin, 2);
    CPPUNIT_ASSERT(!end.receiver.progress().complete);
    hear(file, 2);
    CPPUNIT_ASSERT(end.receiver.progress().complete);
    CPPUNIT_ASSERT(end.received == file);
}

TEST(a_file_outlasts_more_strangers_than_the_receiver_keeps)
{
    random_stream random(6);
    const bytes file = random_bytes(random, 30000);
    endless_sender sender(open_loop, file);
    listener end;
    bytes stranger(packet_header::bytes + payload);
    for (int count = 0; count < 700; ++count)
        end.hear(sender.next());
    for (std::uint32_t transfer = 0; transfer < 200; ++transfer) {
        packet_header{ transfer, transfer, 65536, 0 }.write(stranger);
        end.hear(stranger);
    }
    CPPUNIT_ASSERT_EQUAL(201L - limits::unfinished_files,
                         end.receiver.counts().abandoned_files);
    for (int count = 0; count < 700; ++count)
        end.hear(sender.next());
    CPPUNIT_ASSERT(end.received == file);
}

TEST(files_whose_packets_alternate_in_any_order_give_one_of_them)
{
    random_stream random(7);
    std::vector<bytes> files;
    std::list<endless_sender> senders;
    for (int count = 0; count < 6; ++count)
        senders.emplace_back(open_loop, files.emplace_back(random_bytes(random, 20000)));
    listener end;
    for (int count = 0; count < 1000; ++count)
        for (endless_sender& sender : senders)
            end.hear(sender.next());
    CPPUNIT_ASSERT_EQUAL(1L, std::count(files.begin(), files.end(), end.received));
    CPPUNIT_ASSERT(end.receiver.counts().other_packets > 4000);
}

TEST(a_slow_input_is_sent_in_stretches_that_make_one_file)
{
    random_stream random(8);
    const bytes file = random_bytes(random, 50000);
    blind_sender sender(open_loop);
    listener end;
    bytes packet(packet_header::bytes + payload);
    std::size_t most_waiting = 0;
    for (std::size_t taken = 0; !sender.finished();) {
        const std::size_t count = std::min<std::size_t>(100, file.size() - taken);
        taken += sender.take(std::span(file).subspan(taken, count), 1e-3 * taken);
        if (taken == file.size())
            sender.end_file();
        most_waiting = std::max(most_waiting, taken - end.received.size());
        while (sender.has_packet()) {
            sender.write_packet(packet);
            end.hear(packet);
        }
    }
    CPPUNIT_ASSERT(end.received == file);
    CPPUNIT_ASSERT(most_waiting > 5000 && most_waiting < 5000 + 40 * payload);
}

// A source packet is in none of n coded ones with a chance of exp(-n * mean degree / K).
TEST(dense_packets_leave_no_source_packet_out)
{
    constexpr int packets = 2048;
    for (const bool has_dense_packets : { false, true }) {
        lt_graph graph({ packets, 1, 0, has_dense_packets });
        double degrees = 0;
        for (std::uint32_t index = 0; index < 200000; ++index)
            degrees += static_cast<double>(graph.neighbours(index).size());
        const double expected = packets * std::exp(-1.1 * degrees / 200000);
        CPPUNIT_ASSERT(has_dense_packets ? expected < 3e-7 && expected > 3e-8
                                         : expected < 1e-3 && expected > 3e-4);
    }
}

TEST(headers_past_a_limit_or_of_noise_are_counted_and_skipped)
{
    random_stream random(4);
    listener end;
    bytes packet(packet_header::bytes + 8192);
    packet_header{ 1, 0, 65536, 0 }.write(packet);
    CPPUNIT_ASSERT(!end.hear(packet));
    for (int trial = 0; trial < 99; ++trial)
        CPPUNIT_ASSERT(!end.hear(random_bytes(random, packet.size())));
    CPPUNIT_ASSERT_EQUAL(100L, end.receiver.counts().packets_rejected);
}

} // namespace gr::iterlink::testing
