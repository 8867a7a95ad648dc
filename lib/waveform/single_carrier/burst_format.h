// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/fractional_filter.h"

#include <gnuradio/iterlink/channel/impairments.h>

#include <optional>
#include <string>

//! The layout of a burst, which docs/formats.md specifies.
namespace gr::iterlink {

using antenna_symbols = std::vector<std::vector<sample>>;

//! A burst is a marker, the payload, and the marker again. A marker is sync, header and
//! description.
struct burst_header {
    static constexpr int current_version = 1;
    static constexpr int bytes = 7;
    static constexpr int sync_symbols = 512;
    static constexpr int most_symbols = 1 << 19;
    static constexpr int most_description_bytes = 1023;

    int version = current_version;
    bool trailing = false;
    int tx_antennas = 1;
    int link = 0;
    int payload_symbols = 0;
    int description_bytes = 0;
    int number = 0; //!< modulo 256

    std::vector<std::uint8_t> write() const;
    static burst_header read(std::span<const std::uint8_t> from);

    //! Of sync and header.
    static int fixed_symbols();
    int marker_symbols() const;
    int burst_symbols() const { return 2 * marker_symbols() + payload_symbols; }
    bool plausible() const;
};

//! The root-raised-cosine pulse, with an energy of samples_per_symbol.
const fractional_filter& pulse_filter();

//! The known QPSK symbols of a marker's first places, and of the pilots.
std::span<const sample> chips();

inline constexpr int default_padding = 32;

inline int shaped_samples(const burst_header& header, int padding)
{
    return samples_per_symbol * (header.burst_symbols() + 2 * padding) +
           2 * fractional_filter::reach;
}

/*!
 * Each antenna's samples, with `padding` symbols of silence at both ends. The antennas
 * take turns to send the markers.
 */
antenna_symbols shape_burst(burst_header header,
                            const std::string& description,
                            const antenna_symbols& payload,
                            int padding);

//! Flips the data bits of a burst, or the LLRs of them, so that zeros too look like
//! noise.
void scramble(std::span<std::uint8_t> bits, int sender = 0);
void scramble(std::span<float> llrs, int sender = 0);

} // namespace gr::iterlink
