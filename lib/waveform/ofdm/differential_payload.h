// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/grid.h"
#include "waveform/waveform.h"

namespace gr::iterlink::ofdm {

/*!
 * A factor of at most 1 for each subcarrier of one antenna's payload. It turns down those
 * whose power is far above the others', as under an interferer, without knowing the
 * channel.
 */
std::vector<float> interference_limits(const grid& cells,
                                       std::span<const sample> payload);

//! The blocks of a payload without pilots, in the order in which they were encoded.
class differential_payload final : public burst_symbols
{
public:
    explicit differential_payload(const received_burst& burst);

    std::size_t rx_antennas() const override { return d_symbols.size(); }
    std::size_t slots() const override { return d_symbols[0].size(); }
    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override;

    std::vector<std::vector<float>> channel_powers(std::size_t points) const override;

private:
    const received_burst& d_burst;
    antenna_symbols d_symbols;
};

} // namespace gr::iterlink::ofdm
