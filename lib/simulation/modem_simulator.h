// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/frame_receiver.h"
#include "simulation/channels/simulated_channel.h"

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! Sends one frame at a time through a modem's transmitter, channel and receiver.
class modem_simulator
{
public:
    explicit modem_simulator(const modem& parts) : d_channel(parts), d_receiver(parts, 1)
    {
    }

    //! The result lasts until the next call.
    const decoded_frames& send(std::span<const std::uint8_t> data,
                               double snr_db,
                               random_stream& random,
                               std::uint64_t frame,
                               const pass_watcher& watcher)
    {
        d_channel.send(data, snr_db, random);
        const frame_observer show = [&](std::size_t /*only*/, int /*pass*/,
                                        std::span<const float> llrs) {
            watcher(frame, data, llrs);
        };
        return d_receiver.begin(d_channel, watcher ? show : nullptr);
    }

    //! Iterates further on that frame, with a priori LLRs, and updates the result.
    void resume(std::span<const float> data_prior) { d_receiver.resume(data_prior); }

private:
    simulated_channel d_channel;
    frame_receiver d_receiver;
};

} // namespace gr::iterlink
