// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/board.h"

#include <uhd/rfnoc/actions.hpp>
#include <uhd/stream.hpp>

#include <map>

namespace gr::iterlink::virtual_usrp {

using rfnoc_action = std::shared_ptr<uhd::rfnoc::action_info>;

//! The channels of one streamer. The boards count them as streaming while it lives.
class stream_channels
{
public:
    struct channel {
        std::shared_ptr<board> owner;
        std::size_t index; //!< on that board
    };

    //! `numbers` count through the boards' channels.
    stream_channels(const std::vector<std::shared_ptr<board>>& boards,
                    direction way,
                    const std::vector<std::size_t>& numbers);
    stream_channels(const stream_channels&) = delete;
    stream_channels& operator=(const stream_channels&) = delete;
    ~stream_channels();

    std::size_t size() const { return d_channels.size(); }
    board& board_of(std::size_t port) const { return *d_channels[port].owner; }
    std::vector<virtual_air::tuning> tunings() const;
    bool is_unplugged() const;

private:
    direction d_way;
    std::vector<channel> d_channels;
};

//! A transmitter's messages to the host. Each arrives when it happens on the air.
class event_queue
{
public:
    void push(air_seconds due, const uhd::async_metadata_t& event);
    bool pop(uhd::async_metadata_t& event, double timeout);

private:
    std::mutex d_mutex;
    std::multimap<air_seconds, uhd::async_metadata_t> d_events;
};

uhd::rx_streamer::sptr make_rx_streamer(const virtual_air::room& around,
                                        std::unique_ptr<stream_channels> channels);
uhd::tx_streamer::sptr make_tx_streamer(const virtual_air::room& around,
                                        std::unique_ptr<stream_channels> channels,
                                        std::shared_ptr<event_queue> events);

} // namespace gr::iterlink::virtual_usrp
