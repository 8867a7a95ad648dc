// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

//! A signal constellation with its bit labelling. A point is one or two complex symbols,
//! and the mean energy of a point is 1. Bit j of a label is the j-th bit sent.
class ITERLINK_API constellation
{
public:
    /*!
     * \param symbols The symbols of label 0, then those of label 1, and so on, for 2 to
     *     1024 points, a power of two. They may have any scale, but must be finite and
     * not all zero. \param symbols_per_point 1 or 2.
     */
    explicit constellation(std::vector<sample> symbols, int symbols_per_point = 1);

    /*!
     * A constellation by name. docs/formats.md numbers the points.
     * \param modulation bpsk, qpsk, 8psk, 16qam, 64qam, 256qam, 1024qam, 16apsk, 32apsk,
     *     sp16, or a result of text(). An APSK's ring ratios may follow a colon.
     * \param labelling gray, anti-gray, set-partition, or the point of each label in
     *     hexadecimal: each with as many digits as the last point has.
     */
    static constellation named(std::string_view modulation,
                               std::string_view labelling = "gray");

    //! The modulations that have a name.
    static std::vector<std::string> names();

    //! Sphere-packing modulation, sp16: 16 of the shortest vectors of the lattice D4, as
    //! pairs of symbols. It also has the labelling anti-gray-steep.
    static constellation sphere_packing(std::string_view labelling = "anti-gray")
    {
        return named("sp16", labelling);
    }

    /*!
     * Converts a gr-digital constellation, whose values are sent most significant bit
     * first.
     *
     * \param symbols The points, with the constructor's limits.
     * \param symbols_per_point 1 or 2.
     * \param codes The index of the point for each value. If it is empty, value v is
     *     point v.
     */
    static constellation from_gnuradio(const std::vector<sample>& symbols,
                                       int symbols_per_point,
                                       const std::vector<int>& codes);

    //! The exact points and labels as text, for a link's `modulation` parameter.
    std::string text() const;

    int bits_per_point() const { return d_bits_per_point; }
    int symbols_per_point() const
    {
        return static_cast<int>(d_symbols.size()) >> d_bits_per_point;
    }
    const std::vector<sample>& symbols() const { return d_symbols; }
    //! Whether all symbols have the same energy.
    bool constant_modulus() const;

    //! The number of symbols that carry `bits` bits, 1 to limits::coded_bits. Throws
    //! unless that is a multiple of bits_per_point().
    int symbols_for(int bits) const;

    /*!
     * Maps bits to symbols.
     *
     * \param bits One bit per byte, in the least significant position.
     * \param symbols Receives symbols_for(bits.size()) symbols.
     */
    void map(std::span<const std::uint8_t> bits, std::span<sample> symbols) const;

private:
    int d_bits_per_point;
    std::vector<sample> d_symbols;
};

} // namespace gr::iterlink
