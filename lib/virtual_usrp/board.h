// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air.h"

#include <gnuradio/iterlink/channel/impairments.h>

#include <uhd/rfnoc/actions.hpp>
#include <uhd/stream.hpp>
#include <uhd/transport/bounded_buffer.hpp>

#include <atomic>

namespace gr::iterlink::virtual_usrp {

//! The settings in the environment variable ITERLINK_VIRTUAL_USRP, a comma-separated list
//! of NAME=VALUE.
struct options {
    options();

    std::string air_path;
    std::size_t channels = air_channels;
    int late_every = 0; //!< every n-th timed burst is treated as late; 0 for none
    std::uint64_t seed = 0;
    impairment_config channel_config;
};

using rfnoc_action = std::shared_ptr<uhd::rfnoc::action_info>;

//! What a device and its streamers share.
struct board {
    options device_options;
    air medium{ device_options.air_path };
    std::atomic<double> rx_rate = 1e6;
    std::atomic<double> tx_rate = 1e6;
    //! The device's time minus air_time(), in nanoseconds.
    std::atomic<std::int64_t> clock_offset = 0;
    uhd::transport::bounded_buffer<uhd::async_metadata_t> events{ 1000 };

    uhd::time_spec_t device_time(long double on_air) const;
    long double air_time_of(const uhd::time_spec_t& time) const;
    void set_time(const uhd::time_spec_t& time, long double on_air);
};

uhd::rx_streamer::sptr make_rx_streamer(std::shared_ptr<board> device,
                                        const std::vector<std::size_t>& channels);
uhd::tx_streamer::sptr make_tx_streamer(std::shared_ptr<board> device,
                                        std::vector<std::size_t> channels);

//! Sleeps until this air_time(), or for at most `timeout` seconds. Returns false if the
//! timeout came first.
bool wait_until(long double on_air, double timeout);

} // namespace gr::iterlink::virtual_usrp
