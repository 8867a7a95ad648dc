// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/custom_channel.h>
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
    //! The receiver's, from those symbols back to the coded bits.
    detector::sptr detection = make_detector(signal);
    //! In a sweep or a transfer, this takes the place of both channels unless it is
    //! empty. It has the antennas of `channel`.
    custom_channel own_channel{};

    //! The time slots of one frame.
    int slots() const { return signal.slots_for(code->coded_bits()); }

    //! The stage from a frame's observations to its data, for so many frames at a time.
    std::unique_ptr<siso> make_receiver(std::size_t frames = 1) const
    {
        return code->make_receiver(*detection, loop, frames);
    }
};

} // namespace gr::iterlink
