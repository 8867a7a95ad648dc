// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/transport/packet_format.h>

//! Packets in and out of the data bits of several frames, such as those of one burst.
namespace gr::iterlink {

/*!
 * The bits that carry these packets, one in each byte. All-zero packets fill the format's
 * last frame, and zeros then fill up to a multiple of `code_bits`.
 */
std::vector<std::uint8_t> pack_packets(const packet_format& format,
                                       std::span<const std::uint8_t> packets,
                                       int code_bits);

struct kept_packets {
    std::vector<std::uint8_t> bytes{}; //!< the packets that were kept, back to back
    std::vector<int> indices{};        //!< of each, among all that were seen
    int seen = 0;
};

//! Selects from every whole frame of the format in these a posteriori LLRs.
kept_packets select_packets(const packet_format& format, std::span<const float> llrs);

} // namespace gr::iterlink
