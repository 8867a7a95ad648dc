// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/burst_search.h"

#include "radio/waveforms.h"

#include <boost/asio/post.hpp>

namespace gr::iterlink {

burst_search::burst_search(int rx_antennas)
    : d_cleaner(rx_antennas),
      d_search(rx_antennas, all_waveforms())
{
}

void burst_search::add(antenna_inputs samples)
{
    antenna_symbols cleaned = spare_samples();
    d_cleaner.add(samples, cleaned);
    start(std::move(cleaned), false);
}

void burst_search::finish()
{
    antenna_symbols cleaned = spare_samples();
    d_cleaner.finish(cleaned);
    start(std::move(cleaned), true);
}

antenna_symbols burst_search::spare_samples()
{
    if (d_spares.empty())
        return {};
    antenna_symbols samples = std::move(d_spares.back());
    d_spares.pop_back();
    return samples;
}

void burst_search::start(antenna_symbols samples, bool ends)
{
    if (!d_thread)
        d_thread.emplace(1);
    run& added = d_runs.emplace_back(run{ std::move(samples), {} });
    std::packaged_task<result()> task([this, &cleaned = added.samples, ends] {
        return result{ search_in(d_search, cleaned, ends), d_search.skipped() };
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
