// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/waveform.h"

#include <gnuradio/iterlink/iteration/modem.h>

//! A modem on a waveform: any data bits to a burst's samples.
namespace gr::iterlink {

/*!
 * Adds a pseudo-random sequence to a burst's data, so that zeros too have a flat
 * spectrum. The two nodes of a relay are senders 0 and 1, with sequences of their own.
 */
void scramble(std::span<std::uint8_t> bits, int sender = 0);
//! Takes that sequence out of the LLRs of such data.
void descramble(std::span<float> llrs, int sender = 0);

//! Each antenna's samples. `data` is the bits of whole frames, one in each byte.
antenna_symbols modulate_burst(const waveform& carrier,
                               const burst_label& label,
                               const modem& parts,
                               std::vector<std::uint8_t> data);

} // namespace gr::iterlink
