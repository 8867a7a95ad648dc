// SPDX-License-Identifier: GPL-3.0-or-later
// The arithmetic of one trellis step, in every lane at once.
//
// A Shape holds the section's tables. A compiled Shape has them as constants and gives
// its counts as std::integral_constant, so that the loops here unroll into register code.
#if defined(ITERLINK_BCJR_SECTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_SECTION_INL
#undef ITERLINK_BCJR_SECTION_INL
#else
#define ITERLINK_BCJR_SECTION_INL
#endif

#include "simd/decoding/bcjr_task.h"
#include "simd/decoding/semirings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! The Shape of any trellis, read from its table at run time.
class table_shape
{
public:
    static constexpr bool compiled = false;
    static constexpr bool in_registers = false;
    static constexpr std::size_t max_states = 1;
    static constexpr std::size_t max_labels = std::size_t{ 1 } << max_label_bits;
    using tables = section_table;

    explicit table_shape(const section_table& table) : d_table(table) {}

    std::size_t states() const { return d_table.states; }
    std::size_t data_bits() const { return d_table.data_bits; }
    std::size_t coded_bits() const { return d_table.coded_bits; }
    std::size_t labels() const { return d_table.labels.size(); }
    unsigned label(std::size_t index) const { return d_table.labels[index]; }
    std::span<const float> label_weights() const { return d_table.label_weights; }

    template <class Ring, auto Sums, class Metric>
    HWY_INLINE void sum(const Metric* left, const Metric* right, Metric* sums) const
    {
        const auto& list = d_table.*Sums;
        const auto* term = list.terms.data();
        const auto pair = [=](const auto* two) HWY_ATTR {
            return Ring::add_path(
                left[two[1].left], right[two[1].right],
                Ring::first_path(left[two[0].left], right[two[0].right]));
        };
        if (list.in_pairs) {
            const auto* end = term + list.terms.size();
#pragma GCC unroll 4
            for (; term != end; term += 2)
                *sums++ = pair(term);
            return;
        }
        const auto* first = term;
        for (const std::uint16_t end : list.ends) {
            Metric sum = Ring::nothing();
            for (; first + end - term >= 4; term += 4)
                sum = Ring::plus(sum, Ring::plus(pair(term), pair(term + 2)));
            for (; term != first + end; ++term)
                sum = Ring::add_path(left[term->left], right[term->right], sum);
            *sums++ = sum;
        }
    }

private:
    const section_table& d_table;
};

//! The Shape of the constant section_tables Table, in which no sum is empty.
template <const auto& Table>
class compiled_shape
{
public:
    static constexpr bool compiled = true;
    static constexpr bool in_registers = Table.states <= 16;
    static constexpr std::size_t max_states = Table.states;
    static constexpr std::size_t max_labels = Table.labels.size();
    using tables = std::remove_cvref_t<decltype(Table)>;

    explicit compiled_shape(const section_table& /*table*/) {}

    static constexpr constant<max_states> states() { return {}; }
    static constexpr constant<Table.data_bits> data_bits() { return {}; }
    static constexpr constant<Table.coded_bits> coded_bits() { return {}; }
    static constexpr constant<max_labels> labels() { return {}; }
    static constexpr unsigned label(std::size_t index) { return Table.labels[index]; }

    template <class Ring, auto Sums, class Metric>
    static HWY_INLINE void sum(const Metric* left, const Metric* right, Metric* sums)
    {
        unrolled<(Table.*Sums).ends.size()>([&](auto index) HWY_ATTR {
            constexpr std::size_t target = decltype(index)::value;
            constexpr std::size_t begin =
                target == 0 ? 0 : (Table.*Sums).ends[target - 1];
            sums[target] =
                sum_of<Ring, Sums, begin, (Table.*Sums).ends[target]>(left, right);
        });
    }

private:
    //! A long sum is halved, so that it is no single chain.
    template <class Ring, auto Sums, std::size_t Begin, std::size_t End, class Metric>
    static HWY_INLINE Metric sum_of(const Metric* left, const Metric* right)
    {
        constexpr auto last = (Table.*Sums).terms[End - 1];
        if constexpr (End - Begin > 16)
            return Ring::plus(sum_of<Ring, Sums, Begin, (Begin + End) / 2>(left, right),
                              sum_of<Ring, Sums, (Begin + End) / 2, End>(left, right));
        else if constexpr (End - Begin > 1)
            return Ring::add_path(left[last.left], right[last.right],
                                  sum_of<Ring, Sums, Begin, End - 1>(left, right));
        else
            return Ring::first_path(left[last.left], right[last.right]);
    }
};

//! The two recursions, which know only the metrics of labels.
template <class Ring, class Shape>
class bcjr_section
{
public:
    using ring = Ring;
    using shape_type = Shape;
    using metric = typename Ring::metric;

    explicit bcjr_section(const section_table& table) : d_shape(table) {}

    const Shape& shape() const { return d_shape; }

    HWY_INLINE void
    forward(const metric* alpha, const metric* gamma, bool rescale, metric* next) const
    {
        advance<&tables::forward>(alpha, gamma, rescale, next);
    }

    HWY_INLINE void
    backward(const metric* beta, const metric* gamma, bool rescale, metric* next) const
    {
        advance<&tables::backward>(beta, gamma, rescale, next);
    }

private:
    using tables = typename Shape::tables;

    //! Adds in a tree: the recursion waits for this sum.
    template <std::size_t Count>
    static HWY_INLINE metric total(const metric* metrics, constant<Count> /*count*/ = {})
    {
        if constexpr (Count == 1)
            return metrics[0];
        else
            return Ring::plus(total<Count / 2>(metrics),
                              total<Count - Count / 2>(metrics + Count / 2));
    }

    static HWY_INLINE metric total(const metric* metrics, std::size_t count)
    {
        metric sum = Ring::nothing();
        std::size_t index = 0;
        for (; index + 8 <= count; index += 8)
            sum = Ring::plus(sum, total<8>(metrics + index));
        for (; index < count; ++index)
            sum = Ring::plus(sum, metrics[index]);
        return sum;
    }

    //! If the Shape is in registers, `next` may be `states`.
    template <auto Sums>
    HWY_INLINE void
    advance(const metric* states, const metric* gamma, bool rescale, metric* next) const
    {
        // There are fewer labels than states, so the scale goes into the labels.
        const metric scale =
            rescale ? Ring::rescaling(total(states, d_shape.states())) : Ring::one();
        std::array<metric, Shape::max_labels> scaled;
        each(d_shape.labels(), [&](auto label) HWY_ATTR {
            scaled[label] = Ring::times(gamma[label], scale);
        });
        if constexpr (Shape::in_registers) {
            std::array<metric, Shape::max_states> sums;
            d_shape.template sum<Ring, Sums>(states, scaled.data(), sums.data());
            each(d_shape.states(),
                 [&](auto state) HWY_ATTR { next[state] = sums[state]; });
        } else {
            d_shape.template sum<Ring, Sums>(states, scaled.data(), next);
        }
    }

    Shape d_shape;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
