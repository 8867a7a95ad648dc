// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <functional>

namespace gr::iterlink {

//! A batch of frames for a channel of your own.
struct channel_io {
    std::size_t slots; //!< of each frame
    std::size_t tx_antennas;
    std::size_t rx_antennas;
    double noise_variance; //!< N0, for a mean received energy of 1 a time slot
    //! One for each frame. All that is random about a frame must come from its seed.
    std::span<const std::uint64_t> seeds;
    std::span<const sample> sent; //!< [frame][transmit antenna][slot]
    //! For it to write, with the noise: [frame][receive antenna][slot].
    std::span<sample> received;
    //! For it to write: what the receiver is told of the channel, as
    //! [frame][slot][receive antenna][transmit antenna].
    std::span<sample> gains;
};

//! Several threads may call it at once.
using custom_channel = std::function<void(const channel_io&)>;

} // namespace gr::iterlink
