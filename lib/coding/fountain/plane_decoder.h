// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/fountain/packet_checks.h"

namespace gr::iterlink {

/*!
 * Soft decoding of an LT code. One bit of every packet makes a plane, and each plane is a
 * word of the same linear code. A plane is solved if all its errors lie among its weakest
 * bits, of which the checks can stand in for nearly one each.
 */
class plane_decoder
{
public:
    //! A packet's `planes` bits start every `stride` LLRs.
    plane_decoder(const fountain_code& code,
                  std::span<const std::uint32_t> indices,
                  std::size_t planes,
                  std::size_t stride);

    //! Makes the LLRs of each plane that it solves certain in `known`. Returns how many.
    std::size_t solve(std::span<const float> llrs, std::span<float> known);

    bool done() const { return d_open.empty(); }

private:
    bool solve_plane();
    std::optional<std::size_t> reduce(std::span<gf2_rows::word> row,
                                      std::size_t erased) const;

    packet_checks d_checks;
    std::size_t d_stride;
    std::size_t d_check_words;
    std::vector<std::size_t> d_open;
    std::vector<std::uint32_t> d_checked; //!< the packets that are in a check
    std::vector<float> d_llrs;            //!< of one plane
    //! A row is checks, then a bit for each erased bit that went into it. The last two
    //! are spare.
    gf2_rows d_echelon;
    std::vector<std::uint8_t> d_filled;
};

} // namespace gr::iterlink
