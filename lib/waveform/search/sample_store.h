// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"

#include <cstdint>

namespace gr::iterlink {

//! The latest samples of each antenna, in a ring. Times count samples from the start of
//! the stream.
class sample_store
{
public:
    //! Its first sample will have the time `start`.
    explicit sample_store(std::size_t antennas, std::int64_t start = 0)
        : d_rings(antennas),
          d_origin(start),
          d_begin(start),
          d_end(start)
    {
    }

    std::size_t antennas() const { return d_rings.size(); }
    std::int64_t begin() const { return d_begin; }
    std::int64_t end() const { return d_end; }

    void add(antenna_inputs samples);
    void discard_before(std::int64_t time);

    //! Fills `out` from `time` on. What is not kept is zeros.
    void read(std::size_t antenna, std::int64_t time, std::span<sample> out) const;

    //! The same without a copy, unless `spare` is needed to join the ring's ends.
    std::span<const sample> view(std::size_t antenna,
                                 std::int64_t time,
                                 std::size_t count,
                                 std::vector<sample>& spare) const;

private:
    void make_room(std::size_t samples);
    std::size_t index_of(std::int64_t time) const
    {
        return static_cast<std::size_t>(time - d_origin) % d_rings[0].size();
    }

    antenna_symbols d_rings;
    std::int64_t d_origin; //!< a time whose index is 0
    std::int64_t d_begin;
    std::int64_t d_end;
};

} // namespace gr::iterlink
