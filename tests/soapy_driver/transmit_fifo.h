// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air/room.h"
#include "virtual_usrp/air/transmit_channel.h"

#include <gnuradio/iterlink/samples.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace gr::iterlink::virtual_air {

//! A driver's queue of packets, with the thread that hands them to the radio. What it
//! still holds at its end is never sent.
class transmit_fifo
{
public:
    using packet = std::vector<std::vector<sample>>; //!< of each channel

    transmit_fifo(const room& around, std::vector<tuning> tunings, std::size_t capacity)
        : d_tunings(std::move(tunings)),
          d_capacity(capacity - std::min(capacity / 2, most_in_radio))
    {
        for (std::size_t port = 0; port < d_tunings.size(); ++port)
            d_channels.emplace_back(around.air, capacity - d_capacity);
        d_thread = std::jthread([this](const std::stop_token& stop) { feed(stop); });
    }
    transmit_fifo(const transmit_fifo&) = delete;
    ~transmit_fifo()
    {
        d_thread = {};
        for (transmit_channel& each : d_channels)
            each.discard_queue();
    }

    //! Returns false if there is no room in time.
    bool add(packet samples, std::chrono::microseconds timeout)
    {
        std::unique_lock lock(d_mutex);
        if (!d_changed.wait_for(lock, timeout,
                                [&] { return d_held + samples[0].size() <= d_capacity; }))
            return false;
        d_held += samples[0].size();
        d_packets.push_back(std::move(samples));
        d_changed.notify_all();
        return true;
    }

private:
    static constexpr std::size_t most_in_radio = 1 << 19;

    void feed(const std::stop_token& stop)
    {
        std::unique_lock lock(d_mutex);
        while (d_changed.wait(lock, stop, [&] { return !d_packets.empty(); }) &&
               !stop.stop_requested()) {
            const packet& next = d_packets.front();
            lock.unlock();
            const bool fits = std::all_of(
                d_channels.begin(), d_channels.end(), [&](transmit_channel& each) {
                    return each.wait_for_room(next[0].size(), air_time() + 0.05);
                });
            const air_seconds arrival = air_time();
            for (std::size_t port = 0; fits && port < next.size(); ++port)
                d_channels[port].send(d_tunings[port], next[port], { arrival });
            lock.lock();
            if (fits) {
                d_held -= next[0].size();
                d_packets.pop_front();
                d_changed.notify_all();
            }
        }
    }

    std::vector<tuning> d_tunings;
    std::size_t d_capacity;
    std::deque<transmit_channel> d_channels;
    std::mutex d_mutex;
    std::condition_variable_any d_changed;
    std::deque<packet> d_packets;
    std::size_t d_held = 0;
    std::jthread d_thread;
};

} // namespace gr::iterlink::virtual_air
