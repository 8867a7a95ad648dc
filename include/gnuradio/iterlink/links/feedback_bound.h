// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/error_bound.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

/*!
 * The union bound of the qostbc link in block fading with error-free feedback, where the
 * demapper knows every bit but the one in question. Iterating can approach it.
 *
 * \param snr_db the energy of a time slot over N0, in dB
 * \param given the link's parameters that differ from their defaults
 */
ITERLINK_API error_bound qostbc_feedback_bound(double snr_db,
                                               const parameter_values& given = {});

} // namespace gr::iterlink
