// SPDX-License-Identifier: GPL-3.0-or-later
// Transposes between the rows of a frame and the lanes of vectors: row r is lane r.
#if defined(ITERLINK_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_TRANSPOSE_INL
#undef ITERLINK_TRANSPOSE_INL
#else
#define ITERLINK_TRANSPOSE_INL
#endif

#include "simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! A square of floats: as many vectors as a vector has lanes.
using tile = std::array<floats, float_lanes>;

//! Each round moves the lowest bit of the lane number into the vector number.
template <std::size_t Width = float_lanes>
HWY_INLINE tile transposed(const tile& in)
{
#if HWY_TARGET != HWY_SCALAR
    if constexpr (Width > 1) {
        tile out;
        unrolled<float_lanes / 2>([&](auto i) HWY_ATTR {
            out[i] = hn::ConcatEven(float_tag(), in[2 * i + 1], in[2 * i]);
            out[i + float_lanes / 2] =
                hn::ConcatOdd(float_tag(), in[2 * i + 1], in[2 * i]);
        });
        return transposed<Width / 2>(out);
    }
#endif
    return in;
}

HWY_INLINE tile load_columns(const float* const* rows, std::size_t column)
{
    tile in;
    unrolled<float_lanes>(
        [&](auto row) HWY_ATTR { in[row] = hn::LoadU(float_tag(), rows[row] + column); });
    return transposed(in);
}

HWY_INLINE void store_columns(const tile& columns, float* const* rows, std::size_t column)
{
    const tile out = transposed(columns);
    unrolled<float_lanes>([&](auto row) HWY_ATTR {
        hn::StoreU(out[row], float_tag(), rows[row] + column);
    });
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
