// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/multipath.h>
#include <gnuradio/iterlink/channel/noise.h>

#include <memory>
#include <vector>

namespace gr::iterlink {

//! The oversampling factor of a burst.
inline constexpr int samples_per_symbol = 2;
//! The r.m.s. amplitude of a burst, with the power of all antennas summed.
inline constexpr float burst_amplitude = 0.4F;

//! The impairments of two radios and the channel between them. The ranges are those that
//! impairments_from() accepts.
struct impairment_config {
    //! Es/N0 of a burst's symbols after a matched filter, -100 to 1000 dB.
    double snr_db = 1000;
    //! The delay of the whole stream, 0 to 1e7 samples.
    double delay = 0;
    //! The further delay of the second transmit antenna, -1 to 1 symbols.
    double skew = 0;
    //! The carrier frequency offset, -1 to 1 cycles per symbol.
    double carrier_offset = 0;
    //! The further frequency offset of the second transmit antenna, in the same range.
    double carrier_skew = 0;
    //! How fast the receiver's sample clock runs, -1e4 to 1e4 parts per million.
    double clock_ppm = 0;
    //! The r.m.s. step of Wiener phase noise over one symbol, 0 to 1 radians.
    double phase_noise = 0;
    //! Turns on Clarke fading. Without it, every channel coefficient is 1.
    bool fading = false;
    //! The maximum Doppler shift of that fading, 0 to 0.5 cycles per symbol.
    double doppler = 0;
    //! The transmit antenna that is silent, 1 to 4, or 0 for none.
    int dead_antenna = 0;
    //! The depth of a fade over the start of each burst, 0 to 1000 dB.
    double start_fade_db = 0;
    //! The length of that fade, 0 to 2^20 symbols.
    int start_fade_symbols = 2100;
    //! The probability that a burst is lost, 0 to 1.
    double burst_loss = 0;
    //! The probability that a burst is received twice, 0 to 1.
    double burst_repeat = 0;
    //! The samples between receiver overflows, up to 2^30, or 0 for none.
    int overflow_every = 0;
    //! The samples that each overflow drops, 1 to 2^30.
    int overflow_samples = 3001;
    //! The magnitude of the DC offset, 0 to 100 times burst_amplitude.
    double dc_offset = 0;
    //! IQ imbalance: the gain of Q over I, -20 to 20 dB.
    double iq_gain_db = 0;
    //! IQ imbalance: the phase error between I and Q, -1 to 1 radians.
    double iq_phase = 0;
    //! The resolution of the analogue-to-digital converter, up to 24 bits, or 0 for no
    //! quantisation. Its full scale is 2, twice the peak of a burst, plus a tone's
    //! amplitude.
    int bits = 0;
    //! A gain after the converter, -200 to 200 dB.
    double level_db = 0;
    //! The power of a steady tone over a burst's, up to 100 dB, or -1000 for none.
    double tone_db = -1000;
    //! That tone's frequency, -1 to 1 cycles per symbol.
    double tone_frequency = 0.1;
    //! How much more noise the second receive antenna has, -100 to 100 dB.
    double second_noise_db = 0;
    //! Inverts the spectrum, as when I and Q are swapped.
    bool inverted = false;
    //! Multipath in place of the flat fading, or null. The constructor of `impairments`
    //! copies it. One from impairments_from() lasts as long as the process.
    const multipath_config* multipath = nullptr;
    //! The share of the time, 0 to 0.5, under pulses of white noise at random times.
    double pulse_share = 0;
    //! Their power over a burst's, -100 to 100 dB.
    double pulse_db = 20;
    //! The length of each, 1 to 2^20 samples.
    int pulse_samples = 300;
    //! By how much the receiver's gain steps down and up in turn, 0 to 100 dB.
    double gain_step_db = 0;
    //! The samples between those steps, 1 to 2^30.
    int gain_step_every = 50000;
    //! By how much `carrier_offset` grows in each symbol, -1e-3 to 1e-3.
    double carrier_drift = 0;
};

/*!
 * Applies an impairment_config to a stream. A burst starts at the first sample after at
 * least 32 exact zeros. How the stream is cut into calls changes the output only by
 * rounding.
 */
class ITERLINK_API impairments
{
public:
    using streams = std::vector<std::vector<sample>>;

    //! `tx_antennas` and `rx_antennas` are each 1 to limits::antennas.
    impairments(const impairment_config& config,
                int tx_antennas,
                int rx_antennas,
                std::uint64_t seed);
    impairments(impairments&&) noexcept;
    impairments& operator=(impairments&&) noexcept;
    ~impairments();

    //! Sets impairment_config::snr_db, which here may be any value from -200 dB up.
    void set_snr_db(double snr_db);

    //! Takes tx_antennas spans of one length, and returns a stream for each receive
    //! antenna. The output is a few samples late, and need not be as long as the input.
    streams apply(antenna_inputs transmitted);

private:
    struct stages;
    std::unique_ptr<stages> d_stages;
};

} // namespace gr::iterlink
