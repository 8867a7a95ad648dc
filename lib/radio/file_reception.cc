// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/file_reception.h"

namespace gr::iterlink {

burst_packets burst_packets::read(burst_reader& reader, const received_burst& burst)
{
    const decoded_burst decoded = reader.read(burst);
    if (!decoded.link)
        return { .refusal = decoded.refusal, .second_reading = burst.second_reading };
    return { .link = decoded.link,
             .packets = select_packets(decoded.link->packets, decoded.frames.posteriors),
             .frames = decoded.frames.frames(),
             .passes = decoded.frames.total_passes(),
             .second_reading = burst.second_reading };
}

std::vector<std::uint8_t> file_reception::add(const burst_packets& burst)
{
    if (!burst.link) {
        d_counts.skipped += burst.second_reading ? 0 : 1;
        d_counts.skip_cause = burst.refusal;
        return {};
    }
    count(burst);
    return d_listener.add(burst.packets.bytes, burst.link->sender.payload_bytes,
                          burst.link->lt_method);
}

void file_reception::count(const burst_packets& burst)
{
    d_counts.link = burst.link->name;
    const modem& parts = burst.link->inner;
    d_counts.frame_bits_per_symbol = 1.0 * parts.code->data_bits() / parts.slots();
    d_counts.passes += burst.passes;
    if (!burst.second_reading) {
        d_counts.frames += burst.frames;
        d_counts.packets_seen += burst.packets.seen;
        d_kept_of_burst.clear();
    }
    for (const int index : burst.packets.indices)
        d_counts.packets_kept += d_kept_of_burst.insert(index).second ? 1 : 0;
}

} // namespace gr::iterlink
