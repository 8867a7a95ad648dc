// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/gf2_rows.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

/*!
 * The parity checks that LT packets beyond those needed put on all of them. The packets
 * of a check add up to zero, and most checks take about half of the packets.
 */
struct packet_checks {
    packet_checks(const fountain_code& code, std::span<const std::uint32_t> indices);

    std::size_t count = 0; //!< of independent checks
    std::size_t width = 0; //!< the bits of a row, of which some are always zero
    gf2_rows of_packet;    //!< a bit for each check that the packet is in
};

/*!
 * The packets' places, with those that seem wrong last. It tells T wrong ones among N
 * apart if no few of their errors cancel, and about T + log2(N) packets are spare.
 * The method is that of Metzner and Kapturowski, "A General Decoding Technique Applicable
 * to Replicated File Disagreement Location and Concatenated Code Decoding".
 */
std::vector<std::size_t> soundest_first(const fountain_code& code,
                                        std::span<const std::uint32_t> indices,
                                        std::span<const std::uint8_t> payloads);

} // namespace gr::iterlink
