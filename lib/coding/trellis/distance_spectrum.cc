// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/trellis/distance_spectrum.h"

#include <bit>
#include <map>
#include <numeric>

namespace gr::iterlink {

distance_spectrum find_distance_spectrum(const trellis& graph,
                                         const std::vector<int>& pattern,
                                         int largest_weight)
{
    const int period = static_cast<int>(std::lcm(pattern.size(), graph.coded_bits())) /
                       graph.coded_bits();
    const auto weight_of = [&](int output, int step) {
        int weight = 0;
        for (int bit = 0; bit < graph.coded_bits(); ++bit)
            weight += output >> bit &
                      pattern[(step * graph.coded_bits() + bit) % pattern.size()];
        return weight;
    };
    struct paths {
        double count = 0;
        double wrong_bits = 0;
    };

    distance_spectrum spectrum{ std::vector<double>(largest_weight + 1),
                                std::vector<double>(largest_weight + 1) };
    for (int start = 0; start < period; ++start) {
        // The paths that have left state 0 and not yet returned, by state and Hamming
        // weight.
        std::map<std::pair<int, int>, paths> open{ { { 0, 0 }, { 1.0 / period, 0 } } };
        for (int step = start; !open.empty(); ++step) {
            std::map<std::pair<int, int>, paths> next;
            for (const auto& [state_and_weight, before] : open) {
                for (int input = step == start ? 1 : 0; input < 1 << graph.data_bits();
                     ++input) {
                    const int state = graph.next_state(state_and_weight.first, input);
                    const int weight =
                        state_and_weight.second +
                        weight_of(graph.output(state_and_weight.first, input), step);
                    if (weight > largest_weight)
                        continue;
                    (state == 0 ? spectrum.events[weight]
                                : next[{ state, weight }].count) += before.count;
                    (state == 0 ? spectrum.wrong_bits[weight]
                                : next[{ state, weight }].wrong_bits) +=
                        before.wrong_bits +
                        before.count * std::popcount(static_cast<unsigned>(input));
                }
            }
            open = std::move(next);
        }
    }
    return spectrum;
}

} // namespace gr::iterlink
