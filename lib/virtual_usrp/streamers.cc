// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/streamers.h"

#include <uhd/exception.hpp>

#include <algorithm>

namespace gr::iterlink::virtual_usrp {

stream_channels::stream_channels(const std::vector<std::shared_ptr<board>>& boards,
                                 direction way,
                                 const std::vector<std::size_t>& numbers)
    : d_way(way)
{
    std::vector<channel> all;
    for (const auto& each : boards)
        for (std::size_t index = 0; index < each->channels(way); ++index)
            all.push_back({ each, index });
    for (const std::size_t number : numbers) {
        if (number >= all.size())
            throw uhd::index_error("the virtual USRP has no channel " +
                                   std::to_string(number));
        d_channels.push_back(all[number]);
    }
    for (const auto& each : boards)
        if (const auto count =
                std::count_if(d_channels.begin(), d_channels.end(),
                              [&](const channel& own) { return own.owner == each; }))
            each->open_stream(way, count);
}

stream_channels::~stream_channels()
{
    for (const channel& each : d_channels)
        each.owner->close_stream(d_way);
}

std::vector<virtual_air::tuning> stream_channels::tunings() const
{
    std::vector<virtual_air::tuning> result;
    result.reserve(size());
    for (const auto& [owner, index] : d_channels)
        result.push_back(owner->tuning_of(d_way, index));
    return result;
}

bool stream_channels::is_unplugged() const
{
    return std::any_of(d_channels.begin(), d_channels.end(),
                       [](const channel& each) { return each.owner->is_unplugged(); });
}

void event_queue::push(air_seconds due, const uhd::async_metadata_t& event)
{
    // UHD keeps so many, and then drops the oldest.
    constexpr std::size_t most_events = 1000;
    const std::lock_guard guard(d_mutex);
    d_events.emplace(due, event);
    if (d_events.size() > most_events &&
        d_events.begin()->first <= virtual_air::air_time())
        d_events.erase(d_events.begin());
}

bool event_queue::pop(uhd::async_metadata_t& event, double timeout)
{
    constexpr air_seconds poll = 0.005;
    const air_seconds deadline = virtual_air::air_time() + timeout;
    do {
        const std::lock_guard guard(d_mutex);
        if (!d_events.empty() && d_events.begin()->first <= virtual_air::air_time()) {
            event = d_events.extract(d_events.begin()).mapped();
            return true;
        }
    } while (virtual_air::wait_until(virtual_air::air_time() + poll, deadline));
    return false;
}

} // namespace gr::iterlink::virtual_usrp
