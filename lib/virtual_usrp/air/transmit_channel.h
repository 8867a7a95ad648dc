// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/medium.h"

#include <deque>
#include <optional>

namespace gr::iterlink::virtual_air {

//! One channel's queue of packets, which empties onto the air at the sample rate.
class ITERLINK_API transmit_channel
{
public:
    struct packet_timing {
        air_seconds arrival; //!< at the device
        //! When it is due if it starts a burst. Without a time it starts soon.
        std::optional<air_seconds> due{};
        bool ends_burst = false;
        bool held_up = false; //!< treats it as if it had come just after it was due
    };

    //! What became of a packet, and when.
    struct outcome {
        std::optional<air_seconds> underflow{}; //!< the queue ran empty before it came
        std::optional<air_seconds> late{}; //!< its time had passed, so it was dropped
        air_seconds end = 0;
    };

    //! The queue holds `capacity` samples, however far ahead they are due.
    transmit_channel(std::shared_ptr<const medium> air, std::size_t capacity);

    //! Returns false if there is no room by the deadline.
    bool wait_for_room(std::size_t samples, air_seconds deadline);

    //! A packet follows the one before, unless that ended its burst or has left already.
    outcome send(const tuning& sender,
                 std::span<const sample> packet,
                 const packet_timing& timing);

    //! As when a device is closed: what is still queued is never sent.
    void discard_queue() { d_emitter.discard_future(); }

private:
    struct queued_packet {
        air_seconds end;
        std::size_t samples;
    };

    emitter d_emitter;
    std::size_t d_capacity;
    std::deque<queued_packet> d_queue;
    std::size_t d_queued = 0;
    air_seconds d_end = 0; //!< of the last packet
    bool d_in_burst = false;
};

} // namespace gr::iterlink::virtual_air
