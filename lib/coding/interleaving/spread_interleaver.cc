// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/interleaving/spread_interleaver.h"

#include "util/random.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

interleaver make_spread_interleaver(int bits, int copies, std::uint64_t seed)
{
    constexpr int spread = 16;
    constexpr int max_draws = 32;
    constexpr int unplaced = -1;
    const int size = bits * copies;
    std::vector<std::uint32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::vector<int> position_of(size, unplaced);
    std::vector<int> owners; // the information bit whose copy is at each output so far
    std::vector<int> last_position(bits, -2 * spread);

    // Whether this bit at this position would be close to another of its own copies, or
    // to a bit that one of those copies is already close to.
    const auto closes_cycle = [&](int bit, int position) {
        for (int copy = bit; copy < size; copy += bits) {
            if (position_of[copy] == unplaced)
                continue;
            for (int neighbour = std::max(0, position_of[copy] - spread);
                 neighbour < std::min(position, position_of[copy] + spread + 1);
                 ++neighbour)
                if (last_position[owners[neighbour]] >= position - spread)
                    return true;
        }
        return false;
    };
    random_stream random(seed);
    for (int position = 0; position < size; ++position) {
        int draws = 0;
        do
            std::swap(order[position], order[position + random.below(size - position)]);
        while (++draws < max_draws &&
               closes_cycle(static_cast<int>(order[position] % bits), position));
        position_of[order[position]] = position;
        last_position[owners.emplace_back(order[position] % bits)] = position;
    }
    return interleaver(order);
}

} // namespace gr::iterlink
