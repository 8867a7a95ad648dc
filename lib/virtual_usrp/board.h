// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air.h"

#include <gnuradio/iterlink/channel/impairments.h>

#include <uhd/rfnoc/actions.hpp>
#include <uhd/stream.hpp>
#include <uhd/transport/bounded_buffer.hpp>

#include <atomic>

namespace gr::iterlink::virtual_usrp {

//! From the environment's ITERLINK_VIRTUAL_USRP, a list of NAME=VALUE with commas
//! between.
struct options {
    options();

    std::string air_path;
    std::size_t channels = air_channels;
    int late_every = 0; //!< every so many timed bursts count as late
    std::uint64_t seed = 0;
    impairment_config impaired;
};

using rfnoc_action = std::shared_ptr<uhd::rfnoc::action_info>;

//! What a device and its streamers share.
struct board {
    options chosen;
    air medium{ chosen.air_path };
    std::atomic<double> rx_rate = 1e6;
    std::atomic<double> tx_rate = 1e6;
    //! The device's time less air_time(), in nanoseconds.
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

//! Returns false if that time is further off than the timeout, which it then waits out.
bool wait_until(long double on_air, double timeout);

} // namespace gr::iterlink::virtual_usrp
