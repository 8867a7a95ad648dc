// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/signal/differential.h"

#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/signal/differential.cc"
#include <hwy/foreach_target.h>

#include "simd/dispatch.h"
#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

// Each block needs the one before, so a vector holds the four parts of one row. In double
// precision the recursion drifts by 1e-9 over the longest frame.
using row_parts = double __attribute__((vector_size(32)));
using short_parts = float __attribute__((vector_size(16)));

constexpr std::size_t piece_points = 64;

//! The points with unit energy, part by part.
HWY_INLINE void scale_points(std::span<const float> given,
                             std::array<std::array<double, piece_points>, 4>& points)
{
    for (std::size_t point = 0; point < given.size() / 4; ++point)
        for (std::size_t part = 0; part < 4; ++part)
            points[part][point] = given[4 * point + part];
    const hn::ScalableTag<double> tag;
    for (std::size_t first = 0; 4 * first < given.size(); first += hn::Lanes(tag)) {
        auto energy = hn::Zero(tag);
        for (const auto& parts : points) {
            const auto part = hn::LoadU(tag, &parts[first]);
            energy = hn::MulAdd(part, part, energy);
        }
        const auto usable =
            hn::And(hn::Gt(energy, hn::Zero(tag)), hn::Lt(energy, hn::Set(tag, 1e300)));
        const auto scale = hn::Div(hn::Set(tag, 1.0), hn::Sqrt(energy));
        for (std::size_t part = 0; part < 4; ++part)
            hn::StoreU(hn::IfThenElse(
                           usable, hn::Mul(hn::LoadU(tag, &points[part][first]), scale),
                           hn::Set(tag, part == 0 ? 1.0 : 0.0)),
                       tag, &points[part][first]);
    }
}

HWY_FLATTEN void
encode_differentially_in_lanes(std::span<const sample> symbols,
                               std::array<std::complex<double>, 2>& block,
                               std::array<sample*, 2> antennas)
{
    row_parts x{ block[0].real(), block[0].imag(), block[1].real(), block[1].imag() };
    std::array<std::array<double, piece_points>, 4> points{};
    for (std::span<const float> rest = as_floats(symbols); !rest.empty();) {
        const std::size_t count = std::min(piece_points, rest.size() / 4);
        scale_points(rest.first(4 * count), points);
        rest = rest.subspan(4 * count);
        for (std::size_t point = 0; point < count; ++point) {
            const row_parts second = points[1][point] * row_parts{ -1, 1, -1, 1 };
            const row_parts third = points[2][point] * row_parts{ -1, 1, 1, -1 };
            const row_parts fourth = points[3][point] * row_parts{ -1, -1, 1, 1 };
            const row_parts swapped{ x[2], x[3], x[0], x[1] };
            x = (points[0][point] * x + second * row_parts{ x[1], x[0], x[3], x[2] }) +
                (third * swapped +
                 fourth * row_parts{ swapped[1], swapped[0], swapped[3], swapped[2] });

            const short_parts row = __builtin_convertvector(x, short_parts);
            const short_parts left = row * short_parts{ 1, 1, -1, 1 };
            const short_parts right = short_parts{ row[2], row[3], row[0], row[1] } *
                                      short_parts{ 1, 1, 1, -1 };
            std::memcpy(static_cast<void*>(antennas[0]), &left, sizeof left);
            std::memcpy(static_cast<void*>(antennas[1]), &right, sizeof right);
            antennas = { antennas[0] + 2, antennas[1] + 2 };
        }
    }
    block = { { { x[0], x[1] }, { x[2], x[3] } } };
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(encode_differentially, encode_differentially_in_lanes);

} // namespace gr::iterlink::simd
#endif
