// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <deque>
#include <future>
#include <optional>
#include <thread>
#include <vector>

namespace gr::iterlink {

//! One more than the cores, so that none waits while a block collects, and at most eight.
inline int usual_threads()
{
    return static_cast<int>(std::clamp(std::thread::hardware_concurrency() + 1, 3U, 8U));
}

//! Runs jobs on a worker each, at the same time, and gives their results in order.
template <class Worker, class Result>
class ordered_jobs
{
public:
    template <class Make>
    ordered_jobs(int workers, const Make& make)
    {
        while (std::ssize(d_workers) < workers)
            d_workers.push_back(make());
    }

    bool empty() const { return d_running.empty(); }
    bool full() const { return d_running.size() == d_workers.size(); }

    bool has_result() const
    {
        return !empty() && d_running.front().wait_for(std::chrono::seconds(0)) ==
                               std::future_status::ready;
    }

    //! Unless full(). Results leave in order, so the worker whose turn it is has
    //! finished.
    template <class Job>
    void start(Job job)
    {
        d_running.push_back(
            std::async(std::launch::async, std::move(job),
                       std::ref(d_workers[d_started++ % d_workers.size()])));
    }

    //! Runs a job in the caller's thread instead. No other job may be running.
    template <class Job>
    Result run_here(const Job& job)
    {
        return job(d_workers.front());
    }

    //! The result of the oldest job, if it ends in time.
    std::optional<Result> collect(std::chrono::milliseconds patience)
    {
        if (empty() || d_running.front().wait_for(patience) != std::future_status::ready)
            return std::nullopt;
        std::future<Result> oldest = std::move(d_running.front());
        d_running.pop_front();
        return oldest.get();
    }

    //! Keeps their results. A job that outlived its flowgraph could meet the program's
    //! exit, which destroys the tables that it reads.
    void wait() const
    {
        for (const auto& job : d_running)
            job.wait();
    }

private:
    std::vector<Worker> d_workers;
    std::deque<std::future<Result>> d_running; //!< ends before the workers that it uses
    std::size_t d_started = 0;
};

} // namespace gr::iterlink
