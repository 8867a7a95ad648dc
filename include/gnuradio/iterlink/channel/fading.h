// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <vector>

namespace gr::iterlink {

enum class fading_model {
    none,     //!< every gain is 1
    rayleigh, //!< each gain is independent of the one before
    clarke    //!< the autocorrelation is J0(2 pi doppler lag)
};

struct fading_config {
    fading_model model = fading_model::clarke;
    int tx_antennas = 1;
    int rx_antennas = 1;
    double doppler = 0.0; //!< the largest shift, in cycles from one gain to the next
    int hold = 1;         //!< the samples that each gain lasts

    int paths() const { return tx_antennas * rx_antennas; }
};

/*!
 * Flat fading on an independent path of mean power 1 between each pair of antennas.
 * How a stream is cut into calls does not change it.
 */
class ITERLINK_API fading_channel
{
public:
    fading_channel(const fading_config& config, std::uint64_t seed);
    fading_channel(fading_channel&&) noexcept;
    fading_channel& operator=(fading_channel&&) noexcept;
    ~fading_channel();

    //! The gains go on from where they are, without a jump.
    void set_doppler(double doppler);
    //! The next sample starts a new hold, with new gains.
    void end_hold();

    /*!
     * `received` must not overlap `transmitted`. Unless it is empty, `gains` gets, for
     * each sample and then each receive antenna, the gain from each transmit antenna.
     */
    void apply(antenna_inputs transmitted,
               antenna_outputs received,
               std::span<sample> gains = {});

private:
    class path;

    fading_config d_config;
    std::vector<path> d_paths;
};

} // namespace gr::iterlink
