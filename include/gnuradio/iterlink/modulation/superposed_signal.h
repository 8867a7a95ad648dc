// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>

#include <memory>

namespace gr::iterlink {

/*!
 * The signal at a two-way relay, y = g a + h b + noise, where two nodes send the points a
 * and b of one constellation at the same time. The relay demaps the XOR of their labels
 * (Zhang, Liew and Lam, "Hot Topic: Physical-Layer Network Coding"). As with
 * space_time_code, samples are converted once to observations, which demappers read.
 */
class ITERLINK_API superposed_signal
{
public:
    static constexpr int observations_per_slot = 3;

    //! `points` must be at most 8 points of one symbol each, with a constant modulus.
    //! Throws for a labelling under which, with g = h, different XORs give the same sum.
    explicit superposed_signal(constellation points);

    const constellation& points() const { return d_points; }

    /*!
     * Computes the observations.
     *
     * \param received One sample for each time slot.
     * \param gains The channel coefficients g and h of each slot, the first node's first.
     * \param noise_variance N0, the variance of a complex sample's noise, 0 to 1e30.
     * \param observations Receives observations_per_slot items for each slot.
     */
    void detect(std::span<const sample> received,
                std::span<const sample> gains,
                double noise_variance,
                std::span<sample> observations) const;

    /*!
     * Makes a demapper whose data is the XOR of the nodes' bits. It reads the
     * observations once, and keeps their likelihoods until reset().
     *
     * \param bits The coded bits in one node's frame: a multiple of the bits in a point,
     *     1 to limits::coded_bits.
     */
    std::unique_ptr<siso> make_demapper(int bits) const;
    /*!
     * The same with the probabilities of a word in place of each LLR, as for
     * make_symbol_bcjr(). Bit 0 of the word is the XOR. If `joint`, bit 1 is the second
     * node's bit.
     */
    std::unique_ptr<siso> make_symbol_demapper(int bits, bool joint) const;

private:
    constellation d_points;
};

} // namespace gr::iterlink
