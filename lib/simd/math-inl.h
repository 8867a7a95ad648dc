// SPDX-License-Identifier: GPL-3.0-or-later
// Vector helpers that the kernels share. Included once for each instruction set.
#if defined(ITERLINK_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_MATH_INL
#undef ITERLINK_MATH_INL
#else
#define ITERLINK_MATH_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>
#include <span>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using float_tag = hn::ScalableTag<float>;
using int_tag = hn::RebindToSigned<float_tag>;
using floats = hn::Vec<float_tag>;
inline constexpr std::size_t float_lanes = hn::MaxLanes(float_tag());

//! Adding this rounds a float to an integer, and leaves that integer in the low bits.
inline constexpr float rounder = 0x1.8p23F;

HWY_INLINE floats splat(float value) { return hn::Set(float_tag(), value); }

//! Calls `body` with the constants 0 to Count - 1, so that arrays stay in registers.
template <std::size_t Count, class Body, std::size_t... Index>
HWY_INLINE void unrolled(const Body& body, std::index_sequence<Index...> /*indices*/ = {})
{
    if constexpr (sizeof...(Index) == Count)
        (body(std::integral_constant<std::size_t, Index>()), ...);
    else
        unrolled<Count>(body, std::make_index_sequence<Count>());
}

template <std::size_t Value>
using constant = std::integral_constant<std::size_t, Value>;

//! The product of two counts, which is a constant if both are.
template <std::size_t One, std::size_t Other>
constexpr constant<One * Other> product(constant<One> /*one*/, constant<Other> /*other*/)
{
    return {};
}

constexpr std::size_t product(std::size_t one, std::size_t other) { return one * other; }

//! Calls `body` with 0 to count - 1. The overload for a compile-time count unrolls.
template <class Body>
HWY_INLINE void each(std::size_t count, const Body& body)
{
    for (std::size_t index = 0; index < count; ++index)
        body(index);
}

template <std::size_t Count, class Body>
HWY_INLINE void each(constant<Count> /*count*/, const Body& body)
{
    unrolled<Count>(body);
}

HWY_INLINE floats clip(floats value, float limit)
{
    return hn::Min(hn::Max(value, splat(-limit)), splat(limit));
}

//! Like clip(), for unchecked input: NaN becomes 0, which carries no information.
HWY_INLINE floats sanitise(floats value, float limit)
{
    return clip(hn::IfThenElseZero(hn::Eq(value, value), value), limit);
}

//! Limits an unchecked probability to 1e-13 to 1. The floor matches a clipped LLR.
HWY_INLINE floats sanitise_probability(floats value)
{
    const floats least = splat(1e-13F);
    return hn::Min(hn::IfThenElse(hn::Gt(value, least), value, least), splat(1.0F));
}

//! Scales positive weights so that the largest is about 1.
template <class Count>
HWY_INLINE void normalise(const floats* weights, Count count, floats* scaled)
{
    floats largest = weights[0];
    each(count, [&](auto value) HWY_ATTR { largest = hn::Max(largest, weights[value]); });
    const floats scale = hn::ApproximateReciprocal(largest);
    each(count,
         [&](auto value) HWY_ATTR { scaled[value] = hn::Mul(weights[value], scale); });
}

/*!
 * exp(x) for x <= 0, with a relative error under 4e-6, and never below exp(-80).
 * Highway's Exp and Log are accurate to the last bit for every input, which decoding does
 * not need.
 */
HWY_INLINE floats exp_negative(floats x)
{
    const floats log2e = splat(std::numbers::log2e_v<float>);
    x = hn::Max(x, splat(-80.0F));
    const floats shifted = hn::MulAdd(x, log2e, splat(rounder));
    const floats fraction = hn::MulSub(x, log2e, hn::Sub(shifted, splat(rounder)));
    floats power = hn::MulAdd(fraction, splat(0.009582853F), splat(0.055906425F));
    power = hn::MulAdd(fraction, power, splat(0.24024099F));
    power = hn::MulAdd(fraction, power, splat(0.69312419F));
    power = hn::MulAdd(fraction, power, splat(1.0F));
    const auto exponent = hn::ShiftLeft<23>(hn::BitCast(int_tag(), shifted));
    return hn::BitCast(float_tag(), hn::Add(hn::BitCast(int_tag(), power), exponent));
}

//! The probabilities that a bit is 0 and that it is 1, scaled so that the larger is 1.
HWY_INLINE std::array<floats, 2> bit_probabilities(floats llr)
{
    const floats weaker = exp_negative(hn::Or(llr, splat(-0.0F)));
    const auto is_one = hn::Gt(llr, splat(0.0F));
    return { hn::IfThenElse(is_one, weaker, splat(1.0F)),
             hn::IfThenElse(is_one, splat(1.0F), weaker) };
}

//! ln(a / b) within 2e-5, even where a / b overflows. Zero counts as 2^-127.
HWY_INLINE floats log_ratio(floats a, floats b)
{
    const int_tag ints;
    const floats mantissa_bits = hn::BitCast(float_tag(), hn::Set(ints, 0x007fffff));
    const floats top = hn::OrAnd(splat(1.0F), a, mantissa_bits);
    const floats bottom = hn::OrAnd(splat(1.0F), b, mantissa_bits);
    const auto octaves = hn::Sub(hn::ShiftRight<23>(hn::BitCast(ints, a)),
                                 hn::ShiftRight<23>(hn::BitCast(ints, b)));
    // ln(top / bottom) = 2 atanh(z), and |z| < 1/3.
    const floats z = hn::Div(hn::Sub(top, bottom), hn::Add(top, bottom));
    const floats square = hn::Mul(z, z);
    floats series = hn::MulAdd(square, splat(0.46267371F), splat(0.66303124F));
    series = hn::MulAdd(square, series, splat(2.0000519F));
    return hn::MulAdd(hn::ConvertTo(float_tag(), octaves),
                      splat(std::numbers::ln2_v<float>), hn::Mul(z, series));
}

//! The cosine and the sine of a phase in cycles, within 1e-6. It evaluates polynomials
//! for half the angle, and then applies the double-angle formulas.
HWY_INLINE std::array<floats, 2> cos_and_sin(floats cycles)
{
    const floats x =
        hn::Sub(cycles, hn::Sub(hn::Add(cycles, splat(rounder)), splat(rounder)));
    const auto series = [square = hn::Mul(x, x)](const std::array<float, 5>& terms)
                            HWY_ATTR {
                                floats sum = splat(terms[0]);
                                unrolled<4>([&](auto term) HWY_ATTR {
                                    sum = hn::MulAdd(sum, square, splat(terms[term + 1]));
                                });
                                return sum;
                            };
    const floats sine = hn::Mul(x, series({ 0.0772183862F, -0.598044194F, 2.55003119F,
                                            -5.16770687F, 3.14159258F }));
    const floats cosine =
        series({ 0.219689611F, -1.33187657F, 4.05841135F, -4.93479283F, 0.999999953F });
    return { hn::MulSub(cosine, cosine, hn::Mul(sine, sine)),
             hn::Mul(hn::Add(sine, sine), cosine) };
}

//! Returns a pointer to `Count` values from index `first` on. If they run past the end,
//! they are copied to `scratch` and padded with `filler`.
template <std::size_t Count>
HWY_INLINE const float* padded(std::span<const float> values,
                               std::size_t first,
                               std::array<float, Count>& scratch,
                               float filler = 0.0F)
{
    if (HWY_LIKELY(first + Count <= values.size()))
        return values.data() + first;
    scratch.fill(filler);
    if (first < values.size())
        std::copy(values.data() + first, values.data() + values.size(), scratch.begin());
    return scratch.data();
}

//! Sums terms(first), one vector of items at a time. Each batch is short enough for the
//! precision of a float, and the batches are summed in double precision.
template <class Terms>
HWY_INLINE double sum_in_batches(std::size_t items, const Terms& terms)
{
    constexpr std::size_t batch = 1024;
    double total = 0;
    for (std::size_t start = 0; start < items; start += batch) {
        floats sum = splat(0.0F);
        for (std::size_t first = start; first < std::min(items, start + batch);
             first += float_lanes)
            sum = hn::Add(sum, terms(first));
        total += hn::GetLane(hn::SumOfLanes(float_tag(), sum));
    }
    return total;
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
