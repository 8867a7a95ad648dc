// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/interleaving/tiled_permutation.h"

namespace gr::iterlink {

tiled_permutation::tiled_permutation(std::span<const std::uint32_t> order)
    : d_tiles((order.size() + tile_size - 1) / tile_size),
      d_runs(d_tiles * d_tiles),
      d_input_indices(order.size()),
      d_staged_indices(order.size())
{
    const auto run_of = [&](std::size_t output) -> run& {
        return d_runs[order[output] / tile_size * d_tiles + output / tile_size];
    };
    for (std::size_t output = 0; output < order.size(); ++output)
        ++run_of(output).count;

    std::uint32_t input_start = 0;
    std::uint32_t output_start = 0;
    for (std::size_t major = 0; major < d_tiles; ++major) {
        for (std::size_t minor = 0; minor < d_tiles; ++minor) {
            run& by_input = d_runs[major * d_tiles + minor];
            by_input.input_start = input_start;
            input_start += by_input.count;
            run& by_output = d_runs[minor * d_tiles + major];
            by_output.output_start = output_start;
            output_start += by_output.count;
        }
    }

    for (run& each : d_runs)
        each.count = 0;
    for (std::size_t output = 0; output < order.size(); ++output) {
        run& moved = run_of(output);
        d_input_indices[moved.input_start + moved.count] = order[output] % tile_size;
        d_staged_indices[output] = (moved.output_start + moved.count) % tile_size;
        ++moved.count;
    }
}

} // namespace gr::iterlink
