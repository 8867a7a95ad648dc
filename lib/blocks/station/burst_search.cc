// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/station/burst_search.h"

#include <boost/asio/post.hpp>

namespace gr::iterlink {

void burst_search::add(antenna_inputs samples, bool ends)
{
    antenna_symbols buffers;
    if (!d_spares.empty()) {
        buffers = std::move(d_spares.back());
        d_spares.pop_back();
    }
    d_station.clean(samples, buffers, ends);
    if (!d_thread)
        d_thread.emplace(1);
    run& added = d_runs.emplace_back(run{ std::move(buffers), {} });
    std::packaged_task<result()> task([this, &cleaned = added.samples, ends] {
        return result{ d_station.search(cleaned, ends), d_station.report() };
    });
    added.found = task.get_future();
    boost::asio::post(*d_thread, [task = std::move(task)]() mutable { task(); });
}

std::optional<burst_search::result>
burst_search::collect(std::chrono::milliseconds patience)
{
    if (empty() || d_runs.front().found.wait_for(patience) != std::future_status::ready)
        return std::nullopt;
    run oldest = std::move(d_runs.front());
    d_runs.pop_front();
    d_spares.push_back(std::move(oldest.samples));
    return oldest.found.get();
}

void burst_search::wait()
{
    if (d_thread)
        d_thread->join();
    d_thread.reset();
}

} // namespace gr::iterlink
