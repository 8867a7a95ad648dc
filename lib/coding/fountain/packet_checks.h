// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/gf2_rows.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

/*!
 * The parity checks on a set of LT packets, which exist when there are more packets than
 * decoding needs. The packets of a check XOR to zero, and most checks involve about half
 * of the packets.
 */
struct packet_checks {
    packet_checks(const fountain_code& code, std::span<const std::uint32_t> indices);

    std::size_t count = 0; //!< the number of independent checks
    std::size_t width = 0; //!< the bits in a row, of which some are always zero
    gf2_rows of_packet;    //!< a row for each packet, with a bit for each check it is in
};

/*!
 * Locates corrupted packets. Returns the packets' positions in `indices`, with those that
 * seem corrupted last. It finds T corrupted packets among N if no small set of their
 * error patterns XORs to zero, and about T + log2(N) packets are redundant.
 *
 * The method is that of Metzner and Kapturowski, "A General Decoding Technique Applicable
 * to Replicated File Disagreement Location and Concatenated Code Decoding".
 */
std::vector<std::size_t> order_by_reliability(const fountain_code& code,
                                              std::span<const std::uint32_t> indices,
                                              std::span<const std::uint8_t> payloads);

} // namespace gr::iterlink
