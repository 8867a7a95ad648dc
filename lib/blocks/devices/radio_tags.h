// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"
#include "radio/station/sample_clock.h"

#include <chrono>
#include <cmath>

//! The tags that gr-uhd's blocks give and take.
namespace gr::iterlink {

inline device_seconds computer_time()
{
    return std::chrono::duration<device_seconds>(
               std::chrono::system_clock::now().time_since_epoch())
        .count();
}

inline pmt::pmt_t time_tuple(device_seconds time)
{
    return pmt::make_tuple(
        pmt::from_uint64(static_cast<std::uint64_t>(time)),
        pmt::from_double(static_cast<double>(time - std::floor(time))));
}

//! From whole and fractional seconds, as a tuple or a pair.
inline device_seconds seconds_of(const pmt::pmt_t& time)
{
    const bool paired = pmt::is_pair(time);
    const pmt::pmt_t whole = paired ? pmt::car(time) : pmt::tuple_ref(time, 0);
    return static_cast<device_seconds>(
               pmt::is_uint64(whole) ? static_cast<std::int64_t>(pmt::to_uint64(whole))
                                     : pmt::to_long(whole)) +
           pmt::to_double(paired ? pmt::cdr(time) : pmt::tuple_ref(time, 1));
}

//! A USRP sink reads its tags on port 0 alone. A negative time is none.
inline std::vector<tag_t>
transmit_tags(std::uint64_t offset, std::size_t samples, device_seconds time)
{
    std::vector<tag_t> tags(time < 0 ? 1 : 2);
    tags[0].key = pmt::intern("burst_len");
    tags[0].value = pmt::from_long(static_cast<long>(samples));
    if (time >= 0) {
        tags[1].key = pmt::intern("tx_time");
        tags[1].value = time_tuple(time);
    }
    for (tag_t& tag : tags)
        tag.offset = offset;
    return tags;
}

inline const pmt::pmt_t& rx_time_key()
{
    static const pmt::pmt_t key = pmt::intern("rx_time");
    return key;
}

inline const pmt::pmt_t& rx_rate_key()
{
    static const pmt::pmt_t key = pmt::intern("rx_rate");
    return key;
}

/*!
 * Tells the clock the tags of a block's unconsumed items from `first` up to `end`, on its
 * port 0. `position` is that of the first of them.
 */
inline void read_time_tags(
    gr::block& owner, int first, int end, std::int64_t position, sample_clock& clock)
{
    const std::uint64_t start = owner.nitems_read(0) + first;
    std::vector<tag_t> tags;
    owner.detail()->get_tags_in_range(tags, 0, start, start + end - first,
                                      owner.unique_id());
    for (const tag_t& tag : tags) {
        const std::int64_t at = position + static_cast<std::int64_t>(tag.offset - start);
        try {
            if (pmt::eq(tag.key, rx_time_key()))
                clock.note_time(at, seconds_of(tag.value));
            else if (pmt::eq(tag.key, rx_rate_key()))
                clock.note_rate(at, pmt::to_double(tag.value));
        } catch (const std::logic_error&) {
            continue; // its value has another type, so no radio gave it
        }
    }
}

} // namespace gr::iterlink
