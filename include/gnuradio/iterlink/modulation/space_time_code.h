// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/modulation/constellation.h>
#include <gnuradio/iterlink/modulation/differential_alamouti.h>

#include <memory>

namespace gr::iterlink {

/*!
 * The space-time block codes are those of Alamouti, "A Simple Transmit Diversity
 * Technique for Wireless Communications", and Jafarkhani, "A Quasi-Orthogonal Space-Time
 * Block Code".
 */
enum class space_time_scheme {
    none,            //!< one antenna
    alamouti,        //!< two antennas
    differential,    //!< Alamouti's blocks, for a receiver that does not know the channel
    quasi_orthogonal //!< four antennas; symbols come in the order s1, s3, s2, s4
};

//! How the quasi-orthogonal code's two symbols that interfere with each other are
//! detected.
enum class pair_detector {
    joint,  //!< maximum likelihood, over all pairs of symbols
    matched //!< linear: each symbol treats the other as Gaussian noise
};

//! The settings of a space_time_code.
struct space_time_config {
    space_time_scheme scheme = space_time_scheme::none;
    //! The phase rotation of the quasi-orthogonal code's s3 and s4, in radians from -7 to
    //! 7. It must be 0 for the other schemes.
    double rotation = 0.0;
    //! Only the quasi-orthogonal code accepts `matched`.
    pair_detector detector = pair_detector::joint;
    /*!
     * The number of receive antennas at which a differential receiver tracks the channel,
     * 0 to limits::antennas. It must be 0 for a coherent scheme. With 0, the receiver
     * compares each block with the one before. Otherwise it tracks the noiseless block
     * along the frame, with the decoder's a priori information.
     *
     * With tracking, a frame's observations are each antenna's samples, scaled to a mean
     * power of 1, followed by one item that holds a `tracking_statistics` (see
     * detection/tracking_statistics.h): the noise variance, and the variance of the
     * channel's drift from one block to the next.
     */
    int tracked_antennas = 0;
};

/*!
 * A constellation, and the space-time code that spreads its symbols over antennas and
 * time. Every scheme sends one symbol per time slot, with a mean energy of 1 per slot.
 */
class ITERLINK_API space_time_code
{
public:
    //! The differential scheme needs `points` of constant modulus. At most 12 bits may be
    //! demapped together; a jointly detected pair of symbols counts as one group.
    explicit space_time_code(constellation points, const space_time_config& config = {});

    const constellation& points() const { return d_points; }
    const space_time_config& config() const { return d_config; }
    //! Whether the receiver needs the channel coefficients (channel state information).
    bool coherent() const { return d_config.scheme != space_time_scheme::differential; }
    int tx_antennas() const;
    //! The time slots in one block, over which a coherent receiver assumes that the
    //! channel is constant.
    int block_slots() const
    {
        return std::max(tx_antennas(), d_points.symbols_per_point());
    }
    //! The coded bits in one block.
    int block_bits() const
    {
        return block_slots() / d_points.symbols_per_point() * d_points.bits_per_point();
    }

    //! The time slots for a frame of `bits` coded bits, including any reference block.
    //! Throws unless `bits` is a multiple of block_bits(), from 1 to limits::coded_bits.
    int slots_for(int bits) const;
    //! The coded bits in the whole blocks of a frame of so many slots.
    int bits_in(int slots) const
    {
        return (slots - (coherent() ? 0 : differential_alamouti::reference_slots)) /
               block_slots() * block_bits();
    }

    //! The coded bits that the config's detector demaps together.
    int group_bits() const;

    //! The factor from a constellation's symbol to that of one antenna.
    float amplitude() const;

    /*!
     * Spreads symbols over the antennas.
     *
     * \param symbols A multiple of block_slots() symbols.
     * \param transmitted tx_antennas() antennas, each with a sample for each symbol. The
     *     differential scheme puts its reference block before a frame's first piece.
     * \param memory A new one for each frame, shared by all the pieces of that frame.
     */
    void encode(std::span<const sample> symbols,
                antenna_outputs transmitted,
                differential_alamouti::encoder& memory) const;

private:
    constellation d_points;
    space_time_config d_config;
};

} // namespace gr::iterlink
