// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/ports.h"

#include <chrono>
#include <cmath>

//! The tags that gr-uhd's blocks give and take.
namespace gr::iterlink {

//! A double would round today's seconds to a quarter of a microsecond.
using device_seconds = long double;

//! A device needs so many samples between the end of one timed burst and the next.
inline constexpr int timed_burst_gap = 64;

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

} // namespace gr::iterlink
