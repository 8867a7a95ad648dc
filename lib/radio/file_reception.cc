// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/file_reception.h"

namespace gr::iterlink {

namespace {

std::vector<checked_packet> checked_packets(const packet_format& format,
                                            std::span<const float> llrs)
{
    std::vector<checked_packet> packets;
    for (; std::ssize(llrs) >= format.frame_bits();
         llrs = llrs.subspan(format.frame_bits())) {
        const selected_packets selected = format.select(llrs.first(format.frame_bits()));
        const std::size_t first = packets.size();
        for (auto next = selected.bytes.begin(); next != selected.bytes.end();
             next += format.packet_bytes())
            packets.push_back({ { next, next + format.packet_bytes() }, false });
        for (const int index : selected.kept)
            packets[first + index].is_valid = true;
    }
    return packets;
}

} // namespace

burst_packets
read_packets(burst_reader& reader, received_burst burst, const tap_choice& taps)
{
    const auto decode = [&](const received_burst& heard, burst_packets& result) {
        heard_link& link = reader.link_of(heard, heard.label, burst_content::file);
        const simd::buffer<float> llrs = burst_reader::decode(link, taps, result);
        result.transfer = link.transfer;
        result.packets = select_packets(link.transfer->packets, llrs);
        if (taps.packets)
            result.taps.packets = checked_packets(link.transfer->packets, llrs);
    };
    return read_burst<burst_packets>(std::move(burst), decode);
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
