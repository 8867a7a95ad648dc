// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"

#include <gnuradio/iterlink/iteration/modem.h>

//! The way from data bits to each antenna's symbols. Bits are held one in each byte.
namespace gr::iterlink {

//! Encodes whole frames that lie back to back, eight at a time.
ITERLINK_API void encode_frames(const frame_code& code,
                                std::span<const std::uint8_t> data,
                                std::span<std::uint8_t> coded);

//! Encodes one frame's data, and maps it to the constellation's symbols.
std::vector<sample> encode_and_map(const modem& parts,
                                   std::span<const std::uint8_t> data);

//! Space-time encodes one frame's symbols into the slots of frame number `frame`.
void spread_frame(const modem& parts,
                  std::span<const sample> symbols,
                  std::size_t frame,
                  antenna_symbols& antennas);

//! Both steps, for the data of any number of whole frames.
antenna_symbols modulate_frames(const modem& parts, std::span<const std::uint8_t> data);

} // namespace gr::iterlink
