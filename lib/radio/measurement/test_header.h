// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

namespace gr::iterlink {

//! What a test burst's description says. docs/formats.md specifies it.
struct test_header {
    static constexpr int current_version = 1;
    static constexpr std::size_t bytes = 11;

    std::uint16_t sender = 0; //!< tells one run from the next
    std::uint32_t serial = 0; //!< counts the run's bursts from 0
    std::uint32_t total = 0;  //!< the bursts of the run, or 0 if it has no end
    burst_label link{};       //!< as a file's bursts would describe it

    burst_label write() const;
    //! Throws std::invalid_argument for any other burst, and for a later version.
    static test_header read(const burst_label& label);
};

} // namespace gr::iterlink
