// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a name for a received file, and then a script that damages the log in
// which an earlier run kept a part of that file's packets.
#include "harness.h"

#include "transport/files/receiving/file_assembler.h"
#include "transport/files/receiving/file_names.h"
#include "transport/files/sending/blind_sender.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <numeric>

using namespace gr::iterlink;

void try_input(std::span<const std::uint8_t> input)
{
    const std::size_t length = take(input, 1);
    const auto sent = input.first(std::min(length, input.size()));
    const std::string name =
        safe_file_name({ sent.begin(), sent.end() }, static_cast<int>(input.size() % 3));
    require(!name.empty() && name.size() <= 255 && name[0] != '.' && name[0] != '-' &&
            name.find_first_of(std::string("/\\\n\033\0", 5)) == std::string::npos);
    input = input.subspan(sent.size());

    constexpr int payload = 16;
    std::vector<std::uint8_t> file(500);
    std::iota(file.begin(), file.end(), 0);
    blind_sender sender({ payload, 16, 9.0 });
    sender.take(file, 0);
    sender.end_file();
    static const std::string log = "/dev/fd/" + std::to_string(memfd_create("log", 0));
    const auto hear = [&](file_assembler& assembler, int packets) {
        std::vector<std::uint8_t> packet(packet_header::bytes + payload);
        for (; packets > 0; --packets) {
            sender.write_packet(packet);
            assembler.add(*packet_header::read(packet), packet,
                          fountain_method::inactivation);
        }
        assembler.flush();
    };
    file_assembler first(2, payload, disk_file(log, O_RDWR | O_TRUNC));
    hear(first, 40);

    disk_file damaged(log, O_RDWR);
    damaged.resize(damaged.size() - take(input, 1));
    while (!input.empty()) {
        const std::uint32_t place = take(input, 2) % 2000;
        const auto byte = static_cast<std::uint8_t>(take(input, 1));
        damaged.write(place, { &byte, 1 });
    }
    std::vector<std::uint8_t> received;
    try {
        file_assembler second(2, payload, std::move(damaged));
        hear(second, 200);
        while (second.can_advance())
            for (const std::uint8_t byte : second.advance())
                received.push_back(byte);
    } catch (const file_error&) {
        return; // the damage has raised the version
    }
    require(received == file);
}
