// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/long_frames/ratio_frames.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::iterlink::simd {

// In a cube, the edges from label 0 lead to the four nearest points.
std::optional<box_of_points> box_of_points::find_in(const point_table& points)
{
    if (points.bits != edges || points.features != edges)
        return std::nullopt;
    using place = std::array<float, edges>;
    const auto place_of = [&](std::size_t label) {
        place from_first;
        for (std::size_t axis = 0; axis < edges; ++axis)
            from_first[axis] =
                points.coefficients[label * edges + axis] - points.coefficients[axis];
        return from_first;
    };
    std::array<std::uint8_t, 16> by_distance;
    std::iota(by_distance.begin(), by_distance.end(), 0);
    const auto sort_from = [&](const place& centre) {
        const auto distance = [&](std::size_t label) {
            const place own = place_of(label);
            return std::inner_product(own.begin(), own.end(), centre.begin(), 0.0F,
                                      std::plus(),
                                      [](float a, float b) { return (a - b) * (a - b); });
        };
        std::stable_sort(
            by_distance.begin(), by_distance.end(),
            [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
        return distance(by_distance[0]);
    };

    box_of_points box{};
    sort_from({});
    for (std::size_t edge = 0; edge < edges; ++edge)
        box.directions[edge] = place_of(by_distance[edge + 1]);
    unsigned found = 0;
    for (std::size_t corner = 0; corner < box.labels.size(); ++corner) {
        place sum{};
        for (std::size_t edge = 0; edge < edges; ++edge)
            if ((corner >> edge & 1) != 0)
                std::transform(sum.begin(), sum.end(), box.directions[edge].begin(),
                               sum.begin(), std::plus());
        if (sort_from(sum) > 1e-10F)
            return std::nullopt;
        box.labels[corner] = by_distance[0];
        found |= 1U << by_distance[0];
    }
    return found == 0xffff ? std::optional(box) : std::nullopt;
}

} // namespace gr::iterlink::simd
