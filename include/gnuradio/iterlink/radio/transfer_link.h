// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/util/parameters.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

//! A link set up for real files: the objects that its transmitter and receiver share.
struct ITERLINK_API transfer_link {
    //! The link's own parameters with defaults that suit files, and those of the
    //! transfer.
    static std::vector<parameter> parameters(const std::string& name);

    explicit transfer_link(const std::string& name = "lt-dstbc",
                           const parameter_values& given = {});

    //! Payload bits a time slot. Headers, checks and the tail are overhead; LT packets
    //! are not.
    double bits_per_slot() const;

    std::string name;
    settings chosen;
    double default_ebn0_db;
    packet_format packets; //!< of header and payload
    modem inner;           //!< its frames need not hold whole packets
    sender_config sender;
    fountain_method lt_method;
};

} // namespace gr::iterlink
