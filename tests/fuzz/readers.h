// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "harness.h"

#include "radio/file_reception.h"
#include "radio/measurement/test_census.h"
#include "radio/measurement/test_reader.h"
#include "radio/packets/pdu_reader.h"

//! Gives a burst to the readers of files, of PDUs and of test data, with every tap on.
inline void try_readers(const gr::iterlink::received_burst& burst)
{
    using namespace gr::iterlink;
    // The iterations are the receiver's to choose, and would only slow the search.
    static const receiver_setup quick(parameter_values{ { "passes", "1" },
                                                        { "inner_passes", "1" },
                                                        { "code_iterations", "1" },
                                                        { "refinements", "1" } });
    tap_choice taps = tap_choice::all_but_the_snapshot();
    taps.snapshot = true;
    const auto check = [](const burst_reading& reading) {
        require(reading.refusal.empty() == (reading.frames > 0));
    };
    burst_reader reader(quick);
    check(read_packets(reader, burst, taps));
    check(read_pdus(reader, burst, taps));
    const test_reading test = read_test(reader, burst, taps);
    check(test);
    test.counts.figures();
    test_census census;
    census.add(test_header::read(burst.label), 1e6, 1000);
    require(census.lost() >= 0 && census.unheard() >= 0);
}
