// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! The part of a link that carries frames of bits: what its sweeps and its flowgraphs
//! share.
struct modem {
    frame_code::sptr code;
    space_time_code signal;
    fading_config channel;
    loop_config loop;

    int slots() const { return signal.slots_for(code->coded_bits()); }
};

} // namespace gr::iterlink
