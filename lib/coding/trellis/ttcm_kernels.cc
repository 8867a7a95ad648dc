// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/trellis/ttcm_kernels.h"

#include "coding/trellis/compiled_codes.h"
#include "simd/flush_denormals.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coding/trellis/ttcm_kernels.cc"
#include <hwy/foreach_target.h>

#include "simd/bcjr/bcjr_step-inl.h"
#include "simd/dispatch.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Keeps the compiler from mixing the parts of a step, each of which fills the registers.
HWY_INLINE void end_of_part() { asm volatile("" ::: "memory"); }

template <class Code>
class ttcm_windows
{
public:
    static HWY_FLATTEN void decode(const ttcm_task& given, buffer<float>& scratch)
    {
        [[maybe_unused]] const flush_denormals flushing;
        const ttcm_task task = given;
        scratch.resize((task.steps + 2) * sizeof(kept_step) / sizeof(float));
        auto* kept = reinterpret_cast<kept_step*>(scratch.data());
        const std::size_t last_window = (task.points - 1) / task.steps;
        const std::size_t last_step = (task.points - 1) % task.steps;
        for (std::size_t vector = 0; vector < task.vectors; ++vector) {
            const std::size_t first = vector * task.steps * float_lanes;
            const std::size_t window = vector * float_lanes;
            load_edge(task, task.edge_alphas + window, kept[0].alpha);
            for (std::size_t step = 0; step < task.steps; ++step)
                with_observation(
                    step % 2 == task.observed, [&](auto is_observed) HWY_ATTR {
                        read(task, task.rows + first + step * float_lanes, is_observed,
                             kept[step]);
                        advance(kept[step], is_observed, kept[step + 1].alpha);
                    });
            store_edge(task, kept[task.steps].alpha, task.edge_alphas + window + 1);

            kept_step& spare = kept[task.steps + 1];
            per_state& beta = kept[task.steps].alpha;
            load_edge(task, task.edge_betas + window + 1, beta);
            for (std::size_t step = task.steps; step-- > 0;) {
                // The frame is not terminated, so it may end in any state.
                if (HWY_UNLIKELY(step == last_step && last_window < window + float_lanes))
                    for (floats& metric : beta)
                        metric = hn::IfThenElse(
                            hn::FirstN(float_tag(),
                                       last_window - std::min(last_window, window)),
                            metric, splat(1.0F));
                with_observation(step % 2 == task.observed,
                                 [&](auto is_observed) HWY_ATTR {
                                     retreat(kept[step], is_observed, beta, spare);
                                 });
                write(spare.priors.data(), task.results + first + step * float_lanes,
                      task.extrinsics);
            }
            store_edge(task, beta, task.edge_betas + window);
        }
    }

private:
    static constexpr std::size_t states = Code::graph.states();
    static constexpr constant<std::size_t{ 1 } << Code::graph.data_bits()> words{};
    static constexpr constant<std::max<std::size_t>(words, 4)> loaded_words{};
    //! With it, no sum of metrics is ever zero.
    static constexpr float least_sum = 0x1p-60F;
    using per_state = std::array<floats, states>;

    //! A label is a data word above a parity bit, which is the lowest bit of the state.
    struct kept_step {
        per_state alpha;
        std::array<floats, loaded_words> priors;
        std::array<floats, 2 * words> likelihoods;
    };

    static HWY_INLINE void
    load_edge(const ttcm_task& task, const float* edge, per_state& metrics)
    {
        for (std::size_t state = 0; state < states; ++state)
            metrics[state] =
                hn::LoadU(float_tag(), edge + state * (task.vectors * float_lanes + 1));
    }

    static HWY_INLINE void
    store_edge(const ttcm_task& task, const per_state& metrics, float* edge)
    {
        for (std::size_t state = 0; state < states; ++state)
            hn::StoreU(metrics[state], float_tag(),
                       edge + state * (task.vectors * float_lanes + 1));
    }

    template <class Body>
    static HWY_INLINE void with_observation(bool is_observed, const Body& body)
    {
        if (is_observed)
            body(std::true_type());
        else
            body(std::false_type());
    }

    //! Calls body(half, next state) for each state 2 half + parity.
    template <class Parity, class Word, class Body>
    static HWY_INLINE void each_branch(Parity /*parity*/, Word /*word*/, const Body& body)
    {
        unrolled<states / 2>([&](auto half) HWY_ATTR {
            constexpr int state = 2 * decltype(half)::value + Parity::value;
            body(half, constant<Code::graph.next_state(state, Word::value)>());
        });
    }

    static HWY_INLINE void read(const ttcm_task& task,
                                const std::uint32_t* rows,
                                bool is_observed,
                                kept_step& step)
    {
        const auto load = [&](const float* values, std::size_t width, auto count,
                              floats* to) HWY_ATTR {
            each_quad(count, [&](std::size_t column) HWY_ATTR {
                const quad four = load_quad([&](std::size_t lane) {
                    return values + width * rows[lane] + column;
                });
                unrolled<4>([&](auto at) HWY_ATTR {
                    to[column + at] = hn::Add(four[at], splat(1e-13F));
                });
            });
        };
        load(task.priors, 1, loaded_words, step.priors.data());
        if (is_observed)
            load(task.likelihoods, 2, constant<2 * words>(), step.likelihoods.data());
        end_of_part();
    }

    static HWY_INLINE void
    write(const floats* sums, const std::uint32_t* rows, float* values)
    {
        std::array<floats, words> extrinsics;
        normalise(sums, words, extrinsics.data());
        if constexpr (words >= 4) {
            store_rows(extrinsics.data(), words,
                       [&](std::size_t lane) { return values + rows[lane]; });
        } else {
            std::array<float, words * float_lanes> together;
            store_groups(extrinsics.data(), words, together, 0);
            unrolled<float_lanes>([&](auto lane) {
                std::memcpy(values + rows[lane], &together[lane * words],
                            words * sizeof(float));
            });
        }
        end_of_part();
    }

    static HWY_INLINE floats gamma_of(const kept_step& step,
                                      bool is_observed,
                                      std::size_t word,
                                      std::size_t parity)
    {
        return in_register(
            is_observed ? hn::Mul(step.priors[word], step.likelihoods[2 * word + parity])
                        : step.priors[word]);
    }

    //! Scales the metrics to a sum of 2^54, as sum_product does.
    static HWY_INLINE void keep(const per_state& sums, per_state& metrics)
    {
        const floats scale =
            sum_product::rescaling(tree_total<sum_product, states>(sums.data()));
        unrolled<states>([&](auto state) HWY_ATTR {
            metrics[state] = sum_product::first_path(sums[state], scale);
        });
        end_of_part();
    }

    template <std::size_t Count>
    static HWY_INLINE std::array<floats, Count> in_registers(const floats* values,
                                                             std::size_t stride)
    {
        std::array<floats, Count> loaded;
        unrolled<Count>([&](auto at)
                            HWY_ATTR { loaded[at] = in_register(values[at * stride]); });
        return loaded;
    }

    static HWY_INLINE void
    advance(const kept_step& step, bool is_observed, per_state& next)
    {
        per_state sums;
        sums.fill(splat(least_sum));
        unrolled<2>([&](auto parity) HWY_ATTR {
            const auto alpha = in_registers<states / 2>(&step.alpha[parity], 2);
            each(words, [&](auto word) HWY_ATTR {
                const floats gamma = gamma_of(step, is_observed, word, parity);
                each_branch(parity, word, [&](auto half, auto to) HWY_ATTR {
                    sums[to] = hn::MulAdd(alpha[half], gamma, sums[to]);
                });
            });
            end_of_part();
        });
        keep(sums, next);
    }

    //! Leaves the sum for each word in spare.priors.
    static HWY_INLINE void
    retreat(const kept_step& step, bool is_observed, per_state& beta, kept_step& spare)
    {
        const auto later = in_registers<states>(beta.data(), 1);
        unrolled<2>([&](auto parity) HWY_ATTR {
            std::array<floats, states / 2> sums;
            sums.fill(splat(least_sum));
            each(words, [&](auto word) HWY_ATTR {
                const floats gamma = gamma_of(step, is_observed, word, parity);
                each_branch(parity, word, [&](auto half, auto to) HWY_ATTR {
                    sums[half] = hn::MulAdd(later[to], gamma, sums[half]);
                });
            });
            unrolled<states / 2>(
                [&](auto half) HWY_ATTR { spare.alpha[2 * half + parity] = sums[half]; });
            end_of_part();

            const auto alpha = in_registers<states / 2>(&step.alpha[parity], 2);
            each(words, [&](auto word) HWY_ATTR {
                floats paths = splat(least_sum);
                each_branch(parity, word, [&](auto half, auto to) HWY_ATTR {
                    paths = hn::MulAdd(later[to], alpha[half], paths);
                });
                if (is_observed)
                    paths = hn::Mul(paths, step.likelihoods[2 * word + parity]);
                spare.priors[word] =
                    parity == 0 ? paths : hn::Add(paths, spare.priors[word]);
            });
            end_of_part();
        });
        keep(spare.alpha, beta);
    }
};

template <class... Codes>
ttcm_kernel ttcm_kernel_among(const trellis& graph,
                              compiled_codes::code_list<Codes...> /*codes*/)
{
    ttcm_kernel kernel = nullptr;
    ((kernel = graph == to_trellis(Codes::graph) ? &ttcm_windows<Codes>::decode : kernel),
     ...);
    return kernel;
}

ttcm_kernel choose_ttcm_kernel_in_lanes(const trellis& graph)
{
    return ttcm_kernel_among(graph, compiled_codes::of_ttcm());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(choose_ttcm_kernel_in_lanes);

ttcm_kernel choose_ttcm_kernel(const trellis& graph)
{
    return ITERLINK_DISPATCH(choose_ttcm_kernel_in_lanes)(graph);
}

} // namespace gr::iterlink::simd
#endif
