// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simulation/channels/simulated_channel.h"
#include "simulation/watched_receiver.h"

namespace gr::iterlink {

//! Sends one frame at a time through a modem's transmitter, channel and receiver.
class modem_simulator
{
public:
    explicit modem_simulator(const modem& parts)
        : d_channel(parts),
          d_receiver(parts, batching::never)
    {
    }

    //! The result lasts until the next call.
    const decoded_frames& send(std::span<const std::uint8_t> data,
                               double snr_db,
                               random_stream& random,
                               const pass_watcher& watcher)
    {
        d_channel.send(data, snr_db, random);
        return d_receiver.decode(d_channel, data, watcher);
    }

    //! Iterates further on that frame, with a priori LLRs, and updates the result.
    void resume(std::span<const float> data_prior) { d_receiver.resume(data_prior); }

private:
    simulated_channel d_channel;
    watched_receiver d_receiver;
};

} // namespace gr::iterlink
