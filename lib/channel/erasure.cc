// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/erasure.h"

#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <cmath>

namespace gr::iterlink {

erasure_channel::erasure_channel(double probability, std::uint64_t seed)
    : d_probability(in_range("the erasure probability", probability, 0, 1)),
      d_seed(seed)
{
}

bool erasure_channel::passes(std::uint64_t number) const
{
    return random_stream(d_seed, number).uniform() >= d_probability;
}

int erasure_channel::survivor_count(int packets) const
{
    return static_cast<int>(std::lround(
        in_range("packets", packets, 0, limits::coded_bits) * (1 - d_probability)));
}

std::vector<std::uint32_t> erasure_channel::survivors(int packets) const
{
    const std::size_t wanted = survivor_count(packets);
    random_stream random(d_seed);
    std::vector<std::uint32_t> kept;
    for (int number = 0; number < packets; ++number)
        if (random.below(packets - number) < wanted - kept.size())
            kept.push_back(number);
    return kept;
}

} // namespace gr::iterlink
