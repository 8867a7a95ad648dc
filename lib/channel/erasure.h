// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::iterlink {

//! Loses whole packets, as a congested network does.
class erasure_channel
{
public:
    erasure_channel(double probability, std::uint64_t seed);

    //! Whether packet `number` gets through. Each is lost independently of the others.
    bool passes(std::uint64_t number) const;

    //! How many of `packets` are expected to get through, to the nearest whole number.
    int survivor_count(int packets) const;

    //! Exactly survivor_count() of the numbers below `packets`, at random, in order.
    std::vector<std::uint32_t> survivors(int packets) const;

private:
    double d_probability;
    std::uint64_t d_seed;
};

} // namespace gr::iterlink
