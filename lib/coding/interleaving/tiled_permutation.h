// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <span>

namespace gr::iterlink {

/*!
 * A permutation that is too long for the cache, done in two steps whose random accesses
 * each stay inside one tile. First each input tile distributes its items to their output
 * tiles, in one contiguous run for each. Then each output tile puts the items that it
 * received in order.
 */
class tiled_permutation
{
public:
    //! Output i is input order[i].
    explicit tiled_permutation(std::span<const std::uint32_t> order);

    template <class T>
    void apply(std::span<const T> in, std::span<T> out) const
    {
        permute(d_forward, in, out);
    }

    //! The inverse has tables of its own, since a scatter takes twice as long as a
    //! gather.
    template <class T>
    void undo(std::span<const T> in, std::span<T> out) const
    {
        permute(backward(), in, out);
    }

private:
    static constexpr std::size_t tile_size = std::size_t{ 1 } << 15;

    //! The items that one input tile has for one output tile.
    struct run {
        std::uint32_t count = 0;
        std::uint32_t input_start = 0;  //!< its start, with runs sorted by input tile
        std::uint32_t output_start = 0; //!< its start, with runs sorted by output tile
    };

    struct tables {
        std::vector<run> runs; //!< sorted by input tile
        //! For each item of each run, its index in its input tile.
        simd::buffer<std::uint16_t> input_indices;
        //! For each output, its index in its tile after the first step.
        simd::buffer<std::uint16_t> staged_indices;
    };

    tables tabulate(std::span<const std::uint32_t> order) const;
    tables inverted(const tables& given) const;
    //! A transmitter never needs them.
    const tables& backward() const;

    template <class T>
    void permute(const tables& with, std::span<const T> in, std::span<T> out) const
    {
        std::vector<T> tile(tile_size);
        const auto load = [&](std::span<const T> items, std::size_t first) {
            const std::size_t count = std::min(tile_size, d_size - first);
            std::copy_n(&items[first], count, tile.data());
            return count;
        };
        for (std::size_t from = 0; from < d_tiles; ++from) {
            load(in, from * tile_size);
            for (const run moved : std::span(with.runs).subspan(from * d_tiles, d_tiles))
                gather(tile.data(), with.input_indices.data() + moved.input_start,
                       moved.count, out.data() + moved.output_start);
        }
        for (std::size_t first = 0; first < d_size; first += tile_size)
            gather(tile.data(), &with.staged_indices[first], load(out, first),
                   &out[first]);
    }

    template <class T>
    static void gather(const T* in,
                       const std::uint16_t* indices,
                       std::size_t count,
                       T* __restrict out)
    {
#pragma GCC unroll 8
        for (std::size_t index = 0; index < count; ++index)
            out[index] = in[indices[index]];
    }

    std::size_t d_size;
    std::size_t d_tiles;
    tables d_forward;
    mutable tables d_backward;
    mutable std::once_flag d_has_backward;
};

} // namespace gr::iterlink
