// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/grid.h"
#include "waveform/waveform.h"

namespace gr::iterlink::ofdm {

//! The r.m.s. amplitude of a payload, with the power of all antennas summed.
inline constexpr float amplitude = 0.25F;
//! Peaks are clipped to this, which is 10 dB above that.
inline constexpr float largest_peak = 0.8F;

//! `padding` is the samples of silence at each end of a burst.
waveform::sptr make_waveform(const numerology& size = {}, int padding = 64);

} // namespace gr::iterlink::ofdm
