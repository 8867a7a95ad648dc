// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"
#include "radio/taps/burst_reading.h"

namespace gr::iterlink {

//! Gives a receiver the port `bursts`, which tells of each burst as soon as it is found.
class burst_port
{
public:
    explicit burst_port(gr::block& owner);

    void announce(const received_burst& burst) const;

private:
    gr::block& d_owner;
};

//! How many of a receiver's packets, bursts or frames it has checked so far.
struct check_totals {
    const char* unit;
    std::int64_t checked;
    std::int64_t failed;
    //! Both are 0 unless the data is known.
    std::int64_t bits = 0;
    std::int64_t bit_errors = 0;
    bool file_is_whole = false;
};

/*!
 * Gives a receiver the ports `symbols`, `channel`, `responses`, `llrs`, `packets` and
 * `display`, which docs/measuring.md describes. A tap without a listener is not computed.
 *
 * Sending a message never waits, so a slow listener would only fill the memory. The port
 * `display` therefore leaves bursts out while its listener is behind, and so do the
 * others if the receiver is `live`.
 */
class tap_ports
{
public:
    tap_ports(gr::block& owner, bool live);

    //! For the burst that is decoded next.
    tap_choice wanted();
    void publish(const burst_reading& reading, const check_totals& totals) const;

private:
    bool has_room(const char* port, std::size_t most_waiting);
    void show(const burst_reading& reading,
              const check_totals& totals,
              const pmt::pmt_t& metadata) const;

    gr::block& d_owner;
    gr::logger d_log;
    bool d_live;
    bool d_has_warned = false;
    double d_next_snapshot = 0;
};

} // namespace gr::iterlink
