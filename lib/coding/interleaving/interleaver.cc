// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/interleaving/interleaver.h>

#include "coding/interleaving/tiled_permutation.h"
#include "coding/stages/rows.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <cstring>
#include <numeric>
#include <optional>

namespace gr::iterlink {

class interleaver::table
{
public:
    table(std::span<const std::uint32_t> order, bool of_rows) : d_size(order.size())
    {
        // Up to this size the frame fits the cache, and a direct permutation is faster
        // than the two steps of a tiled one.
        constexpr std::size_t longest_direct = std::size_t{ 1 } << 18;
        if (d_size > longest_direct && !of_rows) {
            d_tiled.emplace(order);
            return;
        }
        d_order.assign(order.begin(), order.end());
        d_inverse.resize(d_size);
        for (std::uint32_t index = 0; index < d_size; ++index)
            d_inverse[order[index]] = index;
    }

    std::size_t size() const { return d_size; }

    template <class T>
    void apply(std::span<const T> in, std::span<T> out, std::size_t width) const
    {
        require_sizes(in.size(), out.size(), width);
        if (d_tiled)
            return d_tiled->apply(in, out);
        gather(d_order, width, in.data(), out.data());
    }

    void undo(std::span<const float> in, std::span<float> out, std::size_t width) const
    {
        require_sizes(in.size(), out.size(), width);
        if (d_tiled)
            return d_tiled->undo(in, out);
        gather(d_inverse, width, in.data(), out.data());
    }

private:
    template <class T>
    static void
    gather(std::span<const std::uint32_t> sources, std::size_t width, const T* in, T* out)
    {
        if (std::has_single_bit(width) && width <= most_lanes)
            return gather_rows(in, sources, width, out, width);
        for (const std::size_t source : sources)
            out = std::copy_n(in + source * width, width, out);
    }

    void require_sizes(std::size_t in, std::size_t out, std::size_t width) const
    {
        require_size("the interleaver's input", in, d_size * width);
        require_size("the interleaver's output", out, d_size * width);
    }

    std::size_t d_size;
    std::vector<std::uint32_t> d_order;
    std::vector<std::uint32_t>
        d_inverse; //!< scattered reads are faster than scattered writes
    std::optional<tiled_permutation> d_tiled;
};

interleaver::interleaver(std::span<const std::uint32_t> order)
{
    std::vector<bool> taken(
        in_range("the interleaver's size", order.size(), 1, limits::coded_bits));
    for (const std::uint32_t index : order) {
        if (index >= order.size() || taken[index])
            refuse("order must hold each of 0 to {} once, but has one {} too many",
                   order.size() - 1, index);
        taken[index] = true;
    }
    d_table = std::make_shared<table>(order, false);
}

interleaver interleaver::none(int size)
{
    std::vector<std::uint32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    return interleaver(order);
}

interleaver interleaver::random(int size, std::uint64_t seed)
{
    simd::buffer<std::uint32_t> order(
        in_range("the interleaver's size", size, 1, limits::coded_bits));
    std::iota(order.begin(), order.end(), 0);
    random_stream(seed).shuffle(std::span(order));
    return interleaver(order);
}

interleaver interleaver::random_by_place(int size, int places, std::uint64_t seed)
{
    std::vector<std::uint32_t> order(
        in_range("the interleaver's size", size, 1, limits::coded_bits));
    in_range("places", places, 1, limits::coded_bits);
    for (int position = 0; position < std::min(places, size); ++position) {
        std::vector<std::uint32_t> indices;
        for (int index = position; index < size; index += places)
            indices.push_back(index);
        random_stream(seed, position).shuffle(std::span(indices));
        for (std::size_t group = 0; group < indices.size(); ++group)
            order[group * places + position] = indices[group];
    }
    return interleaver(order);
}

std::vector<std::uint32_t> interleaver::sources() const
{
    std::vector<std::uint32_t> rows(d_table->size());
    std::vector<std::uint32_t> moved(rows.size());
    std::iota(rows.begin(), rows.end(), 0);
    d_table->apply<std::uint32_t>(rows, moved, 1);
    return moved;
}

interleaver interleaver::widened(int width) const
{
    interleaver wide = *this;
    wide.d_width *= in_range("width", width, 1, 1024);
    wide.d_table = std::make_shared<table>(sources(), true);
    return wide;
}

std::size_t interleaver::size() const { return d_table->size() * d_width; }

void interleaver::interleave(std::span<const std::uint8_t> in,
                             std::span<std::uint8_t> out) const
{
    d_table->apply(in, out, d_width);
}

void interleaver::interleave(std::span<const float> in, std::span<float> out) const
{
    d_table->apply(in, out, d_width);
}

void interleaver::deinterleave(std::span<const float> in, std::span<float> out) const
{
    d_table->undo(in, out, d_width);
}

} // namespace gr::iterlink
