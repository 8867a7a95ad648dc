// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/bit_slices.h"
#include "util/antenna_symbols.h"

#include <gnuradio/iterlink/iteration/modem.h>

//! The way from data bits to each antenna's symbols. Bits are held one in each byte.
namespace gr::iterlink {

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
