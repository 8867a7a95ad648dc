// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board.h"

#include <optional>

namespace gr::iterlink::virtual_usrp {
namespace {

using event = uhd::async_metadata_t;

class tx_streamer final : public uhd::tx_streamer
{
public:
    tx_streamer(std::shared_ptr<board> device, std::vector<std::size_t> channels)
        : d_board(std::move(device)),
          d_channels(std::move(channels))
    {
    }

    std::size_t get_num_channels() const override { return d_channels.size(); }
    std::size_t get_max_num_samps() const override { return 4096; }

    bool recv_async_msg(event& metadata, double timeout) override
    {
        return d_board->events.pop_with_timed_wait(metadata, timeout);
    }

    std::size_t send(const buffs_type& buffers,
                     std::size_t count,
                     const uhd::tx_metadata_t& metadata,
                     double timeout) override
    {
        if (count > 0 && !d_in_burst)
            begin_burst(metadata.has_time_spec ? std::optional(metadata.time_spec)
                                               : std::nullopt);
        const std::size_t taken =
            d_dropping || count == 0 ? count : radiate(buffers, count, timeout);
        if (metadata.end_of_burst && taken == count && std::exchange(d_in_burst, false) &&
            !d_dropping)
            report(event::EVENT_CODE_BURST_ACK);
        return taken;
    }

    // Newer versions of UHD require this, and older ones have none to override.
    void post_output_action(const rfnoc_action& /*action*/, std::size_t /*port*/) {}

private:
    std::int64_t now() const { return std::llround(air_time() * d_board->tx_rate); }
    //! The earliest sample at which an untimed burst can reach the antenna: 10 ms from
    //! now.
    std::int64_t earliest_start() const
    {
        return now() + std::llround(0.01 * d_board->tx_rate);
    }

    void begin_burst(const std::optional<uhd::time_spec_t>& time)
    {
        const std::int64_t start =
            time ? std::llround(d_board->air_time_of(*time) * d_board->tx_rate)
                 : std::max(d_next, earliest_start());
        const int late_every = d_board->device_options.late_every;
        d_in_burst = true;
        d_dropping = time && (start < std::max(now(), d_next - 1) ||
                              (late_every > 0 && ++d_timed_bursts % late_every == 0));
        if (d_dropping)
            report(event::EVENT_CODE_TIME_ERROR);
        else
            d_next = start;
    }

    std::size_t radiate(const buffs_type& buffers, std::size_t count, double timeout)
    {
        if (d_next < now()) {
            report(event::EVENT_CODE_UNDERFLOW);
            d_next = earliest_start();
        }
        const std::size_t taken = std::min<std::size_t>(count, air::span / 4);
        const std::int64_t room_from =
            d_next + static_cast<std::int64_t>(taken) - air::span / 2;
        if (!wait_until(static_cast<long double>(room_from) / d_board->tx_rate, timeout))
            return 0;
        for (std::size_t channel = 0; channel < d_channels.size(); ++channel)
            d_board->medium.write(
                d_channels[channel], d_next,
                { static_cast<const sample*>(buffers[channel]), taken });
        d_next += static_cast<std::int64_t>(taken);
        return taken;
    }

    void report(event::event_code_t code) const
    {
        event message{};
        message.event_code = code;
        message.has_time_spec = true;
        message.time_spec = d_board->device_time(air_time());
        d_board->events.push_with_pop_on_full(message);
    }

    std::shared_ptr<board> d_board;
    std::vector<std::size_t> d_channels;
    std::int64_t d_next = 0; //!< the index of the next sample to write to the medium
    int d_timed_bursts = 0;
    bool d_in_burst = false;
    bool d_dropping = false;
};

} // namespace

uhd::tx_streamer::sptr make_tx_streamer(std::shared_ptr<board> device,
                                        std::vector<std::size_t> channels)
{
    return std::make_shared<tx_streamer>(std::move(device), std::move(channels));
}

} // namespace gr::iterlink::virtual_usrp
