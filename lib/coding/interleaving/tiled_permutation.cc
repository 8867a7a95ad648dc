// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/interleaving/tiled_permutation.h"

namespace gr::iterlink {

tiled_permutation::tiled_permutation(std::span<const std::uint32_t> order)
    : d_size(order.size()),
      d_tiles((d_size + tile_size - 1) / tile_size),
      d_forward(tabulate(order))
{
}

const tiled_permutation::tables& tiled_permutation::backward() const
{
    std::call_once(d_has_backward, [this] { d_backward = inverted(d_forward); });
    return d_backward;
}

tiled_permutation::tables
tiled_permutation::tabulate(std::span<const std::uint32_t> order) const
{
    tables made{ std::vector<run>(d_tiles * d_tiles), simd::buffer<std::uint16_t>(d_size),
                 simd::buffer<std::uint16_t>(d_size) };
    const auto run_of = [&](std::size_t output) -> run& {
        return made.runs[order[output] / tile_size * d_tiles + output / tile_size];
    };
    for (std::size_t output = 0; output < order.size(); ++output)
        ++run_of(output).count;

    std::uint32_t input_start = 0;
    std::uint32_t output_start = 0;
    for (std::size_t major = 0; major < d_tiles; ++major) {
        for (std::size_t minor = 0; minor < d_tiles; ++minor) {
            run& by_input = made.runs[major * d_tiles + minor];
            by_input.input_start = input_start;
            input_start += by_input.count;
            run& by_output = made.runs[minor * d_tiles + major];
            by_output.output_start = output_start;
            output_start += by_output.count;
        }
    }

    for (run& each : made.runs)
        each.count = 0;
    for (std::size_t output = 0; output < order.size(); ++output) {
        run& moved = run_of(output);
        made.input_indices[moved.input_start + moved.count] = order[output] % tile_size;
        made.staged_indices[output] = (moved.output_start + moved.count) % tile_size;
        ++moved.count;
    }
    return made;
}

tiled_permutation::tables tiled_permutation::inverted(const tables& given) const
{
    tables made{ {},
                 simd::buffer<std::uint16_t>(d_size),
                 simd::buffer<std::uint16_t>(d_size) };
    for (std::size_t to = 0; to < d_tiles; ++to) {
        for (std::size_t from = 0; from < d_tiles; ++from) {
            const run moved = given.runs[from * d_tiles + to];
            made.runs.push_back({ moved.count, moved.output_start, moved.input_start });
        }
    }
    for (std::size_t item = 0; item < d_size; ++item) {
        const std::size_t first = item - item % tile_size;
        made.input_indices[first + given.staged_indices[item]] = item % tile_size;
        made.staged_indices[first + given.input_indices[item]] = item % tile_size;
    }
    return made;
}

} // namespace gr::iterlink
