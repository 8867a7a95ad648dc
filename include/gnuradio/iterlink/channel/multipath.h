// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace gr::iterlink {

//! The taps of a tapped delay line. Their mean powers add up to 1. It is immutable.
class ITERLINK_API multipath_profile
{
public:
    struct tap {
        double delay = 0;          //!< in seconds
        double rayleigh_power = 0; //!< of the part that fades
        double direct_power = 0;   //!< of a line of sight, with a random phase
        sample measured = 0;       //!< a part that is fixed
    };
    using response = std::vector<tap>;

    static constexpr std::size_t most_taps = 4096;

    /*!
     * Rayleigh taps.
     *
     * \param delays of 1 to most_taps taps, in seconds from 0 to 1
     * \param powers_db the mean power of each, on any common scale
     */
    multipath_profile(const std::vector<double>& delays,
                      const std::vector<double>& powers_db);

    /*!
     * Fixed impulse responses. Each pair of antennas gets one of them at random.
     *
     * \param responses each with 1 to most_taps complex taps
     * \param tap_rate their taps in a second
     * \param bandwidth the band in which they were measured, in Hz up to `tap_rate`.
     * Their mean power gain is made 1 within it. With 0, it is the whole band.
     */
    static multipath_profile measured(const std::vector<std::vector<sample>>& responses,
                                      double tap_rate,
                                      double bandwidth = 0);

    /*!
     * \param text one of names(), in any case; taps:DELAY/DB DELAY/DB ...; the text() of
     *     another profile; or file:PATH, whose first line is the tap rate and perhaps the
     *     bandwidth, and whose other lines are responses, as real and imaginary parts in
     *     turn
     * \param delay_spread the r.m.s. delay spread of TDL-A to TDL-E in seconds, unless
     *     the text gives it, as in tdl-a:3e-7
     */
    static multipath_profile named(const std::string& text, double delay_spread = 100e-9);
    //! EPA, EVA and ETU of 3GPP TS 36.104, TDL-A to E of TR 38.901, and four of COST 207.
    static std::vector<std::string> names();

    const std::vector<response>& responses() const { return *d_responses; }
    //! In seconds. The spread is the r.m.s. value, averaged over the responses.
    double longest_delay() const;
    double delay_spread() const;
    //! What named() turns into this profile again.
    const std::string& text() const { return d_text; }

private:
    multipath_profile(std::vector<response> responses,
                      std::string text,
                      double bandwidth = 0);

    std::shared_ptr<const std::vector<response>> d_responses;
    std::string d_text;
};

//! The settings of a multipath_channel.
struct multipath_config {
    multipath_profile profile;
    double sample_rate = 10e6; //!< in Hz, from 1 to 1e10
    //! The largest Doppler shift of every tap that fades, in Hz, up to 1% of the rate.
    double doppler_hz = 0;
};

/*!
 * Frequency-selective fading, y(t) = sum over taps of g_i(t) x(t - delay_i), with
 * independent gains g for each pair of antennas. They fade as in Clarke's model. Delays
 * between samples are interpolated, which is exact up to 0.39 of the sample rate. The
 * output does not depend on how a stream is cut into calls.
 */
class ITERLINK_API multipath_channel
{
public:
    //! The samples by which the interpolation delays every tap.
    static constexpr int latency = 16;
    //! The longest delay, in samples.
    static constexpr int most_delay = 4096;

    //! `tx_antennas` and `rx_antennas` are each 1 to limits::antennas.
    multipath_channel(const multipath_config& config,
                      int tx_antennas,
                      int rx_antennas,
                      std::uint64_t seed);
    multipath_channel(multipath_channel&&) noexcept;
    multipath_channel& operator=(multipath_channel&&) noexcept;
    ~multipath_channel();

    //! All antennas have the same number of samples.
    void apply(antenna_inputs transmitted, antenna_outputs received);

private:
    struct state;
    std::unique_ptr<state> d_state;
};

} // namespace gr::iterlink
