// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/noise.h>

#include <memory>
#include <vector>

namespace gr::iterlink {

//! Bursts have two samples a symbol, and over all antennas this r.m.s. amplitude.
inline constexpr int samples_per_symbol = 2;
inline constexpr float burst_amplitude = 0.4F;

//! What two radios and the air between them do. Rates are for each symbol.
struct impairment_config {
    double snr_db = 1000;      //!< of a burst's symbols, after a matched filter
    double delay = 0;          //!< of the whole stream, in samples
    double skew = 0;           //!< of the second transmit antenna, in symbols
    double carrier_offset = 0; //!< in cycles
    double carrier_skew = 0;   //!< what the second transmit antenna's has more
    double clock_ppm = 0;      //!< by which the receiver's sample clock is fast
    double phase_noise = 0;    //!< r.m.s. step of a random walk, in radians
    bool fading = false;       //!< without it, every path has gain 1
    double doppler = 0;
    int dead_antenna = 0;     //!< the transmit antenna that is silent, from 1
    double start_fade_db = 0; //!< over the first start_fade_symbols of each burst
    int start_fade_symbols = 2100;
    double burst_loss = 0;   //!< a probability
    double burst_repeat = 0; //!< a probability
    int overflow_every = 0;  //!< samples between overflows, or 0 for none
    int overflow_samples = 3001;
    double dc_offset = 0; //!< over burst_amplitude
    double iq_gain_db = 0;
    double iq_phase = 0; //!< in radians
    int bits = 0;        //!< of a converter whose full scale is twice the peak of a burst
    double level_db = 0; //!< a gain behind the converter
};

/*!
 * Applies them all. A burst is what follows some samples of exact zeros. How the stream
 * is cut into calls changes the output by rounding alone.
 */
class ITERLINK_API impairments
{
public:
    using streams = std::vector<std::vector<sample>>;

    impairments(const impairment_config& config,
                int tx_antennas,
                int rx_antennas,
                std::uint64_t seed);
    impairments(impairments&&) noexcept;
    impairments& operator=(impairments&&) noexcept;
    ~impairments();

    void set_snr_db(double snr_db);

    //! The output runs a few samples late, and need not be as long as the input.
    streams apply(antenna_inputs transmitted);

private:
    struct stages;
    std::unique_ptr<stages> d_stages;
};

} // namespace gr::iterlink
