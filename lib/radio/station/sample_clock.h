// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>

namespace gr::iterlink {

//! A double would round today's seconds to a quarter of a microsecond.
using device_seconds = long double;

//! A radio's time at any sample of its stream, from what it says at the start and behind
//! each gap.
class sample_clock
{
public:
    //! With a rate of 0, it waits for note_rate().
    explicit sample_clock(double sample_rate)
        : d_rate(sample_rate),
          d_rate_is_given(sample_rate > 0)
    {
    }

    void note_time(std::int64_t position, device_seconds time)
    {
        d_marks.emplace_back(position, time);
        if (d_marks.size() > most_marks)
            d_marks.pop_front();
        note_gap(position);
    }

    void note_rate(std::int64_t position, double rate)
    {
        d_rate = d_rate_is_given ? d_rate : std::max(0.0, rate);
        note_gap(position);
    }

    std::int64_t gaps() const { return d_gaps; }
    double rate() const { return d_rate; }

    //! The earliest that it remembers.
    std::optional<device_seconds> first_time() const
    {
        return d_marks.empty() ? std::nullopt : std::optional(d_marks[0].second);
    }

    std::optional<device_seconds> time_at(double position) const
    {
        for (auto mark = d_marks.rbegin(); mark != d_marks.rend() && d_rate > 0; ++mark)
            if (static_cast<double>(mark->first) <= position)
                return mark->second +
                       (position - static_cast<double>(mark->first)) / d_rate;
        return std::nullopt;
    }

private:
    static constexpr std::size_t most_marks = 256;

    void note_gap(std::int64_t position)
    {
        d_gaps += position > d_last_note ? 1 : 0;
        d_last_note = position;
    }

    double d_rate;
    bool d_rate_is_given;
    std::deque<std::pair<std::int64_t, device_seconds>> d_marks;
    std::int64_t d_last_note = 0;
    std::int64_t d_gaps = 0;
};

} // namespace gr::iterlink
