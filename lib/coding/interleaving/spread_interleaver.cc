// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/interleaving/spread_interleaver.h"

#include "util/random.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

interleaver spread_copies(int bits, int copies, std::uint64_t seed)
{
    constexpr int reach = 16;
    constexpr int most_draws = 32;
    constexpr int unplaced = -1;
    const int size = bits * copies;
    std::vector<std::uint32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    std::vector<int> place_of(size, unplaced);
    std::vector<int> owners; // the bit at each place so far
    std::vector<int> last_place(bits, -2 * reach);

    const auto closes_cycle = [&](int bit, int place) {
        for (int copy = bit; copy < size; copy += bits) {
            if (place_of[copy] == unplaced)
                continue;
            for (int near = std::max(0, place_of[copy] - reach);
                 near < std::min(place, place_of[copy] + reach + 1); ++near)
                if (last_place[owners[near]] >= place - reach)
                    return true;
        }
        return false;
    };
    random_stream random(seed);
    for (int place = 0; place < size; ++place) {
        int draws = 0;
        do
            std::swap(order[place], order[place + random.below(size - place)]);
        while (++draws < most_draws &&
               closes_cycle(static_cast<int>(order[place] % bits), place));
        place_of[order[place]] = place;
        last_place[owners.emplace_back(order[place] % bits)] = place;
    }
    return interleaver(order);
}

} // namespace gr::iterlink
