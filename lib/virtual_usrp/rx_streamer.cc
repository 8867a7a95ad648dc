// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/receive_chain.h"
#include "virtual_usrp/streamers.h"

#include <algorithm>

namespace gr::iterlink::virtual_usrp {
namespace {

using virtual_air::air_time;
using virtual_air::receive_chain;

class rx_streamer final : public uhd::rx_streamer
{
public:
    rx_streamer(const virtual_air::room& around,
                std::unique_ptr<stream_channels> channels)
        : d_channels(std::move(channels)),
          d_chain(
              around,
              [this] { return d_channels->tunings(); },
              d_channels->board_of(0).buffered_samples(receive))
    {
    }

    std::size_t get_num_channels() const override { return d_channels->size(); }
    std::size_t get_max_num_samps() const override
    {
        return receive_chain::packet_samples;
    }

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        using modes = uhd::stream_cmd_t;
        const std::lock_guard guard(d_mutex);
        const air_seconds now = air_time();
        if (command.stream_mode == modes::STREAM_MODE_STOP_CONTINUOUS) {
            // A stop queues behind a start that is not yet due, so one short packet
            // comes.
            if (std::exchange(d_remaining, 0) > 0 && d_start > now)
                d_stale = { d_start, d_channels->board_of(0).device_time(d_start) };
            return;
        }
        d_remaining = 0;
        std::vector<air_seconds> starts(d_channels->size(), now);
        for (std::size_t port = 0; port < starts.size() && !command.stream_now; ++port)
            starts[port] = d_channels->board_of(port).air_time_of(command.time_spec);
        d_start = *std::min_element(starts.begin(), starts.end());
        d_late = d_start < now;
        if (!d_late)
            d_remaining = command.stream_mode == modes::STREAM_MODE_START_CONTINUOUS
                              ? SIZE_MAX
                              : command.num_samps;
        d_chain.start(starts);
    }

    std::size_t recv(const buffs_type& buffers,
                     std::size_t max_samples,
                     uhd::rx_metadata_t& metadata,
                     double timeout,
                     bool /*one_packet*/) override
    {
        using codes = uhd::rx_metadata_t;
        std::unique_lock lock(d_mutex);
        const air_seconds deadline = air_time() + timeout;
        metadata.reset();
        if (std::exchange(d_late, false)) {
            metadata.error_code = codes::ERROR_CODE_LATE_COMMAND;
            return 0;
        }
        metadata.error_code = codes::ERROR_CODE_TIMEOUT;
        if (d_stale && virtual_air::wait_until(d_stale->first, deadline)) {
            metadata.error_code = codes::ERROR_CODE_NONE;
            metadata.has_time_spec = true;
            metadata.time_spec = std::exchange(d_stale, std::nullopt).value().second;
            for (std::size_t port = 0; port < buffers.size(); ++port)
                *static_cast<sample*>(buffers[port]) = 0;
            return 1;
        }
        while (d_remaining == 0 || d_channels->is_unplugged()) {
            if (air_time() >= deadline)
                return 0;
            lock.unlock(); // a command may come from another thread
            virtual_air::wait_until(air_time() + 0.002, deadline);
            lock.lock();
        }
        const auto [what, count, time] =
            d_chain.read({ &buffers[0], buffers.size() },
                         std::min(max_samples, d_remaining), deadline);
        if (what == receive_chain::status::overflow)
            metadata.error_code = codes::ERROR_CODE_OVERFLOW;
        if (what == receive_chain::status::ready) {
            metadata.error_code = codes::ERROR_CODE_NONE;
            metadata.has_time_spec = true;
            metadata.time_spec = d_channels->board_of(0).device_time(time);
            d_remaining -= count;
        }
        return count;
    }

    // Newer versions of UHD require this, and older ones have none to override.
    void post_input_action(const rfnoc_action& /*action*/, std::size_t /*port*/) {}

private:
    std::unique_ptr<stream_channels> d_channels;
    receive_chain d_chain;
    std::mutex d_mutex;
    std::size_t d_remaining = 0;
    bool d_late = false;
    air_seconds d_start = 0;
    //! When the packet of a stopped stream comes, and the time that it bears.
    std::optional<std::pair<air_seconds, uhd::time_spec_t>> d_stale;
};

} // namespace

uhd::rx_streamer::sptr make_rx_streamer(const virtual_air::room& around,
                                        std::unique_ptr<stream_channels> channels)
{
    return std::make_shared<rx_streamer>(around, std::move(channels));
}

} // namespace gr::iterlink::virtual_usrp
