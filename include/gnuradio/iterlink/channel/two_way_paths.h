// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

//! The static channel from two nodes to a relay. The first node's channel coefficient is
//! 1, and the second's is gain exp(j phase).
class ITERLINK_API two_way_paths
{
public:
    //! \param gain An amplitude ratio, 0 to 100.
    //! \param phase In radians, -7 to 7.
    explicit two_way_paths(double gain = 1, double phase = 0);

    double gain() const { return d_gain; }
    double phase() const { return d_phase; }

    /*!
     * Adds the two nodes' signals, without noise.
     *
     * \param first The first node's samples.
     * \param second As many samples from the second node.
     * \param received Receives as many samples.
     * \param gains Receives both channel coefficients for each sample, the first node's
     *     first.
     */
    void apply(std::span<const sample> first,
               std::span<const sample> second,
               std::span<sample> received,
               std::span<sample> gains) const;

private:
    double d_gain;
    double d_phase;
};

} // namespace gr::iterlink
