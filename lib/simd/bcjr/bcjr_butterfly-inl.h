// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR recursions through one butterfly of a trellis, in every lane at once. A step
// that goes butterfly by butterfly loads and stores each state metric only once.
#if defined(ITERLINK_BCJR_BUTTERFLY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_BUTTERFLY_INL
#undef ITERLINK_BCJR_BUTTERFLY_INL
#else
#define ITERLINK_BCJR_BUTTERFLY_INL
#endif

#include "simd/bcjr/bcjr_butterflies.h"
#include "simd/bcjr/semirings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

enum class direction { forward, backward };

//! Makes the compiler have a value in a register at this point. GCC would otherwise load
//! it again for each use, or put off a running sum and keep every term on the stack.
template <class Vector>
HWY_INLINE Vector in_register(Vector value)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
    asm volatile("" : "+v"(value.raw));
#endif
    return value;
}

//! Takes the state metrics from `row` to `next`. The metrics of a butterfly's four
//! branches are in the order of butterfly_group::labels.
template <class Ring>
struct butterfly_sums {
    using metric = typename Ring::metric;
    using branches = std::array<metric, 4>;

    const metric* row;
    metric* next;
    //! Two running sums take turns, so that no addition waits for the one before it.
    std::array<metric, 2> totals{ Ring::nothing(), Ring::nothing() };

    //! The sum of the metrics that have been written to `next`.
    HWY_INLINE metric total() const { return Ring::plus(totals[0], totals[1]); }

    template <direction Way>
    HWY_INLINE void advance(const butterfly& states, const branches& gamma)
    {
        if constexpr (Way == direction::forward)
            cross(load(row, states.from), gamma, states.to);
        else
            cross(load(row, states.to), transposed(gamma), states.from);
    }

    //! Advances backward, and calls add(branch, alpha, beta) for each branch.
    template <class Add>
    HWY_INLINE void retreat(const butterfly& states,
                            const branches& gamma,
                            const metric* alpha,
                            const Add& add)
    {
        const std::array before = load(alpha, states.from);
        const std::array after = load(row, states.to);
        unrolled<4>([&](auto branch)
                        HWY_ATTR { add(branch, before[branch / 2], after[branch % 2]); });
        cross(after, transposed(gamma), states.from);
    }

    template <class Label>
    static HWY_INLINE branches select(const metric* by_label,
                                      const std::array<Label, 4>& labels)
    {
        return { by_label[labels[0]], by_label[labels[1]], by_label[labels[2]],
                 by_label[labels[3]] };
    }

private:
    using two_states = std::array<std::uint16_t, 2>;

    static HWY_INLINE std::array<metric, 2> load(const metric* from, two_states states)
    {
        return { in_register(from[states[0]]), in_register(from[states[1]]) };
    }

    static HWY_INLINE branches transposed(const branches& gamma)
    {
        return { gamma[0], gamma[2], gamma[1], gamma[3] };
    }

    HWY_INLINE void
    cross(const std::array<metric, 2>& in, const branches& gamma, two_states out)
    {
        const metric upper =
            Ring::add_path(in[1], gamma[2], Ring::first_path(in[0], gamma[0]));
        const metric lower =
            Ring::add_path(in[1], gamma[3], Ring::first_path(in[0], gamma[1]));
        next[out[0]] = upper;
        next[out[1]] = lower;
        totals = { totals[1],
                   in_register(Ring::plus(totals[0], Ring::plus(upper, lower))) };
    }
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
