// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/simulation/link.h>

/*!
 * Wu, Nguyen, Wei, Yang and Hanzo, "Integrated LT Coding, Bit Interleaved Differential
 * Space Time Coding and Sphere Packing Modulation for the Wireless Internet".
 */
namespace gr::iterlink::lt_dstbc {

//! The paper's experiment, in which one frame is one file.
link_type type();
modem modem_of(const settings& chosen, int frame_bits);
link::sptr make_file_link(const settings& chosen);

// The LT layer, which a transfer puts over any link.
std::vector<parameter> packet_parameters();
packet_format packets_of(const settings& chosen, int packet_bits, int packets);
fountain_method fountain_method_of(const settings& chosen);

} // namespace gr::iterlink::lt_dstbc
