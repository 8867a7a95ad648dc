// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/fountain/packet_checks.h"

namespace gr::iterlink {

/*!
 * Soft-decision decoding of an LT code. The bits at one position of every packet form a
 * bit plane, and each plane is a codeword of the same linear code.
 *
 * The decoder erases a plane's least reliable bits and solves the parity checks for them,
 * much as ordered-statistics decoding of order 0 does. It succeeds if all errors are
 * among the erased bits, and it can erase nearly one bit for each check.
 */
class plane_decoder
{
public:
    //! Each packet has `planes` bits, and the packets' LLRs start `stride` apart.
    plane_decoder(const fountain_code& code,
                  std::span<const std::uint32_t> indices,
                  std::size_t planes,
                  std::size_t stride);

    /*!
     * Tries the unsolved planes, and writes the bits of each one that it solves to
     * `known` as LLRs of the largest magnitude. Returns the number that it solved.
     *
     * The time grows with the square of the erased bits. If the caller `comes_back` with
     * LLRs that the solved planes have improved, the hard planes are left until then.
     */
    std::size_t
    solve(std::span<const float> llrs, std::span<float> known, bool comes_back = false);

    bool done() const { return d_unsolved_planes.empty(); }

private:
    void try_planes(std::size_t most_erased);
    void order_by_magnitude(std::span<const float> llrs);
    bool solve_plane(std::span<float> llrs, std::size_t most_erased);
    std::optional<std::size_t> reduce(std::span<gf2_rows::word> row,
                                      std::vector<std::uint32_t>& added) const;

    packet_checks d_checks;
    std::size_t d_stride;
    std::vector<std::size_t> d_unsolved_planes;
    std::vector<std::uint32_t> d_checked;        //!< the packets that are in a check
    std::vector<std::vector<float>> d_llrs;      //!< of each plane, by packet
    std::vector<std::uint32_t> d_least_reliable; //!< one plane's packets, sorted
    //! Row i, if it is filled, has its first one at check i. The last two are scratch
    //! space.
    gf2_rows d_echelon;
    gf2_rows
        d_leading; //!< the word of each row that has its first one, for the cache's sake
    std::vector<std::uint8_t> d_filled;
};

} // namespace gr::iterlink
