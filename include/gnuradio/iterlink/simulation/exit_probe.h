// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gr::iterlink {

struct modem;
class random_frames;

/*!
 * What LLRs tell of their bits, from 0 to 1 bit for each bit: the mean of
 * 1 - log2(1 + exp(-x L)), with x = +-1. LLRs that are too sure or too timid get less.
 */
ITERLINK_API double mutual_information(std::span<const float> llrs,
                                       std::span<const std::uint8_t> bits);

//! Consistent Gaussian LLRs of these bits, with so much `information`, from 0 to 1.
ITERLINK_API std::vector<float> gaussian_priors(std::span<const std::uint8_t> bits,
                                                double information,
                                                std::uint64_t seed);

/*!
 * Measures the extrinsic information transfer (EXIT) curves of a link's stages, as in ten
 * Brink, "Convergence Behavior of Iteratively Decoded Parallel Concatenated Codes".
 * Unlike a receiver it knows what was sent, and makes Gaussian a priori LLRs from that.
 * Every `prior` and every result is a mutual information, from 0 to 1 bit for each bit.
 *
 * The outermost loop is an inner stage and one outer decoder for each level. Only a
 * multilevel code has several. Every measurement starts its stage afresh.
 */
class ITERLINK_API exit_probe
{
public:
    struct decoded {
        double information = 0; //!< of the extrinsic LLRs of the coded bits
        double ber = 0;         //!< as the data's own LLRs expect it
    };

    //! Programs get one from link::make_probe().
    exit_probe(const modem& parts, std::unique_ptr<random_frames> source);
    ~exit_probe();

    //! 0 for a link without such a loop, which has only its demapper and capacities.
    int levels() const;

    /*!
     * Sends the frames that all later measurements are made on.
     *
     * \param snr_db the energy of a time slot over N0, in dB
     * \param seed any number
     * \param bits the fewest coded bits to send, from 1 to limits::coded_bits
     */
    void send(double snr_db, std::uint64_t seed, int bits = 1 << 17);

    double demapper(double prior);
    //! Takes and gives one value for each level.
    std::vector<double> inner(const std::vector<double>& priors);
    //! `level` counts from 0.
    decoded outer(int level, double prior);

    //! The bit error rate after the link's iterations, if all LLRs were Gaussian.
    double predicted_ber();
    //! What the real loop's inner and outer stage gave, for each level and iteration.
    std::vector<std::vector<std::array<double, 2>>> trajectory();

    //! The capacity of each bit of a label, given the bits before it.
    std::vector<double> level_capacities();
    //! The labels in a time slot. Times the sum above, it is the modulation's capacity.
    double labels_per_slot() const;

    /*!
     * Good labellings for this outer decoder at this SNR. Entry n of one is the present
     * label of the point that label n should take. There are none unless the inner stage
     * is a demapper of single points.
     */
    std::vector<std::vector<int>> search_labellings(std::uint64_t seed);

private:
    struct state;
    std::unique_ptr<state> d_state;
};

} // namespace gr::iterlink
