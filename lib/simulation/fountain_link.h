// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

/*!
 * A link in which one frame is a whole file: an LT code, an erasure channel, a modem and
 * packet selection. The receiver is given the identities of the packets.
 *
 * `chosen` has the parameters of transport/packet_parameters.h. `make_modem` takes the
 * data bits that a frame must hold. The LT code corrects bits and feeds them back to the
 * modem's decoder up to `lt_rounds` times.
 */
link::sptr make_fountain_link(const settings& chosen,
                              const std::function<modem(int frame_bits)>& make_modem,
                              int lt_rounds);

} // namespace gr::iterlink
