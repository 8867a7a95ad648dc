// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>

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

/*!
 * Runs jobs on a worker each, at the same time, and gives their results in order.
 *
 * A worker keeps its thread. With a new thread for each job, its buffers would wander
 * through all of malloc's arenas, and the process would grow for a long time.
 */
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
        const std::size_t turn = d_started++ % d_workers.size();
        while (d_threads.size() <= turn)
            d_threads.emplace_back(1);
        std::packaged_task<Result()> task(
            [job = std::move(job), &worker = d_workers[turn]]() mutable {
                return job(worker);
            });
        d_running.push_back(task.get_future());
        boost::asio::post(d_threads[turn],
                          [task = std::move(task)]() mutable { task(); });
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
    void wait()
    {
        for (const auto& job : d_running)
            job.wait();
        d_threads.clear();
    }

private:
    std::vector<Worker> d_workers;
    std::deque<std::future<Result>> d_running;
    std::deque<boost::asio::thread_pool> d_threads; //!< they end before their workers
    std::size_t d_started = 0;
};

} // namespace gr::iterlink
