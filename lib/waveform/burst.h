// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"

#include <gnuradio/iterlink/iteration/modem.h>

#include <optional>
#include <string>

//! What a burst is to the layers around a waveform, whichever waveform carries it.
namespace gr::iterlink {

//! What a burst's header says of its frames. A waveform carries it without reading it.
struct burst_label {
    static constexpr int burst_numbers = 256;
    static constexpr int most_description_bytes = 1023;

    int link = 0;              //!< the link's number on the air, from 0 to 31
    std::string description{}; //!< the link's parameters
    int number = 0;            //!< counts a sender's bursts, modulo burst_numbers

    bool same_link(const burst_label& other) const
    {
        return link == other.link && description == other.description;
    }
};

//! All that a waveform knows of the frames that it carries.
struct frame_layout {
    int slots = 0; //!< the time slots of one frame
    int tx_antennas = 1;
    //! Whether the receiver needs channel estimates, and so pilots.
    bool coherent = true;
    //! Whether each antenna is a transmitter of its own, with an energy of 1 to itself.
    bool separate_transmitters = false;

    static frame_layout of(const modem& parts)
    {
        const detector_shape& shape = parts.detection->shape();
        return { parts.slots(), shape.streams, shape.coherent,
                 shape.separate_transmitters };
    }
};

struct signal_quality {
    double snr_db = 0;           //!< at one receive antenna; echoes count as noise
    double frequency_offset = 0; //!< in cycles a symbol
    double clock_ppm = 0;        //!< by which the receiver's sample clock is fast
    double echo_db = -60;        //!< the echoes' power over the main path's
    bool inverted = false;       //!< whether I and Q were swapped, or Q negated
    double delay_spread = 0;     //!< r.m.s., in samples
    //! The variance of white noise, in each sample, that would alone give an SNR of 0 dB.
    double signal_level = 0;
    /*!
     * `snr_db` and `signal_level` are the preamble's, and so a sample of any fading.
     * These take the signal's power from the whole payload instead. The SNR is linear.
     */
    double payload_snr = 0;
    double payload_level = 0;
};

//! What the header and the preamble of an OFDM burst say of its payload.
struct ofdm_description {
    int subcarriers = 0;
    int cyclic_prefix = 0; //!< in samples
    int data_slots = 0;
    bool coherent = true;
    bool separate_transmitters = false;
    double noise_variance = 1; //!< of the payload's values

    //! Samples of one symbol's period that were blanked. `begin` is negative in the
    //! prefix.
    struct gap {
        int symbol;
        int begin;
        int end;
    };
    std::vector<gap> gaps{}; //!< in the order of their symbols
};

//! A burst that has been found and synchronised, but not yet demodulated.
struct received_burst {
    burst_label label{};
    int tx_antennas = 1;
    /*!
     * Each receive antenna's payload, without DC or frequency offset. The antennas have
     * equal noise, and a mean power of 1. One that did not receive the burst has zeros.
     */
    antenna_symbols payload{};
    signal_quality quality{};
    double start = 0;  //!< in samples from the start of the stream
    double length = 0; //!< in samples
    /*!
     * Whether it is the burst before once more, with another timing. After an overflow,
     * one reading has the frames before the gap and the other has those behind it.
     */
    bool second_reading = false;
    //! With OFDM, the payload is the subcarriers of one symbol after another.
    std::optional<ofdm_description> ofdm{};
    /*!
     * The share of each of the payload's symbols that no pulse of interference covered,
     * which is 0 or 1 for a single carrier. The rest was blanked. Empty without pulses.
     */
    std::vector<float> kept{};
};

} // namespace gr::iterlink
