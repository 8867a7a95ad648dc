// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/measurement/error_counts.h"
#include "radio/measurement/test_header.h"
#include "radio/station/burst_reader.h"

namespace gr::iterlink {

struct test_reading : burst_reading {
    parameter_values link_parameters{}; //!< those that the header carries
    bool is_uplink = false;
    std::vector<float> posteriors{}; //!< of its data, frame after frame
    error_counts counts{};
};

/*!
 * Decodes a test burst, and then counts its errors. The decoder is the one that a file's
 * bursts go through, and it has finished before the known data is made.
 */
test_reading
read_test(burst_reader& reader, received_burst burst, const tap_choice& taps = {});
//! The same without the counts, so that the known data is never made.
test_reading
decode_test(burst_reader& reader, received_burst burst, const tap_choice& taps);

} // namespace gr::iterlink
