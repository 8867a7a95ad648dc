// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/file_reception.h"

namespace gr::iterlink {

burst_packets burst_packets::of(decoded_burst decoded)
{
    burst_packets result{ std::move(static_cast<burst_reading&>(decoded)),
                          decoded.transfer };
    if (result.transfer)
        result.packets = select_packets(result.transfer->packets, decoded.posteriors);
    return result;
}

void file_reception::add(const burst_packets& burst, double now)
{
    if (!burst.transfer) {
        d_counts.skipped += burst.burst.second_reading ? 0 : 1;
        d_counts.skip_cause = burst.refusal;
        return;
    }
    count(burst);
    d_files.set_time(now);
    const std::size_t bytes = burst.transfer->packets.packet_bytes();
    for (std::span rest = burst.packets.bytes; !rest.empty(); rest = rest.subspan(bytes))
        d_files.add(rest.first(bytes), burst.transfer->lt_method);
    d_files.flush();
}

void file_reception::count(const burst_packets& burst)
{
    d_counts.link = burst.link;
    d_counts.frame_bits_per_symbol = burst.bits_per_slot;
    d_counts.passes += burst.total_passes;
    if (!burst.burst.second_reading) {
        d_counts.frames += burst.frames;
        d_counts.packets_seen += burst.packets.seen;
        d_kept_of_burst.clear();
    }
    for (const int index : burst.packets.indices)
        d_counts.packets_kept += d_kept_of_burst.insert(index).second ? 1 : 0;
}

} // namespace gr::iterlink
