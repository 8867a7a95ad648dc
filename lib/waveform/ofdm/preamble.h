// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/header.h"

/*!
 * A sync word, the header and the link's description, on 256 subcarriers whatever the
 * payload has. The sync word is one symbol, repeated. Each later symbol is the one before
 * with some signs changed, so it decodes without a channel estimate. Every subcarrier
 * stays with one antenna, so no pair of paths can cancel it.
 */
namespace gr::iterlink::ofdm::preamble {

inline constexpr numerology size{ 256, 64 };
inline constexpr int period = size.subcarriers; //!< in samples
inline constexpr int used = size.used();        //!< subcarriers
inline constexpr int sync_prefix = 192;
inline constexpr int sync_samples = sync_prefix + 2 * size.subcarriers;
inline constexpr int classes = 4;

//! The OFDM symbols that carry so many bytes. No bytes take none.
int symbols_for(int bytes);

//! A subcarrier's class, modulo the number of antennas, is the antenna that sends it.
int class_of(int index);

//! -1 where a subcarrier changes its sign, and else 1, for one symbol after another.
std::vector<float> sign_changes(std::span<const std::uint8_t> bytes);

//! `products` has Y[m] conj(Y[m - 1]) in that order. Gives nothing if the CRC fails.
std::optional<std::vector<std::uint8_t>> decode(std::span<const sample> products,
                                                int bytes);

} // namespace gr::iterlink::ofdm::preamble
