// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

namespace gr::iterlink::single_carrier {

/*!
 * The header of a burst, which docs/formats.md specifies. A burst is a preamble, the
 * payload and a postamble. Both are a sync word, this header and the link's description.
 */
struct burst_header {
    static constexpr int current_version = 1;
    static constexpr int bytes = 7;
    static constexpr int sync_symbols = 512;
    //! The most symbols in a whole burst.
    static constexpr int most_symbols = 1 << 19;

    int version = current_version;
    bool is_postamble = false;
    int tx_antennas = 1;
    int link = 0;
    int payload_symbols = 0;
    int description_bytes = 0;
    int number = 0;

    static burst_header
    of(const burst_label& label, int tx_antennas, std::size_t payload_symbols);
    burst_label label(std::string description) const
    {
        return { link, std::move(description), number };
    }

    std::vector<std::uint8_t> write() const;
    static burst_header read(std::span<const std::uint8_t> from);

    //! The symbols of the sync word and the header.
    static int fixed_symbols();
    //! The same with the description. The postamble is as long.
    int preamble_symbols() const;
    int burst_symbols() const { return 2 * preamble_symbols() + payload_symbols; }

    //! Whether it is of this version, and within the format's limits.
    bool plausible() const;
};

} // namespace gr::iterlink::single_carrier
