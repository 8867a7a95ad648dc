// SPDX-License-Identifier: GPL-3.0-or-later
// What the BCJR kernel does with state metrics at the edge between two windows: it hands
// them to the neighbouring lane, and tests whether two estimates of them agree.
#if defined(ITERLINK_BCJR_EDGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_EDGES_INL
#undef ITERLINK_BCJR_EDGES_INL
#else
#define ITERLINK_BCJR_EDGES_INL
#endif

#include "simd/bcjr/semirings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! A row is the metrics of all states at one trellis step: one vector for each state.
template <class Ring>
class metric_rows
{
public:
    using metric = typename Ring::metric;
    using lane = typename Ring::lane;
    using index = std::ptrdiff_t;
    static constexpr index lanes = hn::MaxLanes(typename Ring::tag());

    explicit metric_rows(std::size_t states) : d_states(static_cast<index>(states)) {}

    void make_uniform(metric* row) const { std::fill_n(row, d_states, Ring::likely()); }
    void copy(const metric* from, metric* to) const { std::copy_n(from, d_states, to); }

    //! Copies the metrics of one lane to `values`, one for each state.
    void get_lane(const metric* row, index which, lane* values) const
    {
        for (index state = 0; state < d_states; ++state)
            values[state] = reinterpret_cast<const lane*>(row + state)[which];
    }

    void set_lane(const lane* values, index which, metric* row) const
    {
        const auto chosen = lanes_between(which, which + 1);
        for (index state = 0; state < d_states; ++state)
            row[state] =
                hn::IfThenElse(chosen, hn::Set(tag(), values[state]), row[state]);
    }

    //! Lane i of `to` gets lane i - 1 of `from`, and lane 0 gets `first`. The vector
    //! before `from` must be readable.
    void shift_up(const metric* from, const lane* first, metric* to) const
    {
        const auto is_first = lanes_between(0, 1);
        for (index state = 0; state < d_states; ++state)
            to[state] = hn::IfThenElse(is_first, hn::Set(tag(), first[state]),
                                       displaced(from + state, -1));
    }

    //! Lane i of `to` gets lane i + 1 of `from`, and the last lane becomes uniform. The
    //! vector after `from` must be readable.
    void shift_down(const metric* from, metric* to) const
    {
        const auto is_last = lanes_between(lanes - 1, lanes);
        for (index state = 0; state < d_states; ++state)
            to[state] =
                hn::IfThenElse(is_last, Ring::likely(), displaced(from + state, 1));
    }

    //! Whether two rows describe the same distribution of states in each of the first
    //! `count` lanes, within the tolerance of Ring::excess_error.
    HWY_NOINLINE bool agree(const metric* one, const metric* other, index count) const
    {
        const metric one_scale = Ring::inverse(largest(one));
        const metric other_scale = Ring::inverse(largest(other));
        const metric zero = hn::Zero(tag());
        metric excess = zero;
        for (index state = 0; state < d_states; ++state)
            excess = hn::Max(excess,
                             Ring::excess_error(Ring::times(one[state], one_scale),
                                                Ring::times(other[state], other_scale)));
        return hn::AllFalse(tag(),
                            hn::And(hn::Gt(excess, zero), lanes_between(0, count)));
    }

private:
    using tag = typename Ring::tag;

    static HWY_INLINE auto lanes_between(index begin, index end)
    {
        return hn::AndNot(hn::FirstN(tag(), begin), hn::FirstN(tag(), end));
    }

    static HWY_INLINE metric displaced(const metric* vector, index offset)
    {
        return hn::LoadU(tag(), reinterpret_cast<const lane*>(vector) + offset);
    }

    HWY_INLINE metric largest(const metric* row) const
    {
        metric result = row[d_states - 1];
        for (index state = 0; state + 1 < d_states; state += 2)
            result = hn::Max(result, hn::Max(row[state], row[state + 1]));
        return result;
    }

    index d_states;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
