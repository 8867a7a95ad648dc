// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/transport/sender_config.h>
#include <gnuradio/iterlink/util/parameters.h>

//! How a file is sent, from the parameters of packet_parameters.h.
namespace gr::iterlink {

/*!
 * `frame_packets` is the packets in one frame of the link, which `patience` counts in.
 * Without the parameters for them, the sender is acknowledged and has no erasures.
 */
sender_config sender_of(const settings& chosen, int packet_bytes, double frame_packets);

//! A frame of a file's packets, each with its header.
packet_format file_packets_of(const settings& chosen);

} // namespace gr::iterlink
