// SPDX-License-Identifier: GPL-3.0-or-later
// Moves the BCJR kernel's soft values between their order in the frame and the vector
// lanes. Lane i holds window i, so each move is a matrix transposition.
#if defined(ITERLINK_BCJR_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_TRANSPOSE_INL
#undef ITERLINK_BCJR_TRANSPOSE_INL
#else
#define ITERLINK_BCJR_TRANSPOSE_INL
#endif

#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! `Format` converts between floats and the lanes' numbers: see semirings-inl.h.
template <class Format>
class window_transposer
{
public:
    using metric = typename Format::metric;
    using index = std::ptrdiff_t;

    //! Windows start `stride` values apart. `spare` has room for 2 x `stride` floats.
    window_transposer(index stride, float* spare)
        : d_stride(stride),
          d_partial(spare),
          d_outside(spare + stride)
    {
    }

    //! Reads values [begin, end) of every window into to[begin, end). That must be at
    //! least 4 values. Values past the end of the span count as zeros.
    HWY_FLATTEN HWY_NOINLINE void
    read(std::span<const float> values, index begin, index end, metric* to) const
    {
        const auto windows = locate(values);
        if (std::ssize(values) < lanes * d_stride) {
            const auto rest = values.last(values.size() % d_stride);
            std::fill(std::copy(rest.begin(), rest.end(), d_partial),
                      windows.back() == d_outside ? d_outside + end : d_outside, 0.0F);
        }
        for_each_quad(begin, end, [&](index window, index column) HWY_ATTR {
            const quad columns = load_quad(
                [&](std::size_t row) { return windows[window + row] + column; });
            lane* out = reinterpret_cast<lane*>(to + column) + window;
            unrolled<4>([&](auto i)
                            HWY_ATTR { Format::store(columns[i], out + i * lanes); });
        });
    }

    //! Writes whole windows, as far as the span reaches.
    HWY_FLATTEN HWY_NOINLINE void write(const metric* from, std::span<float> values) const
    {
        if (values.empty())
            return;
        const auto windows = locate(values);
        for_each_quad(0, d_stride, [&](index window, index column) HWY_ATTR {
            const lane* in = reinterpret_cast<const lane*>(from + column) + window;
            quad columns;
            unrolled<4>([&](auto i)
                            HWY_ATTR { columns[i] = Format::load(in + i * lanes); });
            store_quad(columns,
                       [&](std::size_t row) { return windows[window + row] + column; });
        });
        const auto rest = values.last(values.size() % d_stride);
        std::copy_n(d_partial, rest.size(), rest.begin());
    }

private:
    using lane = typename Format::lane;
    static constexpr index lanes = hn::MaxLanes(typename Format::tag());

    //! Where each window starts. One that the span does not cover gets spare room.
    template <class Float>
    HWY_INLINE std::array<Float*, lanes> locate(std::span<Float> values) const
    {
        std::array<Float*, lanes> windows;
        for (index window = 0; window < lanes; ++window) {
            const index left = std::ssize(values) - window * d_stride;
            windows[window] = left >= d_stride ? values.data() + window * d_stride
                              : left > 0       ? d_partial
                                               : d_outside;
        }
        return windows;
    }

    //! The last quad overlaps the one before it, so that any length can be covered.
    template <class Body>
    static HWY_INLINE void for_each_quad(index begin, index end, const Body& body)
    {
        for (index window = 0; window < lanes; window += float_lanes)
            for (index column = begin; column < end; column += 4)
                body(window, std::min(column, end - 4));
    }

    index d_stride;
    float* d_partial; //!< stands in for the window in which the span ends
    float* d_outside; //!< stands in for all later windows
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
