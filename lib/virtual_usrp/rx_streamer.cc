// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board.h"

#include <algorithm>
#include <mutex>

namespace gr::iterlink::virtual_usrp {
namespace {

class rx_streamer final : public uhd::rx_streamer
{
public:
    rx_streamer(std::shared_ptr<board> device, const std::vector<std::size_t>& channels)
        : d_board(std::move(device)),
          d_channel(impairments_for(d_board->device_options, channels)),
          d_received(channels.size())
    {
    }

    std::size_t get_num_channels() const override { return d_received.size(); }
    std::size_t get_max_num_samps() const override { return packet; }

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        const std::lock_guard guard(d_mutex);
        const long double start =
            command.stream_now ? air_time() : d_board->air_time_of(command.time_spec);
        d_late = !command.stream_now && start < air_time();
        d_remaining =
            command.stream_mode == uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS ||
                    d_late
                ? 0
            : command.stream_mode == uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS
                ? SIZE_MAX
                : command.num_samps;
        restart(std::llround(start * d_board->rx_rate));
    }

    std::size_t recv(const buffs_type& buffers,
                     std::size_t max_samples,
                     uhd::rx_metadata_t& metadata,
                     double timeout,
                     bool /*one_packet*/) override
    {
        const std::lock_guard guard(d_mutex);
        metadata.reset();
        metadata.error_code = next_packet(timeout);
        if (metadata.error_code != uhd::rx_metadata_t::ERROR_CODE_NONE)
            return 0;
        const std::size_t count =
            std::min({ max_samples, d_received[0].size(), d_remaining });
        for (std::size_t channel = 0; channel < d_received.size(); ++channel) {
            std::copy_n(d_received[channel].begin(), count,
                        static_cast<sample*>(buffers[channel]));
            d_received[channel].erase(d_received[channel].begin(),
                                      d_received[channel].begin() +
                                          static_cast<std::ptrdiff_t>(count));
        }
        metadata.has_time_spec = true;
        metadata.time_spec = d_board->device_time(static_cast<long double>(d_delivered) /
                                                  d_board->rx_rate);
        d_delivered += static_cast<std::int64_t>(count);
        d_remaining -= count;
        return count;
    }

    // Newer versions of UHD require this, and older ones have none to override.
    void post_input_action(const rfnoc_action& /*action*/, std::size_t /*port*/) {}

private:
    static constexpr std::int64_t packet = 4096;

    //! The streamer simulates overflows itself, so that it can report them.
    static impairments impairments_for(const options& device_options,
                                       const std::vector<std::size_t>& channels)
    {
        impairment_config config = device_options.channel_config;
        config.overflow_every = 0;
        return { config, air_channels, static_cast<int>(channels.size()),
                 device_options.seed + channels[0] };
    }

    void restart(std::int64_t item)
    {
        d_read = d_delivered = d_last_restart = item;
        for (auto& channel : d_received)
            channel.clear();
    }

    uhd::rx_metadata_t::error_code_t next_packet(double timeout)
    {
        if (std::exchange(d_late, false))
            return uhd::rx_metadata_t::ERROR_CODE_LATE_COMMAND;
        const long double rate = d_board->rx_rate;
        const impairment_config& config = d_board->device_options.channel_config;
        const std::int64_t now = std::llround(air_time() * rate);
        const bool behind = now - d_read > air::span / 4;
        if (d_remaining > 0 &&
            (behind || (config.overflow_every > 0 &&
                        d_delivered - d_last_restart >= config.overflow_every))) {
            restart(behind ? now : d_read + config.overflow_samples);
            return uhd::rx_metadata_t::ERROR_CODE_OVERFLOW;
        }
        while (d_received[0].empty()) {
            if (!wait_until(d_remaining == 0 ? INFINITY : (d_read + packet) / rate,
                            timeout))
                return uhd::rx_metadata_t::ERROR_CODE_TIMEOUT;
            impairments::streams sent(air_channels, std::vector<sample>(packet));
            for (std::size_t channel = 0; channel < air_channels; ++channel)
                d_board->medium.read(channel, d_read, sent[channel]);
            d_read += packet;
            d_received = d_channel.apply(spans_of<const sample>(sent));
        }
        return uhd::rx_metadata_t::ERROR_CODE_NONE;
    }

    std::shared_ptr<board> d_board;
    impairments d_channel;
    impairments::streams d_received;
    std::mutex d_mutex;
    std::int64_t d_read = 0; //!< the index of the next sample to read from the medium
    std::int64_t d_delivered = 0; //!< the time of the next sample for recv(), in samples
    std::int64_t d_last_restart = 0;
    std::size_t d_remaining = 0;
    bool d_late = false;
};

} // namespace

uhd::rx_streamer::sptr make_rx_streamer(std::shared_ptr<board> device,
                                        const std::vector<std::size_t>& channels)
{
    return std::make_shared<rx_streamer>(std::move(device), channels);
}

} // namespace gr::iterlink::virtual_usrp
