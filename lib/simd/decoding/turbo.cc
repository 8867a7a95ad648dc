// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/turbo.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/turbo.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/rsc_windows-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Message, class Trellis>
HWY_NOINLINE HWY_FLATTEN void decode_on(const Trellis& trellis,
                                        const rsc_windows<Message>& windows)
{
    const rsc_recursions<Message, Trellis> recursions(trellis, windows);
    if (windows.job == rsc_job::warm_up || windows.job == rsc_job::warm_up_beta)
        recursions.warm_up();
    else
        recursions.decode();
}

template <class Message>
void decode_any(const rsc_polynomials& code, const rsc_windows<Message>& windows)
{
    [[maybe_unused]] const flush_denormals flushing;
    if (code == compiled_rsc_codes[0])
        decode_on(compiled_rsc<0>(), windows);
    else if (code == compiled_rsc_codes[1])
        decode_on(compiled_rsc<1>(), windows);
    else if (code == compiled_rsc_codes[2])
        decode_on(compiled_rsc<2>(), windows);
    else if (code.parities == 1)
        decode_on(tabulated_rsc<1>(code), windows);
    else if (code.parities == 2)
        decode_on(tabulated_rsc<2>(code), windows);
    else
        decode_on(tabulated_rsc<3>(code), windows);
}

template <class Message>
HWY_INLINE std::uint64_t converged_among(const rsc_decisions<Message>& seen,
                                         std::uint64_t pending)
{
    // A bit with this LLR is wrong once in 20,000 times, and the others lie far above.
    const bool is_sure = seen.wanted == convergence::sure;
    const float reliable_llr = is_sure ? 10 : 0.25F;
    constexpr std::size_t rows_between_looks = 16;
    using paths = path_arithmetic<Message>;
    const typename paths::tag tag;
    const auto undecided = paths::of_llr(0);
    const std::array reliable{ paths::of_llr(-reliable_llr),
                               paths::of_llr(reliable_llr) };
    auto failed = hn::FirstN(tag, 0);
    for (std::size_t row = 0; row < seen.rows && pending != 0; ++row) {
        const auto load = [&](const Message* rows) HWY_ATTR {
            return hn::Load(tag, rows + row * hn::Lanes(tag));
        };
        const auto before = paths::with_prior(load(seen.systematic), load(seen.prior));
        const auto after = paths::times(before, load(seen.extrinsic));
        const auto other = is_sure ? before : after;
        const auto one = hn::And(hn::Gt(other, undecided), hn::Gt(after, reliable[1]));
        const auto zero = hn::And(hn::Lt(other, undecided), hn::Lt(after, reliable[0]));
        failed = hn::Or(failed, hn::AndNot(hn::Or(one, zero),
                                           hn::Gt(load(seen.is_data), hn::Zero(tag))));
        if (row % rows_between_looks == 0 || row + 1 == seen.rows)
            pending &= ~words_of_lanes(bits_of(tag, failed), seen.words);
    }
    return pending;
}

void decode_max_log(const rsc_polynomials& code, const rsc_windows<fixed_llr>& windows)
{
    decode_any(code, windows);
}

void decode_exact(const rsc_polynomials& code, const rsc_windows<float>& windows)
{
    decode_any(code, windows);
}

std::uint64_t converged_max_log(const rsc_decisions<fixed_llr>& seen,
                                std::uint64_t pending)
{
    return converged_among(seen, pending);
}

std::uint64_t converged_exact(const rsc_decisions<float>& seen, std::uint64_t pending)
{
    return converged_among(seen, pending);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(decode_max_log);
HWY_EXPORT(decode_exact);
HWY_EXPORT(converged_max_log);
HWY_EXPORT(converged_exact);

void decode_rsc(const rsc_polynomials& code, const rsc_windows<fixed_llr>& windows)
{
    ITERLINK_DISPATCH(decode_max_log)(code, windows);
}

void decode_rsc(const rsc_polynomials& code, const rsc_windows<float>& windows)
{
    ITERLINK_DISPATCH(decode_exact)(code, windows);
}

std::uint64_t converged_words(const rsc_decisions<fixed_llr>& seen, std::uint64_t pending)
{
    return ITERLINK_DISPATCH(converged_max_log)(seen, pending);
}

std::uint64_t converged_words(const rsc_decisions<float>& seen, std::uint64_t pending)
{
    return ITERLINK_DISPATCH(converged_exact)(seen, pending);
}

} // namespace gr::iterlink::simd
#endif
