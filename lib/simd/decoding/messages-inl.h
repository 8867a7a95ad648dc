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

#include <bit>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

using fixed_tag = hn::ScalableTag<fixed_llr>;
using fixed_llrs = hn::Vec<fixed_tag>;

//! One row of a batch, which has at most 32 lanes.
template <class Value>
using row_tag = hn::CappedTag<Value, 32>;
using byte_tag = row_tag<byte_llr>;
using byte_llrs = hn::Vec<byte_tag>;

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

//! Bit i is lane i. Further bits are ignored.
template <class Tag>
HWY_INLINE hn::Mask<Tag> mask_of(Tag tag, std::uint64_t bits)
{
    bits &= (std::uint64_t{ 1 } << hn::Lanes(tag)) - 1;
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

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
