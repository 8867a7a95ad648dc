// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/channel_estimator.h"

#include <gnuradio/iterlink/iteration/modem.h>

//! The payload of a burst: frames of a modem back to back, with pilots if it is coherent.
namespace gr::iterlink {

inline constexpr int default_refinements = 6;

int payload_symbols(const space_time_code& signal, int data_slots);

//! `bits` are the data of whole frames.
antenna_symbols modulate_payload(const modem& parts, std::span<const std::uint8_t> bits);

struct decoded_payload {
    std::vector<float> llrs{}; //!< of each frame's data
    int frames = 0;
    int passes = 0;
};

//! One object serves one thread.
class payload_decoder
{
public:
    payload_decoder(modem parts, int most_refinements);

    //! Throws if no frames of this modem make a payload of this length.
    decoded_payload decode(const antenna_symbols& payload);

private:
    void decode_frame(int frame, decoded_payload& result);
    void decode_coherent(const antenna_symbols& payload, decoded_payload& result);
    void note_sent(int frame, const soft_symbols& expected);
    std::span<float> llrs_of(int frame, decoded_payload& result) const;

    modem d_modem;
    int d_most_refinements;
    std::unique_ptr<iterative_stage> d_receiver;
    std::vector<sample> d_observations;
    antenna_symbols d_means;        //!< of what each antenna sent, as far as it is known
    std::vector<float> d_variances; //!< about them
};

} // namespace gr::iterlink
