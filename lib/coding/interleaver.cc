// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/interleaver.h>

#include "checks.h"
#include "coding/random.h"
#include "coding/tiled_permutation.h"

#include <gnuradio/iterlink/limits.h>

#include <numeric>
#include <optional>

namespace gr::iterlink {

class interleaver::table
{
public:
    explicit table(std::span<const std::uint32_t> order) : d_size(order.size())
    {
        // Up to here the frame fits the cache, and one step beats two.
        constexpr std::size_t longest_direct = std::size_t{ 1 } << 18;
        if (d_size > longest_direct)
            d_tiled.emplace(order);
        else
            d_order.assign(order.begin(), order.end());
    }

    std::size_t size() const { return d_size; }

    template <class T>
    void apply(std::span<const T> in, std::span<T> out) const
    {
        require_sizes(in.size(), out.size());
        if (d_tiled)
            return d_tiled->apply(in, out);
        const std::uint32_t* order = d_order.data();
        for (std::size_t index = 0; index < out.size(); ++index)
            out[index] = in[order[index]];
    }

    void undo(std::span<const float> in, std::span<float> out) const
    {
        require_sizes(in.size(), out.size());
        if (d_tiled)
            return d_tiled->undo(in, out);
        for (std::size_t index = 0; index < in.size(); ++index)
            out[d_order[index]] = in[index];
    }

private:
    void require_sizes(std::size_t in, std::size_t out) const
    {
        require_size("the interleaver's input", in, d_size);
        require_size("the interleaver's output", out, d_size);
    }

    std::size_t d_size;
    std::vector<std::uint32_t> d_order;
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
    d_table = std::make_shared<table>(order);
}

interleaver interleaver::random(int size, std::uint64_t seed)
{
    simd::buffer<std::uint32_t> order(
        in_range("the interleaver's size", size, 1, limits::coded_bits));
    std::iota(order.begin(), order.end(), 0);
    random_stream(seed).shuffle(std::span(order));
    return interleaver(order);
}

std::size_t interleaver::size() const { return d_table->size(); }

void interleaver::interleave(std::span<const std::uint8_t> in,
                             std::span<std::uint8_t> out) const
{
    d_table->apply(in, out);
}

void interleaver::interleave(std::span<const float> in, std::span<float> out) const
{
    d_table->apply(in, out);
}

void interleaver::deinterleave(std::span<const float> in, std::span<float> out) const
{
    d_table->undo(in, out);
}

} // namespace gr::iterlink
