// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

//! The paths from two nodes to a relay. The first has gain 1, and these are the second's.
class ITERLINK_API two_way_paths
{
public:
    explicit two_way_paths(double gain = 1, double phase = 0);

    double gain() const { return d_gain; }
    double phase() const { return d_phase; }

    //! `gains` gets both paths' gains for each sample.
    void apply(std::span<const sample> first,
               std::span<const sample> second,
               std::span<sample> received,
               std::span<sample> gains) const;

private:
    double d_gain;
    double d_phase;
};

} // namespace gr::iterlink
