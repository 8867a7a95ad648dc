// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/transmit_channel.h"
#include "virtual_usrp/streamers.h"

namespace gr::iterlink::virtual_usrp {
namespace {

using event = uhd::async_metadata_t;

//! It cuts what it is given into packets and stamps each with its time, as UHD does. A
//! late packet is dropped and reported on its own, which is UHD's policy "next_packet".
class tx_streamer final : public uhd::tx_streamer
{
public:
    tx_streamer(const virtual_air::room& around,
                std::unique_ptr<stream_channels> channels,
                std::shared_ptr<event_queue> events)
        : d_channels(std::move(channels)),
          d_events(std::move(events)),
          d_late_every(around.late_every)
    {
        for (std::size_t port = 0; port < d_channels->size(); ++port)
            d_queues.emplace_back(around.air,
                                  d_channels->board_of(port).buffered_samples(transmit));
    }

    ~tx_streamer() override
    {
        if (!d_channels->tunings()[0].ideal)
            for (virtual_air::transmit_channel& queue : d_queues)
                queue.discard_queue();
    }

    std::size_t get_num_channels() const override { return d_queues.size(); }
    std::size_t get_max_num_samps() const override { return packet_samples; }

    bool recv_async_msg(event& metadata, double timeout) override
    {
        return d_events->pop(metadata, timeout);
    }

    std::size_t send(const buffs_type& buffers,
                     std::size_t count,
                     const uhd::tx_metadata_t& given,
                     double timeout) override
    {
        // An empty start of a burst waits for its first samples.
        if (count == 0 && given.start_of_burst && !given.end_of_burst) {
            d_waiting_start = given;
            return 0;
        }
        uhd::tx_metadata_t metadata = given;
        if (const auto start = std::exchange(d_waiting_start, std::nullopt);
            start && !given.has_time_spec && count > 0) {
            metadata.has_time_spec = start->has_time_spec;
            metadata.time_spec = start->time_spec;
        }
        if (metadata.start_of_burst || !metadata.has_time_spec)
            d_held_up = metadata.has_time_spec && d_late_every > 0 &&
                        ++d_timed_bursts % d_late_every == 0;

        std::size_t sent = 0;
        do {
            const std::size_t length = std::min(packet_samples, count - sent);
            if (!wait_for_room(length, timeout))
                break;
            send_packet(buffers, sent, length, metadata,
                        metadata.end_of_burst && sent + length == count);
            sent += length;
        } while (sent < count);
        return sent;
    }

    // Newer versions of UHD require this, and older ones have none to override.
    void post_output_action(const rfnoc_action& /*action*/, std::size_t /*port*/) {}

private:
    static constexpr std::size_t packet_samples = 2040;

    bool wait_for_room(std::size_t length, double timeout)
    {
        const air_seconds deadline = virtual_air::air_time() + timeout;
        if (d_channels->is_unplugged())
            return virtual_air::wait_until(deadline + 1, deadline);
        return std::all_of(d_queues.begin(), d_queues.end(), [&](auto& queue) {
            return queue.wait_for_room(length, deadline);
        });
    }

    void send_packet(const buffs_type& buffers,
                     std::size_t first,
                     std::size_t length,
                     const uhd::tx_metadata_t& metadata,
                     bool ends_burst)
    {
        const std::vector<virtual_air::tuning> tunings = d_channels->tunings();
        // The channels of one packet reach the device together.
        const air_seconds arrival = virtual_air::air_time();
        for (std::size_t port = 0; port < d_queues.size(); ++port) {
            std::optional<air_seconds> time;
            if (metadata.has_time_spec)
                time = d_channels->board_of(port).air_time_of(metadata.time_spec) +
                       first / air_seconds{ tunings[port].rate };
            const auto [underflow, late, end] = d_queues[port].send(
                tunings[port],
                { static_cast<const sample*>(buffers[port]) + first, length },
                { arrival, time, ends_burst, d_held_up });
            if (underflow)
                report(event::EVENT_CODE_UNDERFLOW, port, *underflow);
            if (late)
                report(event::EVENT_CODE_TIME_ERROR, port, *late);
            else if (ends_burst)
                report(event::EVENT_CODE_BURST_ACK, port, end);
        }
    }

    void report(event::event_code_t code, std::size_t port, air_seconds when) const
    {
        event message{};
        message.channel = port;
        message.event_code = code;
        message.has_time_spec = true;
        message.time_spec = d_channels->board_of(port).device_time(when);
        d_events->push(when, message);
    }

    std::unique_ptr<stream_channels> d_channels;
    std::deque<virtual_air::transmit_channel> d_queues;
    std::shared_ptr<event_queue> d_events;
    std::optional<uhd::tx_metadata_t> d_waiting_start;
    int d_late_every;
    int d_timed_bursts = 0;
    bool d_held_up = false;
};

} // namespace

uhd::tx_streamer::sptr make_tx_streamer(const virtual_air::room& around,
                                        std::unique_ptr<stream_channels> channels,
                                        std::shared_ptr<event_queue> events)
{
    return std::make_shared<tx_streamer>(around, std::move(channels), std::move(events));
}

} // namespace gr::iterlink::virtual_usrp
