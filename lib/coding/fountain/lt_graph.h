// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"

#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

//! The graph of an LT code: which source packets each coded packet combines.
//! docs/formats.md specifies it.
class lt_graph
{
public:
    explicit lt_graph(const fountain_code& code);

    const fountain_code& code() const { return d_code; }

    //! The distinct source packets of coded packet `index`, valid until the next call.
    std::span<const std::uint16_t> neighbours(std::uint32_t index)
    {
        return neighbours(d_code.seed, index);
    }
    //! The same for a code that differs only in its seed.
    std::span<const std::uint16_t> neighbours(std::uint64_t seed, std::uint32_t index);

private:
    std::uint32_t draw_degree(random_stream& random) const;

    fountain_code d_code;
    std::vector<double> d_cumulative_weights; //!< of degrees 1, 2, ...
    std::vector<std::uint16_t> d_neighbours;
    std::vector<std::uint8_t> d_chosen;
};

} // namespace gr::iterlink
