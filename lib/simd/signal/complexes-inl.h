// SPDX-License-Identifier: GPL-3.0-or-later
// Complex arithmetic, with one value in each vector lane.
#if defined(ITERLINK_COMPLEXES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_COMPLEXES_INL
#undef ITERLINK_COMPLEXES_INL
#else
#define ITERLINK_COMPLEXES_INL
#endif

#include "simd/transpose-inl.h"

#include <gnuradio/iterlink/samples.h>

#include <limits>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

struct complexes {
    floats real;
    floats imaginary;
};

HWY_INLINE complexes splat(sample value)
{
    return { splat(value.real()), splat(value.imag()) };
}
HWY_INLINE complexes conjugate(complexes a) { return { a.real, hn::Neg(a.imaginary) }; }

HWY_INLINE complexes times(complexes a, floats scale)
{
    return { hn::Mul(a.real, scale), hn::Mul(a.imaginary, scale) };
}

HWY_INLINE complexes times(complexes a, complexes b)
{
    return { hn::MulSub(a.real, b.real, hn::Mul(a.imaginary, b.imaginary)),
             hn::MulAdd(a.real, b.imaginary, hn::Mul(a.imaginary, b.real)) };
}

//! a conj(b) + sum.
HWY_INLINE complexes add_correlation(complexes a, complexes b, complexes sum)
{
    return { hn::MulAdd(a.real, b.real, hn::MulAdd(a.imaginary, b.imaginary, sum.real)),
             hn::MulAdd(a.imaginary, b.real,
                        hn::NegMulAdd(a.real, b.imaginary, sum.imaginary)) };
}

//! |a|^2 + sum.
HWY_INLINE floats add_energy(complexes a, floats sum)
{
    return hn::MulAdd(a.real, a.real, hn::MulAdd(a.imaginary, a.imaginary, sum));
}

HWY_INLINE hn::Mask<float_tag> is_finite(floats energy)
{
    return hn::Lt(energy, splat(std::numeric_limits<float>::infinity()));
}

//! Zero in the other lanes.
HWY_INLINE complexes only(hn::Mask<float_tag> lanes, complexes a)
{
    return { hn::IfThenElseZero(lanes, a.real), hn::IfThenElseZero(lanes, a.imaginary) };
}

HWY_INLINE std::span<float> parts_of(std::span<sample> samples)
{
    return { reinterpret_cast<float*>(samples.data()), 2 * samples.size() };
}

//! As load_groups(), for groups of `Count` samples.
template <std::size_t Count>
HWY_INLINE std::array<complexes, Count> load_samples(std::span<const sample> samples,
                                                     std::size_t first)
{
    std::array<floats, 2 * Count> parts;
    load_groups(as_floats(samples), first, constant<2 * Count>(), parts.data());
    std::array<complexes, Count> values;
    unrolled<Count>([&](auto at) HWY_ATTR {
        values[at] = { parts[2 * at], parts[2 * at + 1] };
    });
    return values;
}

template <std::size_t Count>
HWY_INLINE void store_samples(const std::array<complexes, Count>& values,
                              std::span<sample> samples,
                              std::size_t first)
{
    std::array<floats, 2 * Count> parts;
    unrolled<Count>([&](auto at) HWY_ATTR {
        parts[2 * at] = values[at].real;
        parts[2 * at + 1] = values[at].imaginary;
    });
    store_groups(parts.data(), constant<2 * Count>(), parts_of(samples), first);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
