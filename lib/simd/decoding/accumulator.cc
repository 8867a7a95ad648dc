// SPDX-License-Identifier: GPL-3.0-or-later
#include "simd/decoding/accumulator.h"

#include <gnuradio/iterlink/limits.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/decoding/accumulator.cc"
#include <hwy/foreach_target.h>

#include "simd/decoding/accumulator-inl.h"
#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! The vectors in a row. They are independent, which hides the latency of each step.
constexpr std::size_t row_vectors = accumulator_tracks::tracks / float_lanes;

template <std::size_t Values>
using row_of = std::array<track_message<Values>, row_vectors>;

template <std::size_t Values>
HWY_INLINE row_of<Values> load_states(const accumulator_tracks::edge_states& edge,
                                      std::size_t track)
{
    row_of<Values> states;
    unrolled<row_vectors * Values>([&](auto index) HWY_ATTR {
        const std::size_t at = index / Values;
        states[at][index % Values] =
            hn::LoadU(float_tag(), &edge[index % Values][track + at * float_lanes]);
    });
    return states;
}

template <std::size_t Values>
HWY_INLINE void store_states(const row_of<Values>& states,
                             std::size_t track,
                             accumulator_tracks::edge_states& edge)
{
    unrolled<row_vectors * Values>([&](auto index) HWY_ATTR {
        const std::size_t at = index / Values;
        hn::StoreU(states[at][index % Values], float_tag(),
                   &edge[index % Values][track + at * float_lanes]);
    });
}

// The state is the last output.
template <std::size_t Values, class Side>
HWY_INLINE void accumulate_bank(accumulator_tracks& code, std::size_t bank, Side wanted)
{
    using message = track_message<Values>;
    const std::size_t end = code.steps * row_vectors;
    auto* inputs = reinterpret_cast<message*>(code.inputs.data()) + bank * end;
    auto* outputs = reinterpret_cast<message*>(code.outputs.data()) + bank * end;
    auto* forward = reinterpret_cast<message*>(code.forward.data());
    const std::size_t track = bank * accumulator_tracks::tracks;

    const row_of<Values> first = load_states<Values>(code.first_alphas, track);
    row_of<Values> states = first;
    for (std::size_t row = 0; row < end; row += row_vectors)
        unrolled<row_vectors>([&](auto at) HWY_ATTR {
            const message predicted = xor_of(states[at], inputs[row + at]);
            states[at] = combined(predicted, outputs[row + at]);
            forward[row + at] = predicted;
        });
    store_states(states, track + code.frames, code.next_alphas);

    states = load_states<Values>(code.first_betas, track + code.frames);
    for (std::size_t row = end; row > 0;) {
        row -= row_vectors;
        unrolled<row_vectors>([&](auto at) HWY_ATTR {
            const std::size_t cell = row + at;
            const message later = combined(states[at], outputs[cell]);
            if (wanted != accumulator_side::inputs)
                outputs[cell] = combined(forward[cell], states[at]);
            states[at] = xor_of(later, inputs[cell]);
            if (wanted != accumulator_side::outputs)
                inputs[cell] =
                    xor_of(later, row == 0 ? first[at]
                                           : combined(forward[cell - row_vectors],
                                                      outputs[cell - row_vectors]));
        });
    }
    store_states(states, track, code.first_betas);
}

template <std::size_t Values, class Side>
HWY_INLINE void accumulate(accumulator_tracks& code, Side wanted)
{
    // Each frame starts in state 0, and ends in any.
    for (std::size_t value = 0; value < Values; ++value) {
        std::fill_n(&code.first_betas[value][code.windows * code.frames], code.frames, 1);
        std::fill_n(code.first_alphas[value].begin(), code.frames,
                    Values > 1 && value == 0 ? 1 : 1 / largest_ratio);
    }
    for (std::size_t bank = 0; bank < code.banks; ++bank)
        accumulate_bank<Values>(code, bank, wanted);
    std::swap(code.first_alphas, code.next_alphas);
}

HWY_FLATTEN void decode_accumulator_in_lanes(accumulator_tracks& code,
                                             accumulator_side wanted)
{
    [[maybe_unused]] const flush_denormals flushing;
    using enum accumulator_side;
    // A pair's step is long enough to hide the tests of `wanted`.
    if (code.values > 1)
        accumulate<accumulator_tracks::pair_values>(code, wanted);
    else if (wanted == inputs)
        accumulate<1>(code, std::integral_constant<accumulator_side, inputs>());
    else if (wanted == outputs)
        accumulate<1>(code, std::integral_constant<accumulator_side, outputs>());
    else
        accumulate<1>(code, std::integral_constant<accumulator_side, both>());
}

//! Of the vector of LLRs from `first` on, which may hold anything.
HWY_INLINE bit_message ratio_at(std::span<const float> llrs, std::size_t first)
{
    floats llr;
    load_groups(llrs, first, constant<1>(), &llr);
    const auto [zero, one] = bit_probabilities(sanitise(llr, limits::llr));
    return limited(bit_message{ hn::Div(one, zero) });
}

HWY_INLINE floats llr_of(const bit_message& message)
{
    return clip(log_ratio(message[0], splat(1.0F)), limits::llr);
}

HWY_INLINE floats llr_of(const pair_message& message)
{
    return clip(
        log_ratio(hn::Add(message[1], message[3]), hn::Add(message[0], message[2])),
        limits::llr);
}

// Each copy gets the product of all, divided by its own message.
template <std::size_t Values, class Repeats>
HWY_INLINE void repeat(accumulator_tracks& code,
                       Repeats repeats,
                       track_message<Values>* copies,
                       std::span<const float> priors,
                       std::span<float> extrinsics)
{
    constexpr float largest_product = largest_ratio * largest_ratio * largest_ratio;
    with_access<Values>(
        code.frames, code.copy_cells, code.inputs.data(),
        [&](const auto access, std::size_t vectors) HWY_ATTR {
            for (std::size_t first = 0, bit = 0; first < vectors;
                 first += repeats, bit += float_lanes) {
                track_message<Values> total;
                total.fill(splat(1.0F));
                each(repeats, [&](auto copy) HWY_ATTR {
                    copies[copy] = limited(access.load(first + copy));
                    total = copy == 0 ? copies[0] : combined(total, copies[copy]);
                    if (copy >= 3)
                        total[0] = clip_ratio(total[0], largest_product);
                });
                if (!extrinsics.empty()) {
                    const floats llr = llr_of(total);
                    store_groups(&llr, constant<1>(), extrinsics, bit);
                }
                if constexpr (Values == 1)
                    if (!priors.empty())
                        total = combined(total, ratio_at(priors, bit));
                each(repeats, [&](auto copy) HWY_ATTR {
                    track_message<Values> others;
                    unrolled<Values>([&](auto value) HWY_ATTR {
                        others[value] = hn::Div(total[value], copies[copy][value]);
                    });
                    access.store(limited(others), first + copy);
                });
            }
        });
}

HWY_FLATTEN void decode_copies_in_lanes(accumulator_tracks& code,
                                        std::span<const float> priors,
                                        std::span<float> extrinsics)
{
    if (code.values > 1) {
        std::array<pair_message, 3> copies;
        repeat(code, constant<3>(), copies.data(), priors, extrinsics);
    } else if (code.repeats == 3) {
        std::array<bit_message, 3> copies;
        repeat(code, constant<3>(), copies.data(), priors, extrinsics);
    } else {
        buffer<float> copies(code.repeats * float_lanes);
        repeat(code, code.repeats, reinterpret_cast<bit_message*>(copies.data()), priors,
               extrinsics);
    }
}

HWY_FLATTEN void write_output_llrs_in_lanes(std::span<const float> llrs,
                                            accumulator_tracks& code)
{
    with_access<1>(code.frames, code.point_cells, code.outputs.data(),
                   [&](const auto access, std::size_t vectors) HWY_ATTR {
                       for (std::size_t vector = 0; vector < vectors; ++vector)
                           access.store(ratio_at(llrs, vector * float_lanes), vector);
                   });
}

HWY_FLATTEN void read_output_llrs_in_lanes(accumulator_tracks& code,
                                           std::span<float> llrs)
{
    with_access<1>(code.frames, code.point_cells, code.outputs.data(),
                   [&](const auto access, std::size_t vectors) HWY_ATTR {
                       for (std::size_t vector = 0; vector < vectors; ++vector) {
                           const floats llr = llr_of(access.load(vector));
                           store_groups(&llr, constant<1>(), llrs, vector * float_lanes);
                       }
                   });
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

ITERLINK_KERNEL(decode_accumulator, decode_accumulator_in_lanes);
ITERLINK_KERNEL(decode_copies, decode_copies_in_lanes);
ITERLINK_KERNEL(write_output_llrs, write_output_llrs_in_lanes);
ITERLINK_KERNEL(read_output_llrs, read_output_llrs_in_lanes);

} // namespace gr::iterlink::simd
#endif
