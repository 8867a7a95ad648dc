// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a burst's header and description as they are once their CRCs have held.
#include "readers.h"

#include "waveform/single_carrier/burst_header.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

using namespace gr::iterlink;
using single_carrier::burst_header;

void try_input(std::span<const std::uint8_t> input)
{
    if (input.size() < burst_header::bytes)
        return;
    const burst_header header = burst_header::read(input);
    if (!header.plausible())
        return;
    require(std::equal(input.begin(), input.begin() + burst_header::bytes,
                       header.write().begin()));
    // A long burst takes the same paths, only more slowly.
    if (header.payload_symbols > 1 << 13)
        return;
    input = input.subspan(burst_header::bytes);
    received_burst burst{ header.label({ input.begin(), input.end() }),
                          header.tx_antennas };
    burst.payload.assign(1, std::vector<sample>(header.payload_symbols));
    gaussian_noise(1).add(burst.payload[0], 1);
    try_readers(burst);
}
