// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/demapping/demap.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace gr::iterlink::simd {
namespace {

//! Whether the effect of one bit on the coefficients ever depends on the other bit. Both
//! are given as masks.
bool interact(const point_table& points, std::size_t one, std::size_t other)
{
    for (std::size_t label = 0; label < std::size_t{ 1 } << points.bits; ++label)
        for (std::size_t axis = 0; axis < points.features; ++axis) {
            const auto at = [&](std::size_t flips) {
                return points.coefficients[(label ^ flips) * points.features + axis];
            };
            if (std::abs(at(0) - at(one) - at(other) + at(one | other)) > 1e-6F)
                return true;
        }
    return false;
}

void find_axes(std::size_t features, point_table::part& part)
{
    constexpr std::size_t few = 4;
    const auto matters = [&](std::size_t axis) {
        for (std::size_t at = axis; at < part.coefficients.size(); at += features)
            if (std::abs(part.coefficients[at]) > 1e-6F)
                return true;
        return false;
    };
    std::vector<std::size_t> axes(features);
    std::iota(axes.begin(), axes.end(), 0);
    if (features < few ||
        std::stable_partition(axes.begin(), axes.end(), matters) - axes.begin() >
            std::ptrdiff_t{ few })
        return;
    part.axes.assign(axes.begin(), axes.begin() + few);
    for (std::size_t first = 0; first < part.coefficients.size(); first += features)
        for (const std::size_t axis : part.axes)
            part.on_axes.push_back(part.coefficients[first + axis]);
}

point_table::part part_of(const point_table& points, std::size_t mask)
{
    point_table::part part;
    for (std::size_t bit = 0; bit < points.bits; ++bit)
        if ((mask >> bit & 1) != 0)
            part.bits.push_back(bit);
    for (std::size_t label = 0; label <= mask; ++label)
        for (std::size_t axis = 0; (label & ~mask) == 0 && axis < points.features; ++axis)
            part.coefficients.push_back(
                points.coefficients[label * points.features + axis] -
                points.coefficients[axis]);
    find_axes(points.features, part);
    return part;
}

} // namespace

void point_table::find_parts()
{
    parts.clear();
    for (std::size_t left = (std::size_t{ 1 } << bits) - 1; left != 0;) {
        std::size_t mask = 0;
        for (std::size_t joining = left & -left; joining != 0;) {
            const std::size_t bit = joining & -joining;
            mask |= bit;
            left ^= bit;
            joining ^= bit;
            for (std::size_t other = 1; other <= left; other *= 2)
                if ((left & ~joining & other) != 0 && interact(*this, bit, other))
                    joining |= other;
        }
        parts.push_back(part_of(*this, mask));
    }
}

} // namespace gr::iterlink::simd
