// SPDX-License-Identifier: GPL-3.0-or-later
// The input is the name of a SigMF data type, a line feed, and a recording's bytes.
#include "harness.h"

#include <gnuradio/iterlink/radio/recording_probe.h>

#include <algorithm>

void try_input(std::span<const std::uint8_t> input)
{
    const auto line_end = std::find(input.begin(), input.end(), '\n');
    const gr::iterlink::sample_format format({ input.begin(), line_end },
                                             1 + static_cast<int>(input.size() % 4));
    require(valid_packets({ line_end, input.end() }, format) <= std::ssize(input));
}
