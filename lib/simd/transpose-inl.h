// SPDX-License-Identifier: GPL-3.0-or-later
// Transposes between rows in memory and the lanes of vectors: row r is lane r.
#if defined(ITERLINK_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_TRANSPOSE_INL
#undef ITERLINK_TRANSPOSE_INL
#else
#define ITERLINK_TRANSPOSE_INL
#endif

#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Four successive values of every row.
using quad = std::array<floats, 4>;

#if HWY_TARGET == HWY_SCALAR
template <class Row>
HWY_INLINE quad load_quad(const Row& row)
{
    return { splat(row(0)[0]), splat(row(0)[1]), splat(row(0)[2]), splat(row(0)[3]) };
}

template <class Row>
HWY_INLINE void store_quad(const quad& columns, const Row& row)
{
    unrolled<4>([&](auto at) { row(0)[at] = hn::GetLane(columns[at]); });
}
#else
//! Transposes the 4 x 4 floats in each 128-bit block. Shuffles across blocks are slower,
//! so that part of a transposition is left to the loads and the stores.
HWY_INLINE quad transposed_blocks(const quad& in)
{
    const float_tag tag;
    const quad mixed{ hn::InterleaveLower(in[0], in[2]),
                      hn::InterleaveLower(in[1], in[3]),
                      hn::InterleaveUpper(tag, in[0], in[2]),
                      hn::InterleaveUpper(tag, in[1], in[3]) };
    return { hn::InterleaveLower(mixed[0], mixed[1]),
             hn::InterleaveUpper(tag, mixed[0], mixed[1]),
             hn::InterleaveLower(mixed[2], mixed[3]),
             hn::InterleaveUpper(tag, mixed[2], mixed[3]) };
}

//! Block b comes from row first + 4 b.
template <class Tag, class Row>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const Row& row, std::size_t first)
{
    constexpr std::size_t lanes = hn::MaxLanes(Tag());
    if constexpr (lanes == 4)
        return hn::LoadU(tag, row(first));
    else
        return hn::Combine(tag, load_blocks(hn::Half<Tag>(), row, first + lanes / 2),
                           load_blocks(hn::Half<Tag>(), row, first));
}

template <class Tag, class Row>
HWY_INLINE void
store_blocks(hn::Vec<Tag> blocks, Tag tag, const Row& row, std::size_t first)
{
    constexpr std::size_t lanes = hn::MaxLanes(Tag());
    if constexpr (lanes == 4) {
        hn::StoreU(blocks, tag, row(first));
    } else {
        const hn::Half<Tag> half;
        store_blocks(hn::LowerHalf(half, blocks), half, row, first);
        store_blocks(hn::UpperHalf(half, blocks), half, row, first + lanes / 2);
    }
}

//! row(r) points to the four values of lane r.
template <class Row>
HWY_INLINE quad load_quad(const Row& row)
{
    quad blocks;
    unrolled<4>([&](auto at)
                    HWY_ATTR { blocks[at] = load_blocks(float_tag(), row, at); });
    return transposed_blocks(blocks);
}

template <class Row>
HWY_INLINE void store_quad(const quad& columns, const Row& row)
{
    const quad blocks = transposed_blocks(columns);
    unrolled<4>([&](auto at)
                    HWY_ATTR { store_blocks(blocks[at], float_tag(), row, at); });
}
#endif

//! Calls `body` with the first column of each quad of at least 4 columns. The last quad
//! may overlap the one before it.
template <class Count, class Body>
HWY_INLINE void each_quad(Count columns, const Body& body)
{
    const auto run = [&](std::size_t number) HWY_ATTR {
        body(std::min<std::size_t>(4 * number, columns - 4));
    };
    if constexpr (std::is_integral_v<Count>)
        each((columns + 3) / 4, run);
    else
        unrolled<(Count::value + 3) / 4>(run);
}

//! Loads the first `count` values of every row, which must be at least 4.
template <class Row, class Count>
HWY_INLINE void load_rows(const Row& row, Count count, floats* columns)
{
    each_quad(count, [&](std::size_t column) HWY_ATTR {
        const quad four = load_quad([&](std::size_t lane) { return row(lane) + column; });
        unrolled<4>([&](auto at) HWY_ATTR { columns[column + at] = four[at]; });
    });
}

template <class Row, class Count>
HWY_INLINE void store_rows(const floats* columns, Count count, const Row& row)
{
    each_quad(count, [&](std::size_t column) HWY_ATTR {
        const floats* four = columns + column;
        store_quad({ four[0], four[1], four[2], four[3] },
                   [&](std::size_t lane) { return row(lane) + column; });
    });
}

//! The most floats in a group of load_groups() and store_groups().
inline constexpr std::size_t largest_group = 128;
using staged_groups = std::array<float, largest_group * float_lanes>;

HWY_NOINLINE inline void
stage(std::span<const float> rest, std::size_t count, staged_groups& staged)
{
    std::fill(std::copy(rest.begin(), rest.end(), staged.begin()),
              staged.begin() + count * float_lanes, 0.0F);
}

//! Loads successive groups of `count` values, one group into each lane, starting at group
//! `first`. Values past the end read as zeros.
template <class Count>
HWY_INLINE void
load_groups(std::span<const float> values, std::size_t first, Count count, floats* parts)
{
    staged_groups staged;
    const float* groups = staged.data();
    if (HWY_LIKELY((first + float_lanes) * count <= values.size()))
        groups = &values[first * count];
    else
        stage(values.subspan(std::min(first * count, values.size())), count, staged);
    if (count == 1)
        parts[0] = hn::LoadU(float_tag(), groups);
    else if (count == 2)
        hn::LoadInterleaved2(float_tag(), groups, parts[0], parts[1]);
    else if (count == 3)
        hn::LoadInterleaved3(float_tag(), groups, parts[0], parts[1], parts[2]);
    else
        load_rows([=](std::size_t lane) { return groups + lane * count; }, count, parts);
}

//! The inverse of load_groups(). It writes as far as the span reaches.
template <class Count>
HWY_INLINE void
store_groups(const floats* parts, Count count, std::span<float> values, std::size_t first)
{
    staged_groups staged;
    const bool whole = (first + float_lanes) * count <= values.size();
    float* groups = HWY_LIKELY(whole) ? &values[first * count] : staged.data();
    if (count == 1)
        hn::StoreU(parts[0], float_tag(), groups);
    else if (count == 2)
        hn::StoreInterleaved2(parts[0], parts[1], float_tag(), groups);
    else if (count == 3)
        hn::StoreInterleaved3(parts[0], parts[1], parts[2], float_tag(), groups);
    else
        store_rows(parts, count, [=](std::size_t lane) { return groups + lane * count; });
    if (HWY_UNLIKELY(!whole))
        std::copy_n(groups, values.size() - first * count, &values[first * count]);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
