// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/space_time_code.h>

/*!
 * The tracking receiver of differential Alamouti. Its observations are each antenna's
 * samples at a mean power of 1, and then one item with the noise and the drift.
 */
namespace gr::iterlink::tracking {

//! Returns the SNR that it finds.
double observe(antenna_inputs received, std::span<sample> observations);

std::unique_ptr<siso> make_demapper(const space_time_code& signal, int bits);

} // namespace gr::iterlink::tracking
