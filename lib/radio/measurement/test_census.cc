// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/test_census.h"

#include <cmath>

namespace gr::iterlink {

double test_census::run::period() const
{
    // A spacing far above the length is a pause, and no period.
    constexpr double longest_silence = 1 << 18;
    return least_spacing < length + longest_silence ? std::max(least_spacing, length)
                                                    : length;
}

std::int64_t test_census::run::lost() const
{
    constexpr double tolerance = 0.01;
    const double before =
        std::clamp((first_start - listening_since) / period() + tolerance, 0.0,
                   static_cast<double>(lowest));
    return static_cast<std::int64_t>(before) + (highest - lowest + 1 - found);
}

test_census::run& test_census::run_of(const test_header& header, double start)
{
    constexpr std::size_t most_runs = 8;
    const auto known = std::find_if(d_runs.begin(), d_runs.end(), [&](const run& each) {
        return each.sender == header.sender && each.total == header.total;
    });
    if (known != d_runs.end()) {
        d_runs.splice(d_runs.begin(), d_runs, known);
        return *known;
    }
    const double since =
        d_runs.empty() ? d_since : d_runs.front().last_start + d_runs.front().length;
    if (d_runs.size() == most_runs) {
        d_lost += d_runs.back().lost();
        d_sent += d_runs.back().sent();
        d_runs.pop_back();
    }
    return d_runs.emplace_front(run{ .sender = header.sender,
                                     .total = header.total,
                                     .listening_since = since,
                                     .lowest = header.serial,
                                     .first_start = start });
}

bool test_census::add(const test_header& header, double start, double length)
{
    // Past so many gaps it closes the oldest, so that an endless test needs no more
    // memory.
    constexpr std::size_t most_gaps = 1 << 16;
    run& own = run_of(header, start);
    const std::int64_t serial = header.serial;
    if (boost::icl::contains(own.serials, serial)) {
        ++d_repeats;
        return false;
    }
    own.serials.add(serial);
    if (own.serials.iterative_size() > most_gaps)
        own.serials.add(
            boost::icl::hull(*own.serials.begin(), *std::next(own.serials.begin())));
    if (serial == own.last_serial + 1)
        own.least_spacing = std::min(own.least_spacing, start - own.last_start);
    own.lowest = std::min(own.lowest, serial);
    own.highest = std::max(own.highest, serial);
    own.last_serial = serial;
    own.last_start = start;
    own.length = std::max(length, 1.0);
    ++own.found;
    ++d_found;
    return true;
}

std::int64_t test_census::lost() const
{
    std::int64_t count = d_lost;
    for (const run& each : d_runs)
        count += each.lost();
    return count;
}

std::int64_t test_census::unheard() const
{
    std::int64_t sent = d_sent;
    for (const run& each : d_runs)
        sent += each.sent();
    return sent - d_found - lost();
}

bool test_census::is_over(double now) const
{
    // A sender that its computer holds up takes longer than its bursts last.
    constexpr double patience = 1 << 21;
    if (d_runs.empty() || d_runs.front().total == 0)
        return false;
    const run& latest = d_runs.front();
    const auto to_come = static_cast<double>(latest.sent() - 1 - latest.highest);
    return to_come == 0 ||
           now > latest.last_start + 1.5 * (to_come + 1) * latest.period() + patience;
}

} // namespace gr::iterlink
