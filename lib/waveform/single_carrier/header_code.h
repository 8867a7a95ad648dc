// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <optional>
#include <vector>

/*!
 * The code of headers and descriptions. It needs no channel estimate and only a rough
 * carrier: bits are sign changes between groups of four chips, and each goes out from two
 * antennas.
 */
namespace gr::iterlink::marker_code {

inline constexpr int group = 4;
//! The symbols that one antenna sends in a row.
inline constexpr int segment = 64;

//! No bytes take no symbols.
int symbols_for(int bytes);

//! Appends the sign of each symbol.
void append(std::span<const std::uint8_t> bytes, std::vector<float>& signs);

//! Each group times the conjugate of the one before in its segment, or 0 for a segment's
//! first.
std::vector<sample> group_steps(antenna_inputs without_chips);

//! From the steps of the symbols that carry `count` bytes. Empty unless their CRC holds.
std::optional<std::vector<std::uint8_t>> decode(std::span<const sample> steps, int count);

} // namespace gr::iterlink::marker_code
