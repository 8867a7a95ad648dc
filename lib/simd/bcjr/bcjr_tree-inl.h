// SPDX-License-Identifier: GPL-3.0-or-later
// The section of a variable-length code's bit-level trellis, for the BCJR kernel. Its
// states are the inner nodes of a tree, so every state but the root has one branch in.
#if defined(ITERLINK_BCJR_TREE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_TREE_INL
#undef ITERLINK_BCJR_TREE_INL
#else
#define ITERLINK_BCJR_TREE_INL
#endif

#include "simd/bcjr/bcjr_step-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! A label is the bit itself.
struct tree_shape {
    static constexpr std::size_t max_labels = 2;

    explicit tree_shape(const section_table& table) : nodes(table.tree) {}

    std::size_t states() const { return nodes.size(); }
    static constexpr constant<max_labels> labels() { return {}; }

    std::span<const tree_node> nodes;
};

class tree_stepper
{
public:
    HWY_INLINE tree_stepper(const tree_shape& shape, const floats* row)
        : d_nodes(shape.nodes),
          d_row(row),
          d_total(row_total<sum_product>(row, shape.states()))
    {
    }

    template <direction Way>
    HWY_INLINE void advance(const floats* gamma, bool /*rescale*/, floats* next)
    {
        if constexpr (Way == direction::backward)
            return step_back(gamma, next, [](auto...) HWY_ATTR {});
        const std::array<floats, 2> by_bit = scaled(gamma);
        std::array root{ sum_product::nothing(), sum_product::nothing() };
        std::array totals = root;
        const floats* alpha = d_row;
        for (const tree_node& node : d_nodes) {
            unrolled<2>([&](auto bit) HWY_ATTR {
                const floats leaving = hn::Mul(*alpha, by_bit[bit]);
                const floats arriving =
                    sum_product::first_path(leaving, splat(node.probabilities[bit]));
                next[node.next[bit]] = arriving;
                totals[bit] = hn::Add(totals[bit], arriving);
                root[bit] =
                    hn::MulAdd(leaving, splat(node.ending_probabilities[bit]), root[bit]);
            });
            ++alpha;
        }
        next[0] = hn::Add(root[0], root[1]);
        d_total = hn::Add(totals[0], totals[1]);
        d_row = next;
    }

    HWY_INLINE void retreat(const floats* alpha,
                            const floats* gamma,
                            bool /*rescale*/,
                            floats* next,
                            floats* paths)
    {
        std::array sums{ splat(0.0F), splat(0.0F) };
        step_back(gamma, next,
                  [&](std::size_t state, std::size_t bit, floats later) HWY_ATTR {
                      sums[bit] = hn::MulAdd(alpha[state], later, sums[bit]);
                  });
        paths[0] = sums[0];
        paths[1] = sums[1];
    }

    HWY_INLINE void store(floats* /*row*/) const {}

private:
    HWY_INLINE std::array<floats, 2> scaled(const floats* gamma) const
    {
        const floats scale = sum_product::rescaling(d_total);
        return { hn::Mul(gamma[0], scale), hn::Mul(gamma[1], scale) };
    }

    //! `visit` is given each branch's state, its bit, and its probability times beta.
    template <class Visit>
    HWY_INLINE void step_back(const floats* gamma, floats* next, const Visit& visit)
    {
        const std::array<floats, 2> by_bit = scaled(gamma);
        d_total = splat(0.0F);
        for (std::size_t state = 0; state < d_nodes.size(); ++state) {
            const tree_node& node = d_nodes[state];
            floats sum = sum_product::nothing();
            unrolled<2>([&](auto bit) HWY_ATTR {
                const floats later =
                    hn::Mul(d_row[node.next[bit]], splat(node.probabilities[bit]));
                visit(state, bit, later);
                sum = hn::MulAdd(later, by_bit[bit], sum);
            });
            next[state] = sum;
            d_total = hn::Add(d_total, sum);
        }
        d_row = next;
    }

    std::span<const tree_node> d_nodes;
    const floats* d_row;
    floats d_total;
};

template <>
struct stepper_for<sum_product, tree_shape> {
    using type = tree_stepper;
};

//! A step has one coded bit, and no data.
class tree_section : public bcjr_section<sum_product, tree_shape>
{
public:
    using bcjr_section::bcjr_section;
    using format = sum_product;

    static constexpr std::size_t data_values() { return 0; }
    static constexpr std::size_t coded_values() { return 1; }

    static HWY_INLINE void
    label_metrics(const floats* /*data*/, const floats* llr, floats* gamma)
    {
        const auto [zero, one] = bit_probabilities(*llr);
        gamma[0] = zero;
        gamma[1] = one;
    }

    static HWY_INLINE void extrinsics(const floats* paths,
                                      const floats* /*gamma*/,
                                      bool /*has_data_prior*/,
                                      bool /*wants_coded*/,
                                      floats* /*data*/,
                                      floats* llr)
    {
        *llr = clip(log_ratio(paths[1], paths[0]), limits::llr);
    }
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
