// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/two_way_paths.h>
#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/links/link_choice.h>
#include <gnuradio/iterlink/transport/relay_format.h>
#include <gnuradio/iterlink/transport/sender_config.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! The relay's link set up to swap files: what two nodes and their relay share.
struct ITERLINK_API two_way_link {
    static const link_use use;
    //! The name under which the registry lists the link.
    static const std::string& name();
    //! The link's parameters, and those of the LT code.
    static std::vector<parameter> parameters();
    //! The values that suit real radios, where they differ from the defaults.
    static const parameter_values& radio_defaults();

    //! Takes those of its parameters() that differ from their defaults.
    explicit two_way_link(const parameter_values& given = {});
    //! From that link, of any use.
    explicit two_way_link(const link_choice& link);

    //! The frames in a burst on a radio.
    int burst_frames() const { return std::max(1, (1 << 16) / modem.slots()); }

    /*!
     * One frame's modem.slots() symbols.
     *
     * \param packet format.packet_bytes() bytes
     * \param inverted whether to invert the CRC, as the second node and the relay do
     */
    std::vector<sample> modulate(std::span<const std::uint8_t> packet,
                                 bool inverted) const;

    link_choice choice;
    settings chosen;
    relay_modem modem;
    two_way_paths paths;
    relay_format format; //!< a frame is one LT packet
    sender_config sender;
    fountain_method lt_method;
};

} // namespace gr::iterlink
