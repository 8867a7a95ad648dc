// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/burst.h"

//! What any receiver can tell of one burst, whatever the burst carries.
namespace gr::iterlink {

//! The taps that someone listens to. The others cost nothing.
struct tap_choice {
    bool symbols = false;
    bool channel = false;
    bool responses = false;
    bool llrs = false;
    bool packets = false;
    bool snapshot = false;

    static tap_choice all_but_the_snapshot() { return { true, true, true, true, true }; }
};

struct checked_packet {
    std::vector<std::uint8_t> bytes;
    bool is_valid;
};

//! As much of a burst as a display can show.
struct burst_snapshot {
    std::vector<sample> symbols{}; //!< the first equalised ones
    std::vector<sample> points{};  //!< where they would lie without noise
    int symbols_per_point = 1;
    bool is_coherent = true;
    //! As burst_symbols::channel_powers() gives them.
    std::vector<std::vector<float>> channel_powers{};
    //! What the LLRs expect, unless the burst's data is known and has been counted.
    std::vector<double> ber_by_pass{};
};

struct burst_taps {
    std::vector<sample> symbols{};   //!< see equalise()
    std::vector<sample> channel{};   //!< [slot][receive antenna][transmit antenna]
    std::vector<sample> responses{}; //!< [receive antenna][transmit antenna][tap]
    //! [pass][frame][bit]. A frame that stopped early keeps its last LLRs.
    std::vector<std::vector<float>> llrs_by_pass{};
    std::vector<checked_packet> packets{};
    std::optional<burst_snapshot> snapshot{};
};

struct burst_reading {
    received_burst burst{}; //!< without its payload
    std::string refusal{};  //!< why the burst was skipped, or empty
    std::string link{};
    int rx_antennas = 0; //!< that received it
    int frames = 0;
    int total_passes = 0;
    double bits_per_slot = 0;
    std::vector<decoding_report> reports{}; //!< of each frame
    burst_taps taps{};
};

} // namespace gr::iterlink
