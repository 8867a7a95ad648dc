// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

/*!
 * Tee, Alamri and Hanzo, "Joint Design of Twin-Antenna Assisted Space-Time Multilevel
 * Sphere Packing Aided Coded Modulation".
 */
namespace gr::iterlink::sp_mlc {

link_type type();

} // namespace gr::iterlink::sp_mlc
