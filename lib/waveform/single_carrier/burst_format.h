// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/fractional_filter.h"
#include "waveform/single_carrier/burst_header.h"

#include <gnuradio/iterlink/channel/impairments.h>

//! The symbols and the pulse of a single-carrier burst, which docs/formats.md specifies.
namespace gr::iterlink::single_carrier {

//! The receiver's root-raised-cosine filter, with an energy of samples_per_symbol.
const fractional_filter& pulse_filter();

//! The pseudo-random QPSK symbols that the preamble, postamble and pilots are made of.
std::span<const sample> training_sequence();

inline int shaped_samples(const burst_header& header, int padding)
{
    return samples_per_symbol * (header.burst_symbols() + 2 * padding) +
           2 * fractional_filter::reach;
}

/*!
 * Each antenna's samples, with `padding` symbols of silence at both ends. The antennas
 * take turns to send the preamble, so that no pair of paths can cancel it.
 */
antenna_symbols
shape_burst(const burst_label& label, const antenna_symbols& payload, int padding);

} // namespace gr::iterlink::single_carrier
