// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/packet_frames.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<std::uint8_t> pack_packets(const packet_format& format,
                                       std::span<const std::uint8_t> packets,
                                       int code_bits)
{
    const std::size_t frame_bytes =
        std::size_t{ 1 } * format.packets() * format.packet_bytes();
    const std::size_t frame_bits = format.frame_bits();
    const std::size_t frames = (packets.size() + frame_bytes - 1) / frame_bytes;
    std::vector<std::uint8_t> filled(packets.begin(), packets.end());
    filled.resize(frames * frame_bytes);

    std::vector<std::uint8_t> bits((frames * frame_bits + code_bits - 1) / code_bits *
                                   code_bits);
    for (std::size_t frame = 0; frame < frames; ++frame)
        format.pack(std::span(filled).subspan(frame * frame_bytes, frame_bytes),
                    std::span(bits).subspan(frame * frame_bits, frame_bits));
    return bits;
}

kept_packets select_packets(const packet_format& format, std::span<const float> llrs)
{
    const std::size_t bytes = format.packet_bytes();
    kept_packets kept;
    for (; std::ssize(llrs) >= format.frame_bits();
         llrs = llrs.subspan(format.frame_bits())) {
        const selected_packets selected = format.select(llrs.first(format.frame_bits()));
        for (const int index : selected.kept) {
            std::copy_n(&selected.bytes[index * bytes], bytes,
                        std::back_inserter(kept.bytes));
            kept.indices.push_back(kept.seen + index);
        }
        kept.seen += format.packets();
    }
    return kept;
}

} // namespace gr::iterlink
