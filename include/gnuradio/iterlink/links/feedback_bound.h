// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

struct error_bound {
    double ber = 0;
    double fer = 0;
};

/*!
 * The union bound of the qostbc link in block fading with error-free feedback, where the
 * demapper knows every bit but the one in question. Iterating can approach it.
 */
ITERLINK_API error_bound qostbc_feedback_bound(double snr_db,
                                               const parameter_values& given = {});

} // namespace gr::iterlink
