// SPDX-License-Identifier: GPL-3.0-or-later
// The input is an OFDM header and description as they are once their CRCs have held.
#include "readers.h"

#include "waveform/ofdm/acquisition/burst_extraction.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

using namespace gr::iterlink;

void try_input(std::span<const std::uint8_t> input)
{
    if (input.size() < ofdm::header::bytes)
        return;
    ofdm::header header = ofdm::header::read(input);
    if (!header.plausible())
        return;
    require(std::equal(input.begin(), input.begin() + ofdm::header::bytes,
                       header.write().begin()));
    require(header.payload_grid().cells() < ofdm::header::most_samples);
    // A long burst takes the same paths, only more slowly.
    if (header.burst_samples() > 1 << 14)
        return;

    std::vector<sample> noise(header.burst_samples());
    gaussian_noise(1).add(noise, 1);
    sample_store store(1);
    store.add(std::array{ std::span<const sample>(noise) });
    header.description_bytes = 0;
    received_burst burst = ofdm::extract_burst(store, { 0, header, {} }).value();
    burst.label.description.assign(input.begin() + ofdm::header::bytes, input.end());
    try_readers(burst);
}
