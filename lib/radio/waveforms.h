// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/waveform.h"

#include <gnuradio/iterlink/util/parameters.h>

//! The choice of a waveform. The rest of the radio knows only the interface.
namespace gr::iterlink {

//! What a transmitter can set.
std::vector<parameter> waveform_parameters();

//! From settings of those parameters.
waveform::sptr waveform_of(const settings& chosen);

//! The waveform at its default settings. A receiver needs no others.
const waveform& default_waveform();

} // namespace gr::iterlink
