// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/interleaving/tiled_permutation.h"

namespace gr::iterlink {

tiled_permutation::tiled_permutation(std::span<const std::uint32_t> order)
    : d_tiles((order.size() + tile_size - 1) / tile_size),
      d_runs(d_tiles * d_tiles),
      d_input_places(order.size()),
      d_dealt_places(order.size())
{
    const auto run_of = [&](std::size_t output) -> run& {
        return d_runs[order[output] / tile_size * d_tiles + output / tile_size];
    };
    for (std::size_t output = 0; output < order.size(); ++output)
        ++run_of(output).count;

    std::uint32_t in_input = 0;
    std::uint32_t in_output = 0;
    for (std::size_t major = 0; major < d_tiles; ++major) {
        for (std::size_t minor = 0; minor < d_tiles; ++minor) {
            run& by_input = d_runs[major * d_tiles + minor];
            by_input.in_input = in_input;
            in_input += by_input.count;
            run& by_output = d_runs[minor * d_tiles + major];
            by_output.in_output = in_output;
            in_output += by_output.count;
        }
    }

    for (run& each : d_runs)
        each.count = 0;
    for (std::size_t output = 0; output < order.size(); ++output) {
        run& dealt = run_of(output);
        d_input_places[dealt.in_input + dealt.count] = order[output] % tile_size;
        d_dealt_places[output] = (dealt.in_output + dealt.count) % tile_size;
        ++dealt.count;
    }
}

} // namespace gr::iterlink
