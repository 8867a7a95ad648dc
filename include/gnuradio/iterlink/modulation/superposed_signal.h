// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>

#include <memory>

namespace gr::iterlink {

/*!
 * Two nodes' points of one constellation, which reach a relay together. As with
 * space_time_code, samples become observations once, and demappers take those.
 */
class ITERLINK_API superposed_signal
{
public:
    static constexpr int observations_per_slot = 3;

    //! Refuses a labelling under which two equal paths give one sum for different XORs.
    explicit superposed_signal(constellation points);

    const constellation& points() const { return d_points; }

    //! `gains` has, for each slot, that of the first node's path and that of the
    //! second's.
    void detect(std::span<const sample> received,
                std::span<const sample> gains,
                double noise_variance,
                std::span<sample> observations) const;

    //! Its data is the XOR of the nodes' bits. It keeps the observations until reset().
    std::unique_ptr<siso> make_demapper(int bits) const;
    /*!
     * The same with a word's probabilities in place of each LLR, as for make_symbol_bcjr.
     * Bit 0 of the word is the XOR. If `joint`, bit 1 is the second node's bit.
     */
    std::unique_ptr<siso> make_symbol_demapper(int bits, bool joint) const;

private:
    constellation d_points;
};

} // namespace gr::iterlink
