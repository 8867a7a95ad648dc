// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/stream/stream_packet.h"

#include <functional>

namespace gr::iterlink {

//! Turns blocks into source and repair packets, each of which fills one burst.
class stream_encoder
{
public:
    //! With up to 24 source packets, this still fits the erasure code.
    static constexpr double most_redundancy = 9;

    //! The data bytes of the shortest burst that holds at least so many.
    using burst_filler = std::function<std::size_t(std::size_t)>;

    //! `redundancy` is the repair packets for each source packet.
    stream_encoder(double redundancy, burst_filler filled);

    std::vector<byte_string> packets_of(const stream_chunk& block);
    //! Leaves a number out, so that receivers know that the stream has a gap.
    void skip_block() { ++d_number; }

private:
    std::size_t packet_bytes_for(std::size_t block_bytes) const;

    double d_redundancy;
    burst_filler d_filled;
    std::uint32_t d_number = 0;
    double d_repairs_owed = 0; //!< the fraction of a packet that rounding has left
};

} // namespace gr::iterlink
