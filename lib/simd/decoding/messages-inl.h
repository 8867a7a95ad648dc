// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors of fixed-point LLRs, and masks as integers.
#if defined(ITERLINK_MESSAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_MESSAGES_INL
#undef ITERLINK_MESSAGES_INL
#else
#define ITERLINK_MESSAGES_INL
#endif

#include "simd/decoding/messages.h"
#include "simd/math-inl.h"

#include <gnuradio/iterlink/limits.h>

#include <bit>
#include <cstring>
#include <limits>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using fixed_tag = hn::ScalableTag<fixed_llr>;
using fixed_llrs = hn::Vec<fixed_tag>;

//! One row of a batch, which has at most 32 lanes.
template <class Value>
using row_tag = hn::CappedTag<Value, 32>;

HWY_INLINE fixed_llrs splat_fixed(float llr)
{
    return hn::Set(fixed_tag(), static_cast<fixed_llr>(llr * fixed_llr_steps));
}

//! Multiplies by a factor under 1, and rounds.
HWY_INLINE fixed_llrs scaled(fixed_llrs llrs, float factor)
{
    return hn::MulFixedPoint15(
        llrs, hn::Set(fixed_tag(), static_cast<fixed_llr>(factor * 0x1p15F)));
}

//! The sum of two vectors of messages. Integers saturate.
template <class Vector>
HWY_INLINE Vector plus(Vector a, Vector b)
{
    if constexpr (std::is_same_v<hn::TFromV<Vector>, float>)
        return hn::Add(a, b);
    else
        return hn::SaturatedAdd(a, b);
}

template <class Vector>
HWY_INLINE Vector minus(Vector a, Vector b)
{
    if constexpr (std::is_same_v<hn::TFromV<Vector>, float>)
        return hn::Sub(a, b);
    else
        return hn::SaturatedSub(a, b);
}

//! Bit i is lane i. Further bits are ignored.
template <class Tag>
HWY_INLINE hn::Mask<Tag> mask_of(Tag tag, std::uint64_t bits)
{
    bits &= ~std::uint64_t{ 0 } >> (64 - hn::Lanes(tag));
    return hn::LoadMaskBits(tag, std::bit_cast<std::array<std::uint8_t, 8>>(bits).data());
}

template <class Tag>
HWY_INLINE std::uint64_t bits_of(Tag tag, hn::Mask<Tag> mask)
{
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(tag, mask, bytes.data());
    // Reading more bytes than were just written would stall the processor.
    hwy::UnsignedFromSize<(hn::MaxLanes(Tag()) + 7) / 8> bits = 0;
    std::memcpy(&bits, bytes.data(), sizeof bits);
    return bits;
}

//! Calls body(first, load, store) for each vector of `count` values. Those two take an
//! array, and go through a copy where the last vector reaches past its end.
template <class Body>
HWY_INLINE void each_vector_of(std::size_t count, const Body& body)
{
    const auto run = [&](std::size_t first, auto size) HWY_ATTR {
        const auto load = [&]<class Value>(const Value* from) HWY_ATTR {
            std::array<Value, float_lanes> values{};
            std::memcpy(values.data(), from + first, size * sizeof(Value));
            return hn::LoadU(hn::Rebind<Value, float_tag>(),
                             size == float_lanes ? from + first : values.data());
        };
        const auto store = [&]<class Value>(auto vector, Value* to) HWY_ATTR {
            std::array<Value, float_lanes> values;
            hn::StoreU(vector, hn::Rebind<Value, float_tag>(),
                       size == float_lanes ? to + first : values.data());
            if (size < float_lanes)
                std::memcpy(to + first, values.data(), size * sizeof(Value));
        };
        body(first, load, store);
    };
    std::size_t first = 0;
    for (; first + float_lanes <= count; first += float_lanes)
        run(first, constant<float_lanes>());
    if (float_lanes > 1 && first < count)
        run(first, count - first);
}

//! Clips LLRs, and gives them so many `steps` in one unit.
template <class Message>
HWY_FLATTEN void
llrs_to_messages(std::span<const float> llrs, float steps, std::span<Message> messages)
{
    const float limit =
        std::min(limits::llr, std::numeric_limits<Message>::max() / steps);
    each_vector_of(messages.size(),
                   [=](std::size_t /*first*/, auto load, auto store) HWY_ATTR {
                       const floats llr = sanitise(load(llrs.data()), limit);
                       if constexpr (std::is_same_v<Message, float>)
                           store(llr, messages.data());
                       else
                           store(hn::DemoteTo(hn::Rebind<Message, float_tag>(),
                                              hn::NearestInt(hn::Mul(llr, splat(steps)))),
                                 messages.data());
                   });
}

template <class Vector>
HWY_INLINE floats llrs_of(Vector messages, float steps)
{
    if constexpr (std::is_same_v<Vector, floats>)
        return messages;
    else
        return hn::Mul(hn::ConvertTo(float_tag(), hn::PromoteTo(int_tag(), messages)),
                       splat(1 / steps));
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
