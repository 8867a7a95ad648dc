// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/grid.h"

namespace gr::iterlink::ofdm {

//! The header of an OFDM burst, which is a preamble, the payload and perhaps a postamble.
struct header {
    static constexpr int current_version = 1;
    static constexpr int bytes = 8;
    static constexpr int most_slots = (1 << 19) - 1;
    //! Of a whole burst.
    static constexpr int most_samples = 1 << 20;

    int version = current_version;
    bool is_postamble = false;
    frame_layout frames{}; //!< its `slots` are those of all frames together
    numerology size{};
    int link = 0;
    int description_bytes = 0;
    int number = 0;

    static header
    of(const burst_label& label, const frame_layout& frames, const numerology& size);

    std::vector<std::uint8_t> write() const;
    static header read(std::span<const std::uint8_t> from);

    //! Whether it is of this version, and within the format's limits. The functions below
    //! need that.
    bool plausible() const;

    grid payload_grid() const { return { size, frames, frames.slots }; }
    //! With the description. The postamble is as long.
    int preamble_samples() const;
    int payload_samples() const
    {
        return payload_grid().symbols() * size.symbol_samples();
    }
    //! A short burst would pay too much for one.
    bool has_postamble() const { return payload_samples() > 1 << 15; }
    int burst_samples() const
    {
        return (has_postamble() ? 2 : 1) * preamble_samples() + payload_samples();
    }
};

} // namespace gr::iterlink::ofdm
