// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>
#include <gnuradio/iterlink/modulation/differential_alamouti.h>

#include <memory>

namespace gr::iterlink {

enum class space_time_scheme {
    none,            //!< one antenna
    alamouti,        //!< two antennas
    differential,    //!< Alamouti's blocks, for a receiver that does not know the channel
    quasi_orthogonal //!< four antennas; symbols come in the order s1, s3, s2, s4
};

//! How the two quasi-orthogonal symbols that disturb each other are told apart.
enum class pair_detector {
    joint,  //!< maximum likelihood, over all pairs
    matched //!< linear: each symbol takes the other for Gaussian noise
};

struct space_time_config {
    space_time_scheme scheme = space_time_scheme::none;
    double rotation = 0.0; //!< of the quasi-orthogonal code's s3 and s4, in radians
    pair_detector detector = pair_detector::joint;
    /*!
     * With 0, a differential receiver compares two blocks. Otherwise it tracks the
     * noiseless block along the frame with the decoder's help, at so many receive
     * antennas.
     */
    int tracked_antennas = 0;
};

/*!
 * A constellation, and how its symbols are spread over antennas and time. Every scheme
 * sends one symbol a time slot, with a mean energy of 1 a slot.
 *
 * A receiver first turns its samples into observations, once a frame. These hold all that
 * the samples say about each group of bits, and are what a demapper takes on every pass.
 */
class ITERLINK_API space_time_code
{
public:
    explicit space_time_code(constellation points, const space_time_config& config = {});

    const constellation& points() const { return d_points; }
    const space_time_config& config() const { return d_config; }
    //! Whether the receiver needs the channel's gains.
    bool coherent() const { return d_config.scheme != space_time_scheme::differential; }
    int tx_antennas() const;
    //! The time slots of one block, over which a coherent receiver takes the gains as
    //! constant.
    int block_slots() const
    {
        return std::max(tx_antennas(), d_points.symbols_per_point());
    }
    int block_bits() const
    {
        return block_slots() / d_points.symbols_per_point() * d_points.bits_per_point();
    }

    //! For a frame of coded bits. Both throw unless it is a whole number of blocks.
    int slots_for(int bits) const;
    int observations_for(int bits) const;

    /*!
     * Spreads whole blocks of symbols over the antennas. A frame can come in pieces,
     * which share one new `memory`. The differential scheme puts its reference before the
     * first.
     */
    void encode(std::span<const sample> symbols,
                antenna_outputs transmitted,
                differential_alamouti::encoder& memory) const;

    /*!
     * Observations from whole blocks of samples, for a coherent scheme. `gains` has, for
     * each slot and then each receive antenna, the gain from each transmit antenna.
     */
    void detect(antenna_inputs received,
                std::span<const sample> gains,
                double noise_variance,
                std::span<sample> observations) const;

    //! Observations from a whole frame, for the differential scheme. Returns the SNR that
    //! it finds.
    double detect_blindly(antenna_inputs received, std::span<sample> observations) const;

    //! The exact demapper. Its coded prior is as_floats() of a frame's observations.
    std::unique_ptr<siso> make_demapper(int bits) const;

private:
    constellation d_points;
    space_time_config d_config;
};

} // namespace gr::iterlink
