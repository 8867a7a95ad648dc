// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! The part of a link that carries frames of bits, in sweeps, flowgraphs and radios.
struct modem {
    frame_code::sptr code;  //!< From a frame's data to the labels of its points.
    space_time_code signal; //!< From those labels to each antenna's symbols.
    fading_config channel;  //!< The simulated channel, which a radio ignores.
    loop_config loop;       //!< How long the receiver iterates.

    //! The time slots of one frame.
    int slots() const { return signal.slots_for(code->coded_bits()); }
};

} // namespace gr::iterlink
