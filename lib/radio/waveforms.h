// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/waveform.h"

#include <gnuradio/iterlink/util/parameters.h>

//! The choice of a waveform. The rest of the radio knows only the interface.
namespace gr::iterlink {

//! What a transmitter can set.
std::vector<parameter> waveform_parameters();

//! From settings of those parameters. Without `padding`, it has the usual one.
waveform::sptr waveform_of(const settings& chosen);

//! The waveform that demodulates this burst.
const waveform& waveform_of(const received_burst& burst);

//! The time slots that would take as much energy as this whole burst, with its preambles,
//! pilots and cyclic prefixes.
double air_slots_of(const received_burst& burst);

//! The signal_quality::signal_level of such a transmitter's bursts.
double transmitted_level(const settings& chosen);

std::span<const waveform* const> all_waveforms();

} // namespace gr::iterlink
