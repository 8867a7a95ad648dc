// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <optional>
#include <vector>

/*!
 * The code of a burst's header and description: a CRC-24, the convolutional code
 * (133, 171), and differential BPSK. Each differential symbol is spread over a group of
 * four training symbols, and is sent twice, from two antennas where there are two. So it
 * decodes without a channel estimate, and with only a rough frequency estimate.
 */
namespace gr::iterlink::single_carrier::header_code {

inline constexpr int group = 4;
//! The symbols that one antenna sends in a row. Their first group is a phase reference.
inline constexpr int segment = 64;

//! The symbols that carry so many bytes. No bytes take no symbols.
int symbols_for(int bytes);

//! Appends the sign with which each training symbol is sent.
void append(std::span<const std::uint8_t> bytes, std::vector<float>& signs);

/*!
 * g[k] conj(g[k - 1]), summed over the antennas, where g[k] is the sum of group k. It is
 * 0 for the first group of a segment. `despread` is the received symbols times the
 * conjugate of the training sequence.
 */
std::vector<sample> differential_correlations(antenna_inputs despread);

//! Decodes `count` bytes from those correlations. It gives nothing if their CRC fails.
std::optional<std::vector<std::uint8_t>> decode(std::span<const sample> correlations,
                                                int count);

} // namespace gr::iterlink::single_carrier::header_code
