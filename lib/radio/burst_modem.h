// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/frame_receiver.h"
#include "waveform/waveform.h"

//! A modem on a waveform: any data bits to a burst's samples, and a burst back to LLRs.
namespace gr::iterlink {

inline constexpr int default_refinements = 6;

/*!
 * Adds a pseudo-random sequence to a burst's data, so that zeros too have a flat
 * spectrum. The two nodes of a relay are senders 0 and 1, with sequences of their own.
 */
void scramble(std::span<std::uint8_t> bits, int sender = 0);
//! Takes that sequence out of the LLRs of such data.
void descramble(std::span<float> llrs, int sender = 0);

//! Each antenna's samples. `data` is the bits of whole frames, one in each byte.
antenna_symbols modulate_burst(const waveform& carrier,
                               const burst_label& label,
                               const modem& parts,
                               std::vector<std::uint8_t> data);

//! Gives nothing if there is none to leave out. Their zeros would pass for low noise.
std::optional<received_burst> without_deaf_antennas(const received_burst& burst);

//! The inverse of modulate_burst(). One object serves one thread.
class burst_demodulator
{
public:
    burst_demodulator(const modem& parts, int most_refinements)
        : d_layout(frame_layout::of(parts)),
          d_receiver(parts, most_refinements)
    {
    }

    const frame_layout& layout() const { return d_layout; }

    //! Throws if no frames of the modem make a payload of this length.
    decoded_frames decode(const waveform& carrier, const received_burst& burst);

private:
    frame_layout d_layout;
    frame_receiver d_receiver;
};

} // namespace gr::iterlink
