// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/zero_forcing.h"
#include "iteration/frame_receiver.h"
#include "radio/taps/burst_reading.h"
#include "waveform/waveform.h"

namespace gr::iterlink {

inline constexpr int default_refinements = 6;

//! From a burst to the LLRs of its data, with a tap at each stage. It is the inverse of
//! modulate_burst(). One object serves one thread.
class burst_demodulator
{
public:
    burst_demodulator(const modem& parts, int most_refinements);

    const frame_layout& layout() const { return d_layout; }

    //! Throws if no frames of the modem make the payload. The burst must outlive the
    //! result.
    std::unique_ptr<burst_symbols> demodulate(const received_burst& burst) const;
    //! The LLRs of the coded bits as the demapper alone gives them, frame after frame.
    std::vector<float> demap(burst_symbols& symbols) { return d_receiver.demap(symbols); }
    received_symbols read(burst_symbols& symbols,
                          std::size_t most_slots = SIZE_MAX) const;
    std::vector<sample> equalised(const received_symbols& received) const;

    //! It fills in the counts and the taps of `reading`, but for the packets.
    decoded_frames
    decode(burst_symbols& symbols, const tap_choice& taps, burst_reading& reading);

private:
    void descramble(std::span<float> llrs) const;
    std::vector<std::vector<float>>
    llrs_by_pass(const std::vector<std::vector<float>>& by_frame, std::size_t bits) const;
    burst_snapshot snapshot(burst_symbols& symbols,
                            const std::vector<std::vector<float>>& by_pass) const;

    frame_layout d_layout;
    space_time_code d_signal; //!< at a relay, that of one node
    frame_receiver d_receiver;
};

/*!
 * Runs decode(burst, result) on the antennas that have received the burst. A burst is
 * untrusted, so one that makes no sense gives a refusal and throws nothing.
 */
template <class Reading, class Decode>
Reading read_burst(received_burst burst, const Decode& decode)
{
    // The zeros of an antenna that heard nothing would pass for low noise.
    const auto is_deaf = [](const std::vector<sample>& symbols) {
        return std::all_of(symbols.begin(), symbols.end(),
                           [](sample symbol) { return symbol == sample(); });
    };
    if (!std::all_of(burst.payload.begin(), burst.payload.end(), is_deaf))
        std::erase_if(burst.payload, is_deaf);
    Reading result;
    result.burst = std::move(burst);
    try {
        decode(result.burst, result);
    } catch (const std::invalid_argument& error) {
        result.refusal = error.what();
    }
    result.burst.payload.clear();
    return result;
}

} // namespace gr::iterlink
