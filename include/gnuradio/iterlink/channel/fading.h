// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <vector>

namespace gr::iterlink {

//! How the coefficients of a flat channel change.
enum class fading_model {
    none,     //!< every channel coefficient is 1
    rayleigh, //!< complex Gaussian coefficients, independent from one to the next
    clarke    //!< Rayleigh fading with the autocorrelation J0(2 pi doppler lag)
};

//! The settings of a fading_channel.
struct fading_config {
    fading_model model = fading_model::clarke;
    int tx_antennas = 1; //!< 1 to limits::antennas
    int rx_antennas = 1; //!< 1 to limits::antennas
    //! The maximum Doppler shift of the Clarke model, 0 to 0.5 cycles per coefficient,
    //! which is per `hold` samples.
    double doppler = 0.0;
    //! The number of samples that each coefficient lasts (block fading), 1 to 2^30.
    int hold = 1;

    int paths() const { return tx_antennas * rx_antennas; }
};

/*!
 * Flat fading, with an independent path of mean power 1 between each pair of antennas.
 * The correlated model is a sum of sinusoids (Clarke, "A Statistical Theory of
 * Mobile-Radio Reception"). The output does not depend on how a stream is cut into calls.
 */
class ITERLINK_API fading_channel
{
public:
    fading_channel(const fading_config& config, std::uint64_t seed);
    fading_channel(fading_channel&&) noexcept;
    fading_channel& operator=(fading_channel&&) noexcept;
    ~fading_channel();

    //! Sets fading_config::doppler, 0 to 0.5. The coefficients continue without a jump.
    void set_doppler(double doppler);
    //! Ends the current fading block, so that the next sample has new coefficients.
    void end_hold();

    /*!
     * Passes samples through the channel. All antennas have the same number of samples.
     *
     * \param transmitted tx_antennas antennas.
     * \param received rx_antennas antennas, which must not overlap `transmitted`.
     * \param gains Empty, or receives the channel coefficients: for each sample, and
     *     within it for each receive antenna, the coefficient from each transmit antenna.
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
