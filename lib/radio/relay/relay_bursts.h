// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/taps/burst_demodulator.h"

#include <gnuradio/iterlink/radio/two_way_link.h>

/*!
 * A two-way relay's bursts. An uplink is one burst of two antennas, of which each node
 * sends one. The relay answers with an ordinary burst of the same number.
 */
namespace gr::iterlink {

inline constexpr int relay_gap_samples = 256;

//! The samples of one time slot of the relay: room for either burst, and the gap.
int relay_slot_samples(const two_way_link& link);

//! `packets` are those of one burst, back to back.
std::vector<sample> uplink_burst(const two_way_link& link,
                                 std::span<const std::uint8_t> packets,
                                 bool second,
                                 int number);

struct relayed_burst : burst_reading {
    std::vector<sample> broadcast{}; //!< empty if no frame's CRC was valid
    int forwarded = 0;
    sample second_path = 0; //!< its coefficient over the first's, in mid-burst
    std::array<double, 2> frequency_offsets{}; //!< of each node, in cycles a symbol
};

class uplink_reader
{
public:
    explicit uplink_reader(two_way_link link);

    //! Empty unless it is an uplink of this link.
    std::optional<relayed_burst> read(const received_burst& burst,
                                      const tap_choice& taps = {});

private:
    two_way_link d_link;
    burst_demodulator d_demodulator;
};

class broadcast_reader
{
public:
    explicit broadcast_reader(const two_way_link& link);

    //! Each frame's XOR, or nothing where it is lost. No frames unless it is a broadcast
    //! of this link.
    std::vector<std::vector<std::uint8_t>> read(const received_burst& burst);

private:
    two_way_link d_link;
    burst_demodulator d_demodulator;
};

} // namespace gr::iterlink
