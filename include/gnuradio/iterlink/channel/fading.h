// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <vector>

namespace gr::iterlink {

/*!
 * Flat Rayleigh fading with Clarke's spectrum, which changes at every sample. Each pair
 * of antennas has an independent path of mean power 1, whose autocorrelation is
 * J0(2 pi doppler lag). How a stream is cut into calls does not change it.
 */
class ITERLINK_API clarke_channel
{
public:
    //! `doppler` is the largest shift, in cycles a sample.
    clarke_channel(int tx_antennas, int rx_antennas, double doppler, std::uint64_t seed);
    clarke_channel(clarke_channel&&) noexcept;
    clarke_channel& operator=(clarke_channel&&) noexcept;
    ~clarke_channel();

    //! The gains go on from where they are, without a jump.
    void set_doppler(double doppler);

    //! `received` must not overlap `transmitted`.
    void apply(antenna_inputs transmitted, antenna_outputs received);

private:
    class path;

    std::size_t d_tx_antennas;
    std::vector<path> d_paths;
};

} // namespace gr::iterlink
