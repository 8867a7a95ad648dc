// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/radio/air_link.h>

#include <deque>
#include <optional>

namespace gr::iterlink {

//! A modulation and a rate of the 5G NR LDPC code that a tunnel can choose.
struct tunnel_mode {
    const char* modulation;
    int bits_per_symbol;
    int rate; //!< in 240ths
    //! The SNR of a subcarrier, as a receiver measures it, at which about one full burst
    //! in twenty is damaged in noise alone.
    double least_snr_db;

    double bits_per_slot() const;
    std::string name() const;
    //! `waveform` may set `subcarriers` and `cyclic_prefix`.
    air_link link(int antennas, const parameter_values& waveform) const;
};

//! From the most robust to the fastest. Reports name them by their index, so a new one
//! needs a new version of the tunnel's format.
std::span<const tunnel_mode> tunnel_modes();

/*!
 * Predicts the SNR at the time when a report will have taken effect, as mean + rho
 * (latest - mean), where rho is the SNR's own correlation over that delay. So it follows
 * slow fading and steps, and averages over fast fading and the measurement's noise.
 */
class snr_predictor
{
public:
    void add(double snr_db, double now);

    bool empty() const { return d_history.empty(); }
    double mean_db() const { return d_mean; }
    double predicted_db() const
    {
        return d_mean + correlation() * (d_history.back().second - d_mean);
    }
    //! The r.m.s. error of that.
    double error_db() const;

private:
    double correlation() const;

    std::deque<std::pair<double, double>> d_history; //!< times and SNRs, over the delay
    int d_count = 0;
    double d_mean = 0;
    double d_variance = 0;
    double d_covariance = 0;
};

/*!
 * Chooses the mode in which a receiver asks its peer to send.
 *
 * It compares the predicted SNR, less a margin, with the modes' thresholds. The margin
 * grows with each damaged burst and shrinks with each good one, as in the outer-loop link
 * adaptation of LTE. So it also learns what fading and a radio's faults cost. Bursts that
 * are missed altogether do not move it, since a slower mode would not have saved them.
 */
class mode_chooser
{
public:
    //! `antennas` that received the burst add their signals. `now` is in seconds.
    void note_burst(
        double snr_db, int antennas, double bits_per_slot, bool damaged, double now);
    //! After a silence, the old SNR says nothing.
    void forget() { *this = {}; }

    int wanted_mode() const;
    //! At one antenna, over the last second or so.
    std::optional<double> snr_db() const;

private:
    snr_predictor d_snr;
    double d_array_gain_db = 0;
    double d_margin_db = 0.5;
};

} // namespace gr::iterlink
