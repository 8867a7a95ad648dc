// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a burst's header and description as they are once their CRCs have held.
#include "harness.h"

#include "radio/burst_reader.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

using namespace gr::iterlink;

void try_input(std::span<const std::uint8_t> input)
{
    if (input.size() < burst_header::bytes)
        return;
    found_burst burst{ .header = burst_header::read(input) };
    if (!burst.header.plausible())
        return;
    require(std::equal(input.begin(), input.begin() + burst_header::bytes,
                       burst.header.write().begin()));
    input = input.subspan(burst_header::bytes);
    burst.description.assign(input.begin(), input.end());
    burst.payload.assign(1, std::vector<sample>(burst.header.payload_symbols));
    gaussian_noise(1).add(burst.payload[0], 1);
    // The passes are the receiver's to choose, and would only slow the search.
    const burst_contents contents = burst_reader({ { "passes", "1" },
                                                   { "inner_passes", "1" },
                                                   { "code_iterations", "1" },
                                                   { "refinements", "1" } })
                                        .read(burst);
    require(contents.refusal.empty() == (contents.frames > 0));
}
