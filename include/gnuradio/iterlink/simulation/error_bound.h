// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::iterlink {

//! Upper bounds of the bit error rate and the frame error rate.
struct error_bound {
    double ber = 0;
    double fer = 0;
};

} // namespace gr::iterlink
