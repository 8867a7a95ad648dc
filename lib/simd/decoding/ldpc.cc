// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/ldpc.h"

#include "simd/flush_denormals.h"

#include <tuple>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/ldpc.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/check_rules-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Message>
HWY_FLATTEN void from_llrs(std::span<const float> llrs, std::span<Message> totals)
{
    llrs_to_messages(llrs, steps_of<Message>, totals);
}

template <class Message>
HWY_FLATTEN void to_extrinsics(const Message* totals,
                               std::span<const float> priors,
                               std::size_t lanes,
                               lane_mask certain,
                               std::span<float> extrinsics)
{
    constexpr float steps = steps_of<Message>;
    const float limit =
        std::min(limits::llr, std::numeric_limits<Message>::max() / steps);
    certain = repeated_lanes(certain, lanes);
    each_vector_of(extrinsics.size(), [=](std::size_t first, auto load,
                                          auto store) HWY_ATTR {
        const floats total = llrs_of(load(totals), steps);
        const floats rest =
            priors.empty() ? total : hn::Sub(total, sanitise(load(priors.data()), limit));
        const floats sure = hn::IfThenZeroElse(
            hn::Eq(total, splat(0.0F)), hn::CopySignToAbs(splat(limits::llr), total));
        store(hn::IfThenElse(mask_of(float_tag(), certain >> first % most_lanes), sure,
                             clip(rest, limits::llr)),
              extrinsics.data());
    });
}

template <class Message>
HWY_FLATTEN void replace_priors(const Message* earlier,
                                const Message* priors,
                                lane_mask fresh,
                                std::span<Message> totals)
{
    const auto replace = [&](auto tag, std::size_t first) HWY_ATTR {
        const auto load = [&](const Message* from)
                              HWY_ATTR { return hn::LoadU(tag, from + first); };
        const auto sum = hn::IfThenZeroElse(mask_of(tag, fresh >> first % most_lanes),
                                            minus(load(totals.data()), load(earlier)));
        hn::StoreU(plus(sum, load(priors)), tag, &totals[first]);
    };
    const row_tag<Message> tag;
    std::size_t first = 0;
    for (; first + hn::Lanes(tag) <= totals.size(); first += hn::Lanes(tag))
        replace(tag, first);
    for (; first < totals.size(); ++first)
        replace(hn::CappedTag<Message, 1>(), first);
}

template <check_rule Rule, class Message>
HWY_FLATTEN void iterate_rows(check_layers layers,
                              iterated_lanes lanes,
                              Message* totals,
                              Message* messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    const row_tag<Message> tag;
    constexpr std::size_t width = hn::MaxLanes(tag);
    for (const check_layer& layer : layers) {
        const auto row = [=, variables = layer.variables.data(),
                          weight = layer.weight](std::size_t check, std::size_t edge) {
            return totals + variables[check * weight + edge] * width;
        };
        update_checks<Rule>(
            tag, layer.checks(), layer.weight, messages, lanes,
            [=](std::size_t check, std::size_t edge)
                HWY_ATTR { return hn::Load(tag, row(check, edge)); },
            [=](std::size_t check, std::size_t edge, auto total)
                HWY_ATTR { hn::Store(total, tag, row(check, edge)); });
        messages += layer.variables.size() * width;
    }
}

// A negative LLR means bit 0, so a check holds if its sign bits add up to its degree.
template <class Message>
HWY_FLATTEN lane_mask satisfied_rows(check_layers layers,
                                     const Message* totals,
                                     lane_mask pending)
{
    const hn::RebindToSigned<row_tag<Message>> ints;
    const auto* rows = reinterpret_cast<const hn::Vec<row_tag<Message>>*>(totals);
    for (const check_layer& layer : layers) {
        with_weight(layer.weight, [&](auto edges) HWY_ATTR {
            for (std::size_t first = 0; first < layer.variables.size() && pending != 0;
                 first += edges) {
                auto signs = edges % 2 == 0 ? hn::Zero(ints) : hn::SignBit(ints);
                each(edges, [&](auto edge) HWY_ATTR {
                    signs = hn::Xor(
                        signs, hn::BitCast(ints, rows[layer.variables[first + edge]]));
                });
                pending &= ~bits_of(ints, hn::Lt(signs, hn::Zero(ints)));
            }
        });
    }
    return pending;
}

template <check_rule Rule, class Message>
HWY_FLATTEN void update_layer(const check_layer& layer,
                              iterated_lanes lanes,
                              Message* totals,
                              Message* messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    const row_tag<Message> tag;
    constexpr std::size_t width = hn::MaxLanes(tag);
    const std::size_t checks = layer.checks();
    const std::size_t vectors = (checks + width - 1) / width;
    HWY_ALIGN
    std::array<std::array<Message, check_layer::most_checks>, limits::check_weight>
        staged;
    const auto each_edge = [&](const auto& move) HWY_ATTR {
        with_weight(layer.weight, [&](auto edges) HWY_ATTR {
            const std::uint32_t* variable = layer.variables.data();
            for (std::size_t check = 0; check < checks; ++check)
                each(edges,
                     [&](auto edge) { move(totals[*variable++], staged[edge][check]); });
        });
    };
    for (std::size_t edge = 0; edge < layer.weight; ++edge)
        hn::Store(hn::Zero(tag), tag, &staged[edge][(vectors - 1) * width]);
    each_edge([](Message total, Message& copy) { copy = total; });
    update_checks<Rule>(
        tag, vectors, layer.weight, messages, lanes,
        [&](std::size_t vector, std::size_t edge)
            HWY_ATTR { return hn::Load(tag, &staged[edge][vector * width]); },
        [&](std::size_t vector, std::size_t edge, auto total)
            HWY_ATTR { hn::Store(total, tag, &staged[edge][vector * width]); });
    each_edge([](Message& total, Message copy) { total = copy; });
}

template <check_rule Rule, class Message>
HWY_FLATTEN void update_block_row(const qc_layer& layer,
                                  iterated_lanes lanes,
                                  qc_columns<Message>& totals,
                                  Message* messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    const hn::ScalableTag<Message> tag;
    constexpr std::size_t width = hn::MaxLanes(tag);
    const std::size_t lifting = totals.lifting;
    // The last vector runs past the first copy of a column. It goes first, so that the
    // second copy overwrites its excess.
    const std::size_t last = totals.padded_lifting - width;
    std::array<const Message*, limits::check_weight> from;
    std::array<Message*, limits::check_weight> to;
    const auto repeats_column = [&](std::size_t edge) {
        return edge > 0 && layer.edges[edge].column == layer.edges[edge - 1].column;
    };
    for (std::size_t edge = 0; edge < layer.edges.size(); ++edge) {
        from[edge] =
            totals.read(layer.edges[edge].column, layer.edges[edge].shift) + last;
        to[edge] = totals.spares[edge] + last;
    }
    const auto store = [lifting](auto total, Message* values) HWY_ATTR {
        hn::Store(total, hn::ScalableTag<Message>(), values);
        hn::StoreU(total, hn::ScalableTag<Message>(), values + lifting);
    };
    update_checks<Rule>(
        tag, totals.padded_lifting / width, layer.edges.size(),
        messages + layer.first_edge * totals.padded_lifting, lanes,
        [&](std::size_t vector, std::size_t edge)
            HWY_ATTR { return hn::LoadU(tag, from[edge] - vector * width); },
        [&](std::size_t vector, std::size_t edge, auto total)
            HWY_ATTR { store(total, to[edge] - vector * width); });
    for (std::size_t edge = 0, first = 0; edge < layer.edges.size(); ++edge) {
        auto& column = totals.columns[layer.edges[edge].column];
        const std::size_t shift = layer.edges[edge].shift;
        if (!repeats_column(edge)) {
            std::swap(column.values, totals.spares[edge]);
            column.rotation = shift;
            first = edge;
            continue;
        }
        // A further circulant of the column adds what it has changed.
        const Message* changed = to[edge] + (column.rotation + lifting - shift) % lifting;
        for (std::size_t back = 0; back <= last; back += width) {
            const auto total = hn::Load(tag, to[first] - back);
            const auto change =
                minus(hn::LoadU(tag, changed - back), hn::LoadU(tag, from[first] - back));
            store(unless_saturated(total, plus(total, change)), to[first] - back);
        }
    }
}

template <class Message>
HWY_FLATTEN lane_mask failed_block_row(const qc_layer& layer,
                                       const qc_columns<Message>& totals)
{
    const hn::ScalableTag<Message> tag;
    const auto undecided = hn::Set(tag, static_cast<Message>(undecided_llr));
    std::array<const Message*, limits::check_weight> from;
    for (std::size_t edge = 0; edge < layer.edges.size(); ++edge)
        from[edge] = totals.read(layer.edges[edge].column, layer.edges[edge].shift);
    auto failed = hn::FirstN(tag, 0);
    for (std::size_t first = 0; first < totals.lifting; first += hn::Lanes(tag)) {
        auto satisfied = hn::FirstN(tag, hn::Lanes(tag));
        auto decided = satisfied;
        for (std::size_t edge = 0; edge < layer.edges.size(); ++edge) {
            const auto total = hn::LoadU(tag, from[edge] + first);
            const auto is_one = hn::Gt(total, undecided);
            satisfied = hn::Xor(satisfied, is_one);
            decided = hn::And(decided, hn::Or(is_one, hn::Lt(total, hn::Neg(undecided))));
        }
        const std::size_t checks = std::min(hn::Lanes(tag), totals.lifting - first);
        failed = hn::Or(failed,
                        hn::AndNot(hn::And(satisfied, decided), hn::FirstN(tag, checks)));
    }
    return bits_of(tag, failed);
}

template <check_rule Rule, class Message>
constexpr ldpc_kernels<Message> kernels{ from_llrs<Message>,
                                         to_extrinsics<Message>,
                                         replace_priors<Message>,
                                         iterate_rows<Rule, Message>,
                                         satisfied_rows<Message>,
                                         update_layer<Rule, Message>,
                                         update_block_row<Rule, Message>,
                                         failed_block_row<Message> };

auto ldpc_kernels_of(check_rule rule)
{
    using enum check_rule;
    return rule == min_sum
               ? std::tuple(kernels<min_sum, float>, kernels<min_sum, fixed_llr>,
                            kernels<min_sum, byte_llr>)
               : std::tuple(kernels<sum_product, float>, kernels<sum_product, fixed_llr>,
                            kernels<min_sum, byte_llr>);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(ldpc_kernels_of);

template <class Message>
ldpc_kernels<Message> choose_ldpc_kernels(check_rule rule)
{
    return std::get<ldpc_kernels<Message>>(ITERLINK_DISPATCH(ldpc_kernels_of)(rule));
}

template ldpc_kernels<float> choose_ldpc_kernels(check_rule);
template ldpc_kernels<fixed_llr> choose_ldpc_kernels(check_rule);
template ldpc_kernels<byte_llr> choose_ldpc_kernels(check_rule);

} // namespace gr::iterlink::simd
#endif
