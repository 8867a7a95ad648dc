// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::iterlink {

//! A packet erasure channel: it loses complete packets, as a congested network does.
class erasure_channel
{
public:
    erasure_channel(double probability, std::uint64_t seed);

    //! Whether packet `number` gets through. Each is lost independently of the others.
    bool passes(std::uint64_t number) const;

    //! How many of `packets` are expected to get through, to the nearest whole number.
    int survivor_count(int packets) const;

    //! A random choice of exactly survivor_count() indices below `packets`, in increasing
    //! order.
    std::vector<std::uint32_t> survivors(int packets) const;

private:
    double d_probability;
    std::uint64_t d_seed;
};

} // namespace gr::iterlink
