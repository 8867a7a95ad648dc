// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/source_block.h"

#include <gnuradio/iterlink/coding/fountain.h>

#include <unordered_set>

namespace gr::iterlink {

/*!
 * Takes the LT packets of one source block until its hash holds. If a wrong packet spoils
 * it, spare packets show which. It begins again only if they cannot.
 */
class block_solver
{
public:
    block_solver(const fountain_code& code, fountain_method method);

    //! Returns whether the packet was new.
    bool add(std::uint32_t index, std::span<const std::uint8_t> payload);

    std::size_t packets_taken() const { return d_indices.size(); }
    bool spoiled() const { return d_next_search > 0; }
    //! Whether to begin again.
    bool hopeless() const;

    std::optional<source_block> solved;

private:
    void search();

    fountain_code d_code;
    std::optional<fountain_decoder> d_decoder;
    std::unordered_set<std::uint32_t> d_seen;
    std::vector<std::uint32_t> d_indices;
    std::vector<std::uint8_t> d_payloads;
    std::size_t d_needed = 0;      //!< for the first solution
    std::size_t d_next_search = 0; //!< in packets beyond those
};

} // namespace gr::iterlink
