// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

namespace gr::iterlink {

//! Labelled points of one or more complex symbols. Bit j of a label is the j-th bit sent.
class ITERLINK_API constellation
{
public:
    /*!
     * 16 shortest vectors of the lattice D4, each the two symbols of an Alamouti block.
     * `labelling` is gray, anti-gray, anti-gray-steep, or 16 hex digits, of which digit i
     * is the point that carries label i.
     */
    static constellation sphere_packing(std::string_view labelling = "anti-gray");

    int bits_per_point() const { return d_bits_per_point; }
    int symbols_per_point() const
    {
        return static_cast<int>(d_symbols.size()) >> d_bits_per_point;
    }
    //! The symbols of label 0, then those of label 1, and so on.
    const std::vector<sample>& symbols() const { return d_symbols; }

    //! The number of symbols that carry `bits`. Throws unless they fill whole points.
    int symbols_for(int bits) const;

    //! Takes one bit a byte, in the lowest place.
    void map(std::span<const std::uint8_t> bits, std::span<sample> symbols) const;

    /*!
     * The exact soft demapper for a frame of `bits`. Its coded prior is as_floats() of
     * one observation z for each symbol s, scaled so that a point's log-likelihood is the
     * sum of Re(z conj(s)). It gives no coded extrinsic.
     */
    std::unique_ptr<siso> make_demapper(int bits) const;

private:
    constellation(int bits_per_point, std::vector<sample> symbols);

    int d_bits_per_point;
    std::vector<sample> d_symbols;
};

} // namespace gr::iterlink
