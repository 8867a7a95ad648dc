// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <string>

namespace gr::iterlink::virtual_usrp {

inline constexpr std::size_t air_channels = 4;

//! Seconds on the machine's monotonic clock, which all processes share.
long double air_time();

/*!
 * What each transmit channel radiates, in a file that processes share. Sample n is that
 * of air_time() n / rate, so both ends need one rate.
 */
class air
{
public:
    //! The samples that it remembers, of which a transmitter may fill half ahead of time.
    static constexpr std::int64_t span = 1 << 21;

    explicit air(const std::string& path);
    air(const air&) = delete;
    air& operator=(const air&) = delete;
    ~air();

    //! Clips I and Q at 1, as a converter does.
    void write(std::size_t channel, std::int64_t first, std::span<const sample> samples);
    //! Zeros where nothing was sent.
    void read(std::size_t channel, std::int64_t first, std::span<sample> samples) const;

private:
    struct page;

    page& page_of(std::size_t channel, std::int64_t item) const;

    page* d_pages;
};

} // namespace gr::iterlink::virtual_usrp
