// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/waveform.h"

//! One root-raised-cosine carrier at two samples a symbol. It assumes flat fading.
namespace gr::iterlink::single_carrier {

inline constexpr int default_padding = 32;

//! `padding` is the symbols of silence at each end of a burst.
waveform::sptr make_waveform(int padding = default_padding);

} // namespace gr::iterlink::single_carrier
