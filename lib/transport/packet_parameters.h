// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/transport/packet_format.h>
#include <gnuradio/iterlink/util/parameters.h>

//! The parameters of LT packets and their selection, which can lie over any link.
namespace gr::iterlink {

//! With the defaults that suit a file.
std::vector<parameter> packet_parameters();

/*!
 * A link's parameters for carrying a file: its own, without those that only a sweep has,
 * and then those of the packets and the acknowledgements.
 */
std::vector<parameter> with_file_transport(std::vector<parameter> own);

//! The same at a two-way relay, where each frame is one packet with a CRC of its own.
std::vector<parameter> with_relay_transport(std::vector<parameter> own);

//! For a link whose frames can have any length. Without it, packets straddle frames.
parameter frame_bits_parameter(int default_bits);

packet_format packets_of(const settings& chosen, int packet_bits, int packets);
fountain_method fountain_method_of(const settings& chosen);

} // namespace gr::iterlink
