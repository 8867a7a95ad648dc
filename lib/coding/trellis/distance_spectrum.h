// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/trellis/trellis.h>

namespace gr::iterlink {

//! The error events that start at one step, by the weight of their coded bits.
struct distance_spectrum {
    std::vector<double> events;
    std::vector<double> wrong_bits; //!< the data bits that they get wrong, together
};

//! For a linear code that is not catastrophic, averaged over the steps of its puncturing.
distance_spectrum find_distance_spectrum(const trellis& graph,
                                         const std::vector<int>& pattern,
                                         int largest_weight);

} // namespace gr::iterlink
