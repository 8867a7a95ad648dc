// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/detector_bank.h"

#include <boost/asio/thread_pool.hpp>

#include <deque>
#include <future>
#include <optional>

namespace gr::iterlink {

/*!
 * What a detector_bank does, as a pipeline. The caller's thread cleans the next run of
 * samples while a second thread searches earlier ones.
 */
class burst_search
{
public:
    struct result {
        std::vector<received_burst> bursts;
        skipped_headers skipped; //!< since the start
    };

    explicit burst_search(int rx_antennas);

    bool empty() const { return d_runs.empty(); }
    bool full() const { return d_runs.size() >= most_runs; }

    void add(antenna_inputs samples);
    void finish();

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

    antenna_symbols spare_samples();
    void start(antenna_symbols samples, bool ends);

    sample_cleaner d_cleaner;
    joint_search d_search;
    std::deque<run> d_runs;
    std::vector<antenna_symbols> d_spares;
    std::optional<boost::asio::thread_pool> d_thread; //!< it ends before what it uses
};

} // namespace gr::iterlink
