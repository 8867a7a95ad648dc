// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/transport/sender_config.h>

namespace gr::iterlink {

//! A link set up for real files: the objects that its transmitter and receiver share.
struct ITERLINK_API transfer_link {
    static const link_use use;
    //! The link's parameters, with the defaults that suit a file, and the transport's.
    static std::vector<parameter> parameters(const std::string& name);

    /*!
     * \param name that of one of link_types()
     * \param given those of its parameters() that differ from their defaults
     */
    explicit transfer_link(const std::string& name = default_link_name(),
                           const parameter_values& given = {});
    //! From a link of any use.
    explicit transfer_link(const link_choice& link);

    //! Payload bits a time slot. Headers, checks and tails are overhead, but spare LT
    //! packets are not.
    double bits_per_slot() const;

    link_choice choice;
    std::string name;
    settings chosen;
    double default_ebn0_db; //!< at which the default settings work with ease
    packet_format packets;  //!< each is a header and a payload
    modem inner;            //!< its frames need not hold whole packets
    sender_config sender;
    fountain_method lt_method;
};

} // namespace gr::iterlink
