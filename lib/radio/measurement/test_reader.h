// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/burst_reader.h"
#include "radio/measurement/error_counts.h"
#include "radio/measurement/test_header.h"

namespace gr::iterlink {

struct test_reading : burst_reading {
    parameter_values link_parameters{}; //!< those that the header carries
    bool is_uplink = false;
    std::vector<float> posteriors{}; //!< of its data, frame after frame
    error_counts counts{};
};

/*!
 * Decodes test bursts of any link, and then counts their errors. The decoder is the one
 * that a file's bursts go through, and it has finished before the known data is made. One
 * object serves one thread.
 */
class test_reader
{
public:
    explicit test_reader(const receiver_setup& setup = receiver_setup())
        : d_setup(setup),
          d_links(setup)
    {
    }

    //! Without `counts` it only decodes, and never makes the known data.
    test_reading
    read(received_burst burst, const tap_choice& taps = {}, bool counts = true);

private:
    struct prepared_uplink {
        burst_label label;
        parameter_values values;
        modem parts;
        burst_demodulator demodulator;
    };

    prepared_uplink& prepare_uplink(burst_label label, const antenna_symbols& payload);

    receiver_setup d_setup;
    burst_reader d_links;
    std::optional<prepared_uplink> d_uplink;
};

} // namespace gr::iterlink
