// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

/*!
 * Labelled points of one or two complex symbols, with a mean energy of 1 a point.
 * Bit j of a label is the j-th bit sent.
 */
class ITERLINK_API constellation
{
public:
    //! The symbols of label 0, then those of label 1, and so on, at any scale.
    explicit constellation(std::vector<sample> symbols, int symbols_per_point = 1);

    /*!
     * `modulation` is bpsk, qpsk, 8psk, 16qam, 64qam, sp16, or what text() gave.
     * `labelling` is gray, anti-gray, set-partition, or the point of each label in hex.
     * docs/formats.md numbers the points.
     */
    static constellation named(std::string_view modulation,
                               std::string_view labelling = "gray");

    //! sp16: 16 shortest vectors of the lattice D4. It has the labelling anti-gray-steep
    //! too.
    static constellation sphere_packing(std::string_view labelling = "anti-gray")
    {
        return named("sp16", labelling);
    }

    //! As in gr-digital: value v is point codes[v], or v if `codes` is empty, top bit
    //! first.
    static constellation from_gnuradio(const std::vector<sample>& symbols,
                                       int symbols_per_point,
                                       const std::vector<int>& codes);

    //! These very points and labels, as the value of a link's `modulation`.
    std::string text() const;

    int bits_per_point() const { return d_bits_per_point; }
    int symbols_per_point() const
    {
        return static_cast<int>(d_symbols.size()) >> d_bits_per_point;
    }
    const std::vector<sample>& symbols() const { return d_symbols; }
    //! Whether all symbols have one energy.
    bool constant_modulus() const;

    //! The number of symbols that carry `bits`. Throws unless they fill whole points.
    int symbols_for(int bits) const;

    //! Takes one bit a byte, in the lowest place.
    void map(std::span<const std::uint8_t> bits, std::span<sample> symbols) const;

private:
    int d_bits_per_point;
    std::vector<sample> d_symbols;
};

} // namespace gr::iterlink
