// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/station.h"

#include <boost/asio/thread_pool.hpp>

#include <deque>
#include <future>
#include <optional>

namespace gr::iterlink {

/*!
 * A station's hearing, as a pipeline. The caller's thread cleans the next run of
 * samples while a second thread searches earlier ones.
 */
class burst_search
{
public:
    struct result {
        std::vector<received_burst> bursts;
        air_report report;
    };

    explicit burst_search(station& listener) : d_station(listener) {}

    bool empty() const { return d_runs.empty(); }
    bool full() const { return d_runs.size() >= most_runs; }

    void add(antenna_inputs samples, bool ends);

    //! What was found in the oldest run, if its search ends in time.
    std::optional<result> collect(std::chrono::milliseconds patience);

    //! Ends the thread, and keeps its results.
    void wait();

private:
    //! Enough to go on cleaning while the search extracts a burst.
    static constexpr std::size_t most_runs = 24;

    struct run {
        antenna_symbols samples;
        std::future<result> found;
    };

    station& d_station;
    std::deque<run> d_runs;
    std::vector<antenna_symbols> d_spares;
    std::optional<boost::asio::thread_pool> d_thread; //!< it ends before what it uses
};

} // namespace gr::iterlink
