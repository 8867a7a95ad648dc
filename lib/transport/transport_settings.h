// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/util/parameters.h>
#include <gnuradio/iterlink/transport/sender_config.h>

//! The parameters that decide how a file is sent, whatever the link.
namespace gr::iterlink {

//! Gives the LT layer's parameters the defaults that suit files, and adds the sender's
//! own.
std::vector<parameter> with_file_parameters(std::vector<parameter> declared);

//! Without the parameters for them, it is acknowledged and has no erasures.
sender_config sender_of(const settings& chosen, int packet_bytes, double frame_packets);

} // namespace gr::iterlink
