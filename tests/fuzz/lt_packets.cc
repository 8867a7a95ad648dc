// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a script that loses, damages and forges the packets of a real file. Forged
// headers get a sound CRC, which a fuzzer would never find.
#include "harness.h"

#include "transport/files/receiving/file_receiver.h"
#include "transport/files/sending/blind_sender.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

using namespace gr::iterlink;

void try_input(std::span<const std::uint8_t> input)
{
    const int payload = 1 + static_cast<int>(take(input, 1));
    std::vector<std::uint8_t> file(take(input, 2) % 600);
    std::iota(file.begin(), file.end(), 0);
    blind_sender sender({ payload, 1 + static_cast<int>(take(input, 1)), 3.0 });
    file_receiver receiver;
    const fountain_method method = take(input, 1) % 2 == 0 ? fountain_method::inactivation
                                                           : fountain_method::peeling;
    std::vector<std::uint8_t> packet(packet_header::bytes + payload);
    std::vector<std::uint8_t> received;
    std::span<const std::uint8_t> unsent = file;
    for (int count = 0; count < 400 && !sender.finished(); ++count) {
        unsent = unsent.subspan(sender.take(unsent, 0));
        if (unsent.empty())
            sender.end_file();
        sender.write_packet(packet);
        packet_header header = *packet_header::read(packet);
        const std::uint32_t action = take(input, 1) % 8;
        if (action == 1)
            continue;
        header.transfer ^= action == 2 ? take(input, 2) : 0;
        header.block ^= action == 3 ? take(input, 4) % limits::file_blocks : 0;
        header.source_packets =
            action == 4 ? 1 + static_cast<int>(take(input, 2)) : header.source_packets;
        header.index ^= action == 5 ? take(input, 3) & packet_header::index_mask : 0;
        header.write(packet);
        if (action > 5) {
            const std::size_t place = take(input, 2) % packet.size();
            packet[place] ^= take(input, 1);
        }
        receiver.add(packet, method);
        while (receiver.can_advance())
            for (const std::uint8_t byte : receiver.advance())
                received.push_back(byte);
    }
    require(received.size() <= file.size() &&
            std::equal(received.begin(), received.end(), file.begin()));
    require(!receiver.progress().complete || received == file);
}
