// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/transmit_channel.h"

#include <cmath>

namespace gr::iterlink::virtual_air {

transmit_channel::transmit_channel(std::shared_ptr<const medium> air,
                                   std::size_t capacity)
    : d_emitter(std::move(air)),
      d_capacity(std::min<std::size_t>(capacity, medium::ring_samples / 2))
{
}

bool transmit_channel::wait_for_room(std::size_t samples, air_seconds deadline)
{
    for (; !d_queue.empty() && d_queued + samples > d_capacity; d_queue.pop_front()) {
        if (!wait_until(d_queue.front().end, deadline))
            return false;
        d_queued -= d_queue.front().samples;
    }
    return true;
}

transmit_channel::outcome transmit_channel::send(const tuning& sender,
                                                 std::span<const sample> packet,
                                                 const packet_timing& timing)
{
    constexpr air_seconds untimed_latency = 0.01;
    const auto [now, due, ends_burst, held_up] = timing;
    const air_seconds sample_time = 1 / static_cast<air_seconds>(sender.rate);
    outcome result;
    if (d_in_burst && d_end < now) {
        result.underflow = d_end;
        d_in_burst = false;
    }
    const air_seconds start = d_in_burst ? d_end
                              : due      ? *due
                                         : std::max(d_end, now + untimed_latency);
    if (start < std::max(now, d_end - sample_time)) {
        result.late = std::max(now, d_end);
        return result;
    }

    const std::int64_t first = std::llround(start * sender.rate);
    if (held_up)
        result.late = start + sample_time;
    else
        d_emitter.write(sender, first, packet);
    result.end = d_end =
        static_cast<air_seconds>(first + std::ssize(packet)) * sample_time;
    d_queue.push_back({ d_end, packet.size() });
    d_queued += packet.size();
    d_in_burst = !ends_burst && !held_up;
    return result;
}

} // namespace gr::iterlink::virtual_air
