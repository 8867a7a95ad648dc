// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/polar.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/polar.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/messages-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! to[i] = combine(from[i]...) for a count that is a power of 2. Spans may coincide.
template <class Combine, class... Floats>
HWY_INLINE void
each_float(std::size_t count, float* to, const Combine& combine, const Floats*... from)
{
    const auto run = [=](auto tag) HWY_ATTR {
        for (std::size_t first = 0; first < count; first += hn::Lanes(tag))
            hn::StoreU(combine(hn::LoadU(tag, from + first)...), tag, to + first);
    };
    if (count >= float_lanes)
        return run(float_tag());
    if (count >= 4)
        return run(hn::CappedTag<float, 4>());
    run(hn::CappedTag<float, 1>());
}

//! The LLR of the sum of two bits, which the left child takes.
struct llr_of_sum {
    template <class Vector>
    HWY_INLINE Vector operator()(Vector left, Vector right) const
    {
        return hn::CopySignToAbs(hn::Min(hn::Abs(left), hn::Abs(right)),
                                 hn::Xor(left, right));
    }
};

//! The LLR of the right bit once that sum is decided, which the right child takes.
struct llr_given_sum {
    template <class Vector>
    HWY_INLINE Vector operator()(Vector left, Vector right, Vector sum) const
    {
        return hn::Add(right, hn::Xor(left, sum));
    }
};

struct sum_of_bits {
    template <class Vector>
    HWY_INLINE Vector operator()(Vector left, Vector right) const
    {
        return hn::Xor(left, right);
    }
};

struct decision {
    template <class Vector>
    HWY_INLINE Vector operator()(Vector llr) const
    {
        return hn::And(llr, hn::SignBit(hn::DFromV<Vector>()));
    }
};

template <std::size_t Lanes>
HWY_INLINE void pack_signs(const float* rows, std::span<bit_row> packed)
{
    const hn::CappedTag<std::int32_t, Lanes> tag;
    const hn::Rebind<float, decltype(tag)> of_floats;
    for (bit_row& row : packed) {
        bit_row bits = 0;
        for (std::size_t lane = 0; lane < Lanes;
             lane += hn::Lanes(tag), rows += hn::Lanes(tag))
            bits |= bits_of(tag, hn::Lt(hn::BitCast(tag, hn::LoadU(of_floats, rows)),
                                        hn::Zero(tag)))
                    << lane;
        row = bits;
    }
}

//! `count` is the floats of the node's rows. Its children's LLRs go to `below`.
HWY_FLATTEN HWY_NOINLINE void cancel_node(const polar_node* tree,
                                          std::size_t node,
                                          std::size_t count,
                                          const float* llrs,
                                          float* below,
                                          float* bits)
{
    const std::size_t half = count / 2;
    // The sum of any values with themselves is the zeros of a frozen node.
    const auto child = [&](std::size_t number, float* own, const auto& combine,
                           auto... more) HWY_ATTR {
        if (tree[number] == polar_node::all_frozen)
            return each_float(half, own, sum_of_bits(), llrs, llrs);
        each_float(half, below, combine, llrs, llrs + half, more...);
        if (tree[number] == polar_node::all_free)
            return each_float(half, own, decision(), below);
        cancel_node(tree, number, half, below, below + half, own);
    };
    child(2 * node, bits, llr_of_sum());
    child(2 * node + 1, bits + half, llr_given_sum(), bits);
    each_float(half, bits, sum_of_bits(), bits, bits + half);
}

void cancel_in_lanes(std::span<const polar_node> tree,
                     std::span<const float> llrs,
                     std::size_t lanes,
                     buffer<float>& scratch,
                     std::span<bit_row> outputs)
{
    scratch.resize(std::max(scratch.size(), 2 * llrs.size()));
    float* bits = &scratch[llrs.size()];
    if (tree[1] == polar_node::all_free)
        each_float(llrs.size(), bits, decision(), llrs.data());
    else
        cancel_node(tree.data(), 1, llrs.size(), llrs.data(), scratch.data(), bits);
    if (lanes == 1)
        pack_signs<1>(bits, outputs);
    else
        pack_signs<float_lanes>(bits, outputs);
}

/*!
 * A row has a float for each of `Paths` paths. No row is copied when a path takes the
 * place of another. Each node tells its parent where its survivors came from instead, and
 * the parent reads its own rows through that.
 */
template <std::size_t Paths>
class list_decoder
{
public:
    list_decoder(const polar_node* tree, std::size_t list) : d_tree(tree)
    {
        // A path that has not started yet is the first to be replaced, and one past the
        // list never is.
        for (std::size_t path = 1; path < Paths; ++path)
            d_metrics[path] = path < list ? unstarted : -INFINITY;
    }

    //! The lane that each path had before.
    using origins = std::array<std::int32_t, Paths>;

    //! Returns whether any path has moved, and only then sets `from`.
    HWY_FLATTEN HWY_NOINLINE bool
    decode(std::size_t node, std::size_t rows, float* llrs, float* bits, origins& from)
    {
        const std::size_t count = rows * Paths;
        if (d_tree[node] == polar_node::all_frozen) {
            freeze(count, llrs, bits);
            return false;
        }
        if (d_tree[node] == polar_node::all_free) {
            if (rows == 1)
                return fork(llrs, bits, from);
            if (keeps_its_paths(count, llrs)) {
                each_float(count, bits, decision(), llrs);
                return false;
            }
        }
        const std::size_t half = count / 2;
        float* below = llrs + count;
        each_float(half, below, llr_of_sum(), llrs, llrs + half);
        origins left;
        const bool left_moved = decode(2 * node, rows / 2, below, bits, left);
        if (left_moved)
            follow(left, count, llrs);
        each_float(half, below, llr_given_sum(), llrs, llrs + half, bits);
        const bool right_moved = decode(2 * node + 1, rows / 2, below, bits + half, from);
        if (right_moved)
            follow(from, half, bits);
        each_float(half, bits, sum_of_bits(), bits, bits + half);
        if (left_moved) {
            if (right_moved)
                follow(from, Paths, left.data());
            from = left;
        }
        return left_moved || right_moved;
    }

    const std::array<float, Paths>& metrics() const { return d_metrics; }

private:
    using tag = hn::CappedTag<float, Paths>;
    using index_tag = hn::RebindToSigned<tag>;
    static constexpr std::size_t width = hn::MaxLanes(tag());
    static constexpr std::size_t parts = Paths / width;
    using row = std::array<hn::Vec<tag>, parts>;
    static constexpr float unstarted = 1e30F;

    template <class Body>
    static HWY_INLINE void each_part(const Body& body)
    {
        for (std::size_t part = 0; part < parts; ++part)
            body(part);
    }

    static HWY_INLINE row load(const float* values)
    {
        row loaded;
        each_part([&](auto part) HWY_ATTR {
            loaded[part] = hn::LoadU(tag(), values + part * width);
        });
        return loaded;
    }

    static HWY_INLINE void store(const row& values, float* to)
    {
        each_part([&](auto part)
                      HWY_ATTR { hn::StoreU(values[part], tag(), to + part * width); });
    }

    static HWY_INLINE hn::Vec<tag> least(const row& values)
    {
        auto found = values[0];
        each_part([&](auto part) HWY_ATTR { found = hn::Min(found, values[part]); });
        return hn::MinOfLanes(tag(), found);
    }

    static HWY_INLINE hn::Vec<tag> largest(const row& values)
    {
        auto found = values[0];
        each_part([&](auto part) HWY_ATTR { found = hn::Max(found, values[part]); });
        return hn::MaxOfLanes(tag(), found);
    }

    static HWY_INLINE int first_path_with(const row& values, hn::Vec<tag> wanted)
    {
        std::uint64_t paths = 0;
        each_part([&](auto part) HWY_ATTR {
            paths |= bits_of(tag(), hn::Eq(values[part], wanted)) << part * width;
        });
        return std::countr_zero(paths);
    }

    //! Moves each row's values into the lanes that their paths have now.
    template <class Value>
    static HWY_INLINE void follow(const origins& from, std::size_t count, Value* rows)
    {
        const hn::Rebind<Value, tag> values;
        std::array<hn::Vec<index_tag>, parts> lanes;
        each_part([&](auto part) HWY_ATTR {
            lanes[part] = hn::LoadU(index_tag(), &from[part * width]);
        });
        for (const Value* end = rows + count; rows != end; rows += Paths) {
            std::array<hn::Vec<decltype(values)>, parts> moved;
            each_part([&](auto part) HWY_ATTR {
                if constexpr (parts > 2) {
                    moved[part] = hn::GatherIndex(values, rows, lanes[part]);
                } else {
                    const auto last = hn::Set(index_tag(), width - 1);
                    const auto within =
                        hn::IndicesFromVec(values, hn::And(lanes[part], last));
                    moved[part] = hn::TableLookupLanes(hn::LoadU(values, rows), within);
                    if constexpr (parts == 2)
                        moved[part] = hn::IfThenElse(
                            hn::RebindMask(values, hn::Gt(lanes[part], last)),
                            hn::TableLookupLanes(hn::LoadU(values, rows + width), within),
                            moved[part]);
                }
            });
            each_part([&](auto part) HWY_ATTR {
                hn::StoreU(moved[part], values, rows + part * width);
            });
        }
    }

    //! A path pays for each LLR that speaks against its decision.
    HWY_INLINE void freeze(std::size_t count, const float* llrs, float* bits)
    {
        row metrics = load(d_metrics.data());
        for (std::size_t first = 0; first < count; first += Paths) {
            const row own = load(llrs + first);
            each_part([&](auto part) HWY_ATTR {
                metrics[part] =
                    hn::Sub(metrics[part], hn::Min(own[part], hn::Zero(tag())));
                hn::StoreU(hn::Zero(tag()), tag(), bits + first + part * width);
            });
        }
        store(metrics, d_metrics.data());
    }

    //! The metric of each path's best branch that goes against one of these LLRs.
    HWY_INLINE row rivals(std::size_t count, const float* llrs) const
    {
        row weakest = load(llrs);
        for (std::size_t first = 0; first < count; first += Paths) {
            const row own = load(llrs + first);
            each_part([&](auto part) HWY_ATTR {
                weakest[part] = hn::Min(hn::Abs(weakest[part]), hn::Abs(own[part]));
            });
        }
        const row metrics = load(d_metrics.data());
        each_part([&](auto part) HWY_ATTR {
            weakest[part] = hn::Abs(hn::Add(weakest[part], metrics[part]));
        });
        return weakest;
    }

    HWY_INLINE bool keeps_its_paths(std::size_t count, const float* llrs) const
    {
        return hn::GetLane(least(rivals(count, llrs))) >=
               hn::GetLane(largest(load(d_metrics.data())));
    }

    //! Few branches against an LLR survive, so each replaces the worst path, without a
    //! sort.
    HWY_INLINE bool fork(const float* llrs, float* bits, origins& from)
    {
        row metrics = load(d_metrics.data());
        row others = rivals(Paths, llrs);
        row inverted;
        std::array<hn::Vec<index_tag>, parts> lanes;
        const auto own = [](std::size_t part) HWY_ATTR {
            return hn::Iota(index_tag(), static_cast<std::int32_t>(part * width));
        };
        each_part([&](auto part) HWY_ATTR {
            inverted[part] = hn::Zero(tag());
            lanes[part] = own(part);
        });
        each_float(Paths, bits, decision(), llrs);
        bool has_moved = false;
        for (;; has_moved = true) {
            const auto best = least(others);
            const auto worst = largest(metrics);
            if (hn::GetLane(best) >= hn::GetLane(worst))
                break;
            const auto parent = hn::Set(index_tag(), first_path_with(others, best));
            const auto loser = hn::Set(index_tag(), first_path_with(metrics, worst));
            each_part([&](auto part) HWY_ATTR {
                const auto loses = hn::RebindMask(tag(), hn::Eq(own(part), loser));
                const auto forks = hn::RebindMask(tag(), hn::Eq(own(part), parent));
                metrics[part] = hn::IfThenElse(loses, best, metrics[part]);
                others[part] = hn::IfThenElse(hn::Or(loses, forks),
                                              hn::Set(tag(), INFINITY), others[part]);
                inverted[part] =
                    hn::IfThenElse(loses, hn::SignBit(tag()), inverted[part]);
                lanes[part] =
                    hn::IfThenElse(hn::Eq(own(part), loser), parent, lanes[part]);
            });
        }
        if (!has_moved)
            return false;
        store(metrics, d_metrics.data());
        each_part([&](auto part) HWY_ATTR {
            hn::StoreU(lanes[part], index_tag(), &from[part * width]);
        });
        follow(from, Paths, bits);
        const row followed = load(bits);
        each_part([&](auto part) HWY_ATTR {
            inverted[part] = hn::Xor(inverted[part], followed[part]);
        });
        store(inverted, bits);
        return true;
    }

    const polar_node* d_tree;
    std::array<float, Paths> d_metrics{};
};

template <std::size_t Paths>
void cancel_with_paths(std::span<const polar_node> tree,
                       std::span<const float> llrs,
                       std::span<float> metrics,
                       buffer<float>& scratch,
                       std::span<bit_row> outputs)
{
    const std::size_t count = llrs.size() * Paths;
    scratch.resize(std::max(scratch.size(), 3 * count));
    for (std::size_t row = 0; row < llrs.size(); ++row)
        std::fill_n(&scratch[count + row * Paths], Paths, llrs[row]);
    list_decoder<Paths> decoder(tree.data(), metrics.size());
    typename list_decoder<Paths>::origins ignored;
    decoder.decode(1, llrs.size(), &scratch[count], scratch.data(), ignored);
    std::copy_n(decoder.metrics().begin(), metrics.size(), metrics.begin());
    pack_signs<Paths>(scratch.data(), outputs);
}

void cancel_list_in_lanes(std::span<const polar_node> tree,
                          std::span<const float> llrs,
                          std::span<float> metrics,
                          buffer<float>& scratch,
                          std::span<bit_row> outputs)
{
    const auto cancel = metrics.size() <= 8    ? cancel_with_paths<8>
                        : metrics.size() <= 16 ? cancel_with_paths<16>
                                               : cancel_with_paths<longest_polar_list>;
    cancel(tree, llrs, metrics, scratch, outputs);
}

HWY_FLATTEN void decisions_in_lanes(std::span<const bit_row> decisions,
                                    std::size_t lanes,
                                    lane_mask sure,
                                    std::span<float> llrs)
{
    if (lanes == 1) {
        const float magnitude = (sure & 1) != 0 ? limits::llr : 1;
        for (std::size_t bit = 0; bit < llrs.size(); ++bit)
            llrs[bit] = (decisions[bit] & 1) != 0 ? magnitude : -magnitude;
        return;
    }
    const floats one =
        hn::IfThenElse(mask_of(float_tag(), sure), splat(limits::llr), splat(1.0F));
    for (std::size_t bit = 0; bit < llrs.size() / float_lanes; ++bit)
        hn::StoreU(
            hn::IfThenElse(mask_of(float_tag(), decisions[bit]), one, hn::Neg(one)),
            float_tag(), &llrs[bit * float_lanes]);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(cancel_successively, cancel_in_lanes);
ITERLINK_KERNEL(cancel_with_list, cancel_list_in_lanes);
ITERLINK_KERNEL(decisions_to_llrs, decisions_in_lanes);

} // namespace gr::iterlink::simd
#endif
