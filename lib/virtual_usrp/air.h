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
 * The simulated medium: the samples that each transmit channel radiates, in a ring buffer
 * in a file that processes share. Sample n belongs to the air_time() n / rate, so both
 * ends must use the same sample rate.
 */
class air
{
public:
    //! The ring buffer's length in samples. A transmitter may fill half of it ahead of
    //! time.
    static constexpr std::int64_t span = 1 << 21;

    explicit air(const std::string& path);
    air(const air&) = delete;
    air& operator=(const air&) = delete;
    ~air();

    //! Clips I and Q at +/-1, as a digital-to-analogue converter does.
    void write(std::size_t channel, std::int64_t first, std::span<const sample> samples);
    //! Gives zeros where nothing was sent.
    void read(std::size_t channel, std::int64_t first, std::span<sample> samples) const;

private:
    struct page;

    page& page_of(std::size_t channel, std::int64_t item) const;

    page* d_pages;
};

} // namespace gr::iterlink::virtual_usrp
