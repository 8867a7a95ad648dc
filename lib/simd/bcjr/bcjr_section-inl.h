// SPDX-License-Identifier: GPL-3.0-or-later
// One section of a trellis, which is its states and branches for one step, and the sums
// of products over those branches in every lane at once.
//
// A Shape holds the section's tables. A compiled Shape has them as constants and gives
// its counts as std::integral_constant, so that the loops here unroll into register code.
#if defined(ITERLINK_BCJR_SECTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_SECTION_INL
#undef ITERLINK_BCJR_SECTION_INL
#else
#define ITERLINK_BCJR_SECTION_INL
#endif

#include "simd/bcjr/bcjr_task.h"
#include "simd/bcjr/semirings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Adds in a tree, because the next step of a recursion waits for the result.
template <class Ring, std::size_t Count, class Metric>
HWY_INLINE Metric tree_total(const Metric* metrics)
{
    if constexpr (Count == 1)
        return metrics[0];
    else
        return Ring::plus(tree_total<Ring, Count / 2>(metrics),
                          tree_total<Ring, Count - Count / 2>(metrics + Count / 2));
}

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
    std::span<const butterfly_group> butterflies() const { return d_table.butterflies; }

    //! Computes the product_sums `Sums` of the table, and returns their total.
    template <class Ring, auto Sums, class Metric>
    HWY_INLINE Metric sum(const Metric* left, const Metric* right, Metric* sums) const
    {
        const auto& list = d_table.*Sums;
        const auto* term = list.terms.data();
        const auto pair = [=](const auto* two) HWY_ATTR {
            return Ring::add_path(
                left[two[1].left], right[two[1].right],
                Ring::first_path(left[two[0].left], right[two[0].right]));
        };
        Metric total = Ring::nothing();
        if (list.in_pairs) {
            const auto* end = term + list.terms.size();
#pragma GCC unroll 4
            for (; term != end; term += 2) {
                *sums = pair(term);
                total = Ring::plus(total, *sums++);
            }
            return total;
        }
        const auto* first = term;
        for (const std::uint16_t end : list.ends) {
            Metric sum = Ring::nothing();
            for (; first + end - term >= 4; term += 4)
                sum = Ring::plus(sum, Ring::plus(pair(term), pair(term + 2)));
            for (; term != first + end; ++term)
                sum = Ring::add_path(left[term->left], right[term->right], sum);
            *sums++ = sum;
            total = Ring::plus(total, sum);
        }
        return total;
    }

private:
    const section_table& d_table;
};

//! The Shape of a trellis whose tables are constants. None of its sums may be empty.
template <const auto& Table>
class compiled_shape
{
public:
    static constexpr bool compiled = true;
    //! More state metrics than this would spill from the registers to the stack.
    static constexpr bool in_registers = Table.states <= 8;
    static constexpr const auto& table = Table;
    static constexpr std::size_t max_states = Table.states;
    static constexpr std::size_t max_labels = Table.labels.size();
    using tables = std::remove_cvref_t<decltype(Table)>;

    compiled_shape() = default;
    explicit compiled_shape(const section_table& /*table*/) {}

    static constexpr constant<max_states> states() { return {}; }
    static constexpr constant<Table.data_bits> data_bits() { return {}; }
    static constexpr constant<Table.coded_bits> coded_bits() { return {}; }
    static constexpr constant<max_labels> labels() { return {}; }
    static constexpr unsigned label(std::size_t index) { return Table.labels[index]; }

    template <class Ring, auto Sums, class Metric>
    static HWY_INLINE Metric sum(const Metric* left, const Metric* right, Metric* sums)
    {
        unrolled<(Table.*Sums).ends.size()>([&](auto index) HWY_ATTR {
            constexpr std::size_t target = decltype(index)::value;
            constexpr std::size_t begin =
                target == 0 ? 0 : (Table.*Sums).ends[target - 1];
            sums[target] =
                sum_of<Ring, Sums, begin, (Table.*Sums).ends[target]>(left, right);
        });
        return tree_total<Ring, (Table.*Sums).ends.size()>(sums);
    }

private:
    //! A long sum is split in halves, which the processor can add in parallel.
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

//! What the sections of bcjr_labels-inl.h have in common.
template <class Ring, class Shape>
class bcjr_section
{
public:
    using ring = Ring;
    using shape_type = Shape;
    using metric = typename Ring::metric;

    explicit bcjr_section(const section_table& table) : d_shape(table) {}

    const Shape& shape() const { return d_shape; }

private:
    Shape d_shape;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
