// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/source_block.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

/*!
 * Takes the LT packets of one source block until its hash holds. If wrong packets spoil
 * the block, the next few packets locate them, as coding/fountain/packet_checks.h says.
 * In case that fails, those packets also start a new attempt.
 */
class block_solver
{
public:
    block_solver(const fountain_code& code, fountain_method method);

    void add(std::uint32_t index, std::span<const std::uint8_t> payload);

    int hash_failures() const { return d_hash_failures; }
    //! In this attempt.
    int packets_taken() const { return d_decoder.packets_taken(); }

    std::optional<source_block> solved;

private:
    void begin_again();
    void leave_out_wrong_packets();

    fountain_code d_code;
    fountain_method d_method;
    fountain_decoder d_decoder;
    //! The packets of the last attempt that failed, then those of this one.
    std::vector<std::uint32_t> d_indices;
    std::vector<std::uint8_t> d_payloads;
    int d_next_search = 0; //!< in packets of this attempt
    int d_hash_failures = 0;
};

} // namespace gr::iterlink
