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
        d_gaps += position > d_last_tag ? 1 : 0;
        d_last_tag = position;
    } catch (const std::logic_error&) {
        return;
    }

    //! The tags of a block's unconsumed items from `first` up to `end`, on its port 0.
    //! `position` is that of the first of them.
    void note_tags(gr::block& owner, int first, int end, std::int64_t position)
    {
        const std::uint64_t start = owner.nitems_read(0) + first;
        std::vector<tag_t> tags;
        owner.detail()->get_tags_in_range(tags, 0, start, start + end - first,
                                          owner.unique_id());
        for (const tag_t& tag : tags)
            note(tag, position + static_cast<std::int64_t>(tag.offset - start));
    }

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
    std::int64_t d_last_tag = 0;
    std::int64_t d_gaps = 0;
};

} // namespace gr::iterlink
