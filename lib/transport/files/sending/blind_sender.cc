// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/sending/blind_sender.h"

#include <algorithm>

namespace gr::iterlink {

blind_sender::blind_sender(const sender_config& config)
    : d_config(config),
      d_block_capacity(block_capacity(config)),
      d_cutter(config.payload_bytes)
{
    d_stretch.append(name_prefix({}));
}

std::size_t blind_sender::take(std::span<const std::uint8_t> bytes, double now)
{
    std::size_t taken = 0;
    while (taken < bytes.size() && !d_sealed && !d_carousel) {
        d_gathering_since = d_gathering_since.value_or(now);
        // A stretch waits for one more byte, which shows that it is not the last.
        const std::size_t in_block = d_stretch.size() % d_block_capacity;
        if (in_block == 0 && (d_stretch.size() >= most_stretch_bytes ||
                              now > *d_gathering_since + most_stretch_seconds)) {
            send_stretch(false);
            break;
        }
        const std::size_t count =
            std::min(bytes.size() - taken, d_block_capacity - in_block);
        d_stretch.append(bytes.subspan(taken, count));
        taken += count;
    }
    return taken;
}

void blind_sender::end_file()
{
    if (!d_sealed && !d_carousel)
        send_stretch(true);
}

void blind_sender::send_stretch(bool last)
{
    const auto read = [this](std::uint64_t offset, std::span<std::uint8_t> bytes) {
        d_stretch.read(offset, bytes);
    };
    d_carousel.emplace(d_config, d_cutter, read, d_stretch.size(), last);
    while (!d_carousel->is_ready())
        d_carousel->hash_next_block();
    d_packets_left = d_carousel->round_packets();
    d_sealed = last;
}

void blind_sender::write_packet(std::span<std::uint8_t> packet)
{
    d_carousel->write_packet(packet);
    if (--d_packets_left > 0)
        return;
    d_carousel.reset();
    d_stretch = {};
    d_gathering_since.reset();
}

} // namespace gr::iterlink
