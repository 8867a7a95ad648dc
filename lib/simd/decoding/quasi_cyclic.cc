// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/quasi_cyclic.h"

#include "simd/flush_denormals.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/quasi_cyclic.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/check_rules-inl.h"
#include "simd/decoding/messages-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Message>
HWY_INLINE void
update_layer(const qc_layer& layer, qc_columns<Message>& totals, Message* all_messages)
{
    const hn::ScalableTag<Message> tag;
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    const std::size_t edges = layer.edges.size();
    const std::size_t lifting = totals.lifting;
    std::array<const Message*, limits::check_weight> from;
    std::array<Message*, limits::check_weight> to;
    for (std::size_t edge = 0; edge < edges; ++edge) {
        const circulant block = layer.edges[edge];
        auto& column = totals.columns[block.column];
        from[edge] = totals.read(block.column, block.shift);
        std::swap(column.values, totals.spares[edge]);
        column.rotation = block.shift;
        to[edge] = column.values;
    }
    // The last vector runs past the first copy of a column. It goes first, so that the
    // second copy overwrites its excess.
    Message* messages = all_messages + layer.first_edge * totals.padded_lifting;
    for (std::size_t end = totals.padded_lifting; end > 0;
         end -= lanes, messages += edges * lanes) {
        const std::size_t first = end - lanes;
        const auto incoming = [&](std::size_t edge) HWY_ATTR {
            return difference(hn::LoadU(tag, from[edge] + first),
                              hn::Load(tag, messages + edge * lanes));
        };
        const auto write = [&](std::size_t edge, auto others, auto message) HWY_ATTR {
            Message* values = to[edge] + first;
            hn::Store(message, tag, messages + edge * lanes);
            hn::Store(sum(others, message), tag, values);
            hn::StoreU(sum(others, message), tag, values + lifting);
        };
        if constexpr (std::is_same_v<Message, float>)
            update_checks<sum_product_rule, 1>(edges, incoming, write);
        else
            update_fixed_checks(edges, incoming, write);
    }
}

template <class Message>
HWY_INLINE std::uint64_t satisfied_among(qc_layers layers,
                                         const qc_columns<Message>& totals,
                                         std::size_t words,
                                         std::uint64_t pending)
{
    const hn::ScalableTag<Message> tag;
    const auto undecided = hn::Set(tag, static_cast<Message>(undecided_llr));
    std::array<const Message*, limits::check_weight> from;
    for (const qc_layer* layer : layers) {
        const std::size_t edges = layer->edges.size();
        for (std::size_t edge = 0; edge < edges; ++edge)
            from[edge] = totals.read(layer->edges[edge].column, layer->edges[edge].shift);
        auto failed = hn::FirstN(tag, 0);
        for (std::size_t first = 0; first < totals.lifting; first += hn::Lanes(tag)) {
            auto satisfied = hn::FirstN(tag, hn::Lanes(tag));
            auto decided = satisfied;
            for (std::size_t edge = 0; edge < edges; ++edge) {
                const auto total = hn::LoadU(tag, from[edge] + first);
                satisfied = hn::Xor(satisfied, hn::Gt(total, hn::Zero(tag)));
                decided = hn::And(decided, hn::Gt(hn::Abs(total), undecided));
            }
            const std::size_t checks = std::min(hn::Lanes(tag), totals.lifting - first);
            failed = hn::Or(
                failed, hn::AndNot(hn::And(satisfied, decided), hn::FirstN(tag, checks)));
        }
        pending &= ~words_of_lanes(bits_of(tag, failed), words);
        if (pending == 0)
            break;
    }
    return pending;
}

HWY_FLATTEN void
iterate_min_sum(qc_layers layers, qc_columns<fixed_llr>& totals, fixed_llr* messages)
{
    for (const qc_layer* layer : layers)
        update_layer(*layer, totals, messages);
}

HWY_FLATTEN void
iterate_sum_product(qc_layers layers, qc_columns<float>& totals, float* messages)
{
    [[maybe_unused]] const flush_denormals flushing;
    for (const qc_layer* layer : layers)
        update_layer(*layer, totals, messages);
}

std::uint64_t satisfied_fixed(qc_layers layers,
                              const qc_columns<fixed_llr>& totals,
                              std::size_t words,
                              std::uint64_t pending)
{
    return satisfied_among(layers, totals, words, pending);
}

std::uint64_t satisfied_float(qc_layers layers,
                              const qc_columns<float>& totals,
                              std::size_t words,
                              std::uint64_t pending)
{
    return satisfied_among(layers, totals, words, pending);
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(iterate_min_sum);
HWY_EXPORT(iterate_sum_product);
HWY_EXPORT(satisfied_fixed);
HWY_EXPORT(satisfied_float);

void iterate_layers(qc_layers layers, qc_columns<fixed_llr>& totals, fixed_llr* messages)
{
    ITERLINK_DISPATCH(iterate_min_sum)(layers, totals, messages);
}

void iterate_layers(qc_layers layers, qc_columns<float>& totals, float* messages)
{
    ITERLINK_DISPATCH(iterate_sum_product)(layers, totals, messages);
}

std::uint64_t satisfied_words(qc_layers layers,
                              const qc_columns<fixed_llr>& totals,
                              std::size_t words,
                              std::uint64_t pending)
{
    return ITERLINK_DISPATCH(satisfied_fixed)(layers, totals, words, pending);
}

std::uint64_t satisfied_words(qc_layers layers,
                              const qc_columns<float>& totals,
                              std::size_t words,
                              std::uint64_t pending)
{
    return ITERLINK_DISPATCH(satisfied_float)(layers, totals, words, pending);
}

} // namespace gr::iterlink::simd
#endif
