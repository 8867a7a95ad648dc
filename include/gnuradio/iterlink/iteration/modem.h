// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/multipath.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

//! Multipath as an OFDM receiver with perfect timing sees it.
struct subcarrier_channel {
    multipath_config paths;
    int subcarriers = 512;  //!< A power of 2, from 64 to 4096.
    int cyclic_prefix = 64; //!< In samples. It only sets how long a symbol lasts.
};

//! The part of a link that carries frames of bits, in sweeps, flowgraphs and radios.
struct modem {
    frame_code::sptr code;  //!< From a frame's data to the labels of its points.
    space_time_code signal; //!< From those labels to each antenna's symbols.
    fading_config channel;  //!< The simulated channel, which a radio ignores.
    loop_config loop;       //!< How long the receiver iterates.
    //! In a sweep, this takes the place of `channel`'s flat fading unless it is null.
    std::shared_ptr<const subcarrier_channel> multipath{};

    //! The time slots of one frame.
    int slots() const { return signal.slots_for(code->coded_bits()); }
};

} // namespace gr::iterlink
