// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/radio_tags.h"

#include <deque>
#include <optional>

namespace gr::iterlink {

//! A radio's time at any sample of its stream, from the tags that it gives at the start
//! and behind each gap.
class sample_clock
{
public:
    //! With a rate of 0, it waits for the tag `rx_rate`.
    explicit sample_clock(double sample_rate)
        : d_rate(sample_rate),
          d_rate_is_given(sample_rate > 0)
    {
    }

    //! Ignores any other tag, and one with a value of another type.
    void note(const tag_t& tag, std::int64_t position)
    try {
        const bool is_time = pmt::eq(tag.key, rx_time_key());
        if (!is_time && !pmt::eq(tag.key, rx_rate_key()))
            return;
        if (is_time)
            d_marks.emplace_back(position, seconds_of(tag.value));
        else if (!d_rate_is_given)
            d_rate = std::max(0.0, pmt::to_double(tag.value));
        if (d_marks.size() > most_marks)
            d_marks.pop_front();
        d_gaps += position > d_last_tag.value_or(0) ? 1 : 0;
        d_last_tag = position;
    } catch (const std::logic_error&) {
        return;
    }

    bool has_tags() const { return d_last_tag.has_value(); }
    std::int64_t gaps() const { return d_gaps; }
    double rate() const { return d_rate; }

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

    double d_rate;
    bool d_rate_is_given;
    std::deque<std::pair<std::int64_t, device_seconds>> d_marks;
    std::optional<std::int64_t> d_last_tag;
    std::int64_t d_gaps = 0;
};

} // namespace gr::iterlink
