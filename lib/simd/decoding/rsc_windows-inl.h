// SPDX-License-Identifier: GPL-3.0-or-later
// The forward and backward recursions over one vector of windows of an RSC code.
#if defined(ITERLINK_RSC_WINDOWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_RSC_WINDOWS_INL
#undef ITERLINK_RSC_WINDOWS_INL
#else
#define ITERLINK_RSC_WINDOWS_INL
#endif

#include "simd/decoding/messages-inl.h"
#include "simd/decoding/turbo.h"

#include <gnuradio/iterlink/limits.h>

#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! Probabilities multiply along a path and add across paths, in each algorithm's way.
template <class Message>
struct path_arithmetic;

template <>
struct path_arithmetic<fixed_llr> {
    using tag = fixed_tag;
    using vector = fixed_llrs;

    static HWY_INLINE vector of_llr(float llr) { return splat_fixed(llr); }
    static HWY_INLINE vector impossible() { return splat_fixed(-2000); }
    static HWY_INLINE vector times(vector a, vector b) { return hn::SaturatedAdd(a, b); }
    static HWY_INLINE vector plus(vector a, vector b) { return hn::Max(a, b); }

    static HWY_INLINE vector with_prior(vector systematic, vector prior)
    {
        return times(systematic, scaled(prior, max_log_extrinsic_scale));
    }

    //! The clip keeps the sum of two state metrics and a branch's within 16 bits.
    static HWY_INLINE vector ratio(vector one, vector zero)
    {
        return hn::Min(hn::Max(hn::SaturatedSub(one, zero), of_llr(-2 * limits::llr)),
                       of_llr(2 * limits::llr));
    }

    template <class Count>
    static HWY_INLINE void normalise(const vector* metrics, Count states, vector* out)
    {
        each(states, [&](auto state) HWY_ATTR {
            out[state] = hn::SaturatedSub(metrics[state], metrics[0]);
        });
    }
};

template <>
struct path_arithmetic<float> {
    using tag = float_tag;
    using vector = floats;

    static HWY_INLINE vector of_llr(float llr) { return splat(std::exp(llr)); }
    static HWY_INLINE vector impossible() { return splat(0.0F); }
    static HWY_INLINE vector times(vector a, vector b) { return hn::Mul(a, b); }
    static HWY_INLINE vector plus(vector a, vector b) { return hn::Add(a, b); }

    static HWY_INLINE vector with_prior(vector systematic, vector prior)
    {
        return clipped(times(systematic, prior));
    }

    //! Contradictory inputs can leave both sums at 0, and then nothing is known.
    static HWY_INLINE vector ratio(vector one, vector zero)
    {
        const vector least = splat(1e-37F);
        return clipped(hn::Div(hn::Add(one, least), hn::Add(zero, least)));
    }

    template <class Count>
    static HWY_INLINE void normalise(const vector* metrics, Count states, vector* out)
    {
        // The next step waits for this chain, so it is short. Any scale near 1 / sum
        // does.
        std::array<vector, 4> sums;
        sums.fill(splat(0.0F));
        each(states, [&](auto state) HWY_ATTR {
            sums[state % 4] =
                state < 4 ? metrics[state] : hn::Add(sums[state % 4], metrics[state]);
        });
        const vector scale = hn::ApproximateReciprocal(
            hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3])));
        each(states,
             [&](auto state) HWY_ATTR { out[state] = hn::Mul(metrics[state], scale); });
    }

private:
    static HWY_INLINE vector clipped(vector ratio)
    {
        return hn::Min(hn::Max(ratio, of_llr(-largest_ratio_llr)),
                       of_llr(largest_ratio_llr));
    }
};

//! A trellis that the compiler knows, so that its metrics stay in registers.
template <std::size_t Number>
struct compiled_rsc {
    static constexpr rsc_polynomials code = compiled_rsc_codes[Number];
    static constexpr std::size_t parities = 1;
    static constexpr std::size_t most_states = std::size_t{ 1 } << code.memory();

    static constexpr constant<most_states> states() { return {}; }
    static constexpr unsigned label(std::size_t branch) { return labels[branch]; }

private:
    static constexpr auto labels = [] {
        std::array<unsigned, 2 * most_states> all{};
        for (unsigned branch = 0; branch < all.size(); ++branch)
            all[branch] = code.label(branch);
        return all;
    }();
};

template <std::size_t Parities>
class tabulated_rsc
{
public:
    static constexpr std::size_t parities = Parities;
    static constexpr std::size_t most_states = std::size_t{ 1 } << most_rsc_memory;

    explicit tabulated_rsc(const rsc_polynomials& code)
        : d_states(std::size_t{ 1 } << code.memory())
    {
        for (unsigned branch = 0; branch < 2 * d_states; ++branch)
            d_labels[branch] = code.label(branch);
    }

    std::size_t states() const { return d_states; }
    unsigned label(std::size_t branch) const { return d_labels[branch]; }

private:
    std::size_t d_states;
    std::array<unsigned, 2 * most_states> d_labels{};
};

template <class Message, class Trellis>
class rsc_recursions
{
public:
    rsc_recursions(const Trellis& trellis, const rsc_windows<Message>& windows)
        : d_trellis(trellis),
          d_windows(windows)
    {
    }

    HWY_INLINE void warm_up() const
    {
        per_state metrics;
        if (d_windows.job == rsc_job::warm_up) {
            load_edge(d_windows.inner_alpha, metrics);
            forward<false>(d_windows.steps - d_windows.warm_up, metrics);
            store_edge(metrics, d_windows.last_alpha);
        }

        load_edge(d_windows.inner_beta, metrics);
        for (std::size_t step = d_windows.warm_up; step-- > 0;)
            step_back(step, branch_metrics(step), metrics, [](auto...) HWY_ATTR {});
        store_edge(metrics, d_windows.first_beta);
    }

    HWY_INLINE void decode() const
    {
        per_state metrics;
        load_edge(d_windows.first_alpha, metrics);
        forward<true>(0, metrics);
        const bool carries = d_windows.job == rsc_job::decode_and_carry;
        if (!carries)
            each(d_trellis.states(), [&](auto state) HWY_ATTR {
                metrics[state] = hn::Load(
                    tag(), stored_alpha(d_windows.steps - d_windows.warm_up, state));
            });
        store_edge(metrics, carries ? d_windows.last_alpha : d_windows.inner_alpha);

        load_edge(d_windows.last_beta, metrics);
        for (std::size_t step = d_windows.steps; step-- > 0;) {
            if (step + 1 == d_windows.warm_up && !carries)
                store_edge(metrics, d_windows.inner_beta);
            const per_label gamma = branch_metrics(step);
            per_label by_label; // alpha x beta, over all branches with each label
            by_label.fill(paths::impossible());
            step_back(step, gamma, metrics,
                      [&](std::size_t state, unsigned label, vector beta) HWY_ATTR {
                          const vector alpha = hn::Load(tag(), stored_alpha(step, state));
                          by_label[label] =
                              paths::plus(by_label[label], paths::times(alpha, beta));
                      });
            write_extrinsics(step, by_label, gamma);
            if (d_windows.next_rows != 0)
                prefetch(d_windows.next_rows + (d_windows.steps - 1 - step) * lanes);
        }
        if (carries)
            store_edge(metrics, d_windows.first_beta);
    }

private:
    using paths = path_arithmetic<Message>;
    using tag = typename paths::tag;
    using vector = typename paths::vector;
    static constexpr std::size_t lanes = hn::MaxLanes(tag());
    static constexpr std::size_t label_bits = 1 + Trellis::parities;
    static constexpr std::size_t labels = std::size_t{ 1 } << label_bits;
    using per_state = std::array<vector, Trellis::most_states>;
    using per_label = std::array<vector, labels>;

    //! Branch metrics are relative to label 0, whose own is therefore 1.
    static HWY_INLINE vector weighted(vector metric,
                                      const per_label& gamma,
                                      std::size_t label)
    {
        return label == 0 ? metric : paths::times(metric, gamma[label]);
    }

    //! With one parity bit, the metrics keep in range if every second step normalises
    //! them. Alpha and beta take turns, so that their product does too.
    HWY_INLINE void keep(const per_state& metrics, bool is_turn, per_state& kept) const
    {
        if (is_turn || Trellis::parities > 1)
            paths::normalise(metrics.data(), d_trellis.states(), kept.data());
        else
            each(d_trellis.states(),
                 [&](auto state) HWY_ATTR { kept[state] = metrics[state]; });
    }

    //! Runs from `first_step` to the end. It may store the metrics before each step.
    template <bool Stores>
    HWY_INLINE void forward(std::size_t first_step, per_state& alpha) const
    {
        const auto states = d_trellis.states();
        const auto advance = [&](std::size_t step, bool is_turn) HWY_ATTR {
            const per_label gamma = branch_metrics(step);
            per_state next;
            if constexpr (Stores)
                each(states, [&](auto state) HWY_ATTR {
                    hn::Store(alpha[state], tag(), stored_alpha(step, state));
                });
            each(states, [&](auto number) HWY_ATTR {
                const std::size_t to = number / 2 + number % 2 * (states / 2);
                const auto entering = [&](std::size_t branch) HWY_ATTR {
                    return weighted(alpha[branch & (states - 1)], gamma,
                                    d_trellis.label(branch));
                };
                next[to] = paths::plus(entering(2 * to), entering(2 * to + 1));
            });
            keep(next, is_turn, alpha);
        };
        std::size_t step = first_step;
        if (step % 2 == 1)
            advance(step++, true);
        for (; step + 1 < d_windows.steps; step += 2) {
            advance(step, false);
            advance(step + 1, true);
        }
        if (step < d_windows.steps)
            advance(step, false);
    }

    //! `visit` is given each branch's first state, its label, and beta at its end.
    template <class Visit>
    HWY_INLINE void step_back(std::size_t step,
                              const per_label& gamma,
                              per_state& beta,
                              const Visit& visit) const
    {
        const auto states = d_trellis.states();
        per_state earlier;
        each(states, [&](auto state) HWY_ATTR {
            const auto leaving = [&](std::size_t branch) HWY_ATTR {
                visit(state, d_trellis.label(branch), beta[branch / 2]);
                return weighted(beta[branch / 2], gamma, d_trellis.label(branch));
            };
            earlier[state] = paths::plus(leaving(state), leaving(state + states));
        });
        keep(earlier, step % 2 == 0, beta);
    }

    //! The backward recursion has work to hide the wait, and the next forward one has
    //! not.
    HWY_INLINE void prefetch(std::size_t row) const
    {
        __builtin_prefetch(d_windows.systematic + row);
        __builtin_prefetch(d_windows.prior + row);
        __builtin_prefetch(d_windows.parity + row);
        __builtin_prefetch(d_windows.extrinsic + row);
    }

    HWY_INLINE per_label branch_metrics(std::size_t step) const
    {
        const std::size_t row = step * lanes;
        per_label gamma;
        gamma[0] = paths::of_llr(0);
        gamma[1] = paths::with_prior(hn::Load(tag(), d_windows.systematic + row),
                                     hn::Load(tag(), d_windows.prior + row));
        unrolled<Trellis::parities>([&](auto parity) HWY_ATTR {
            constexpr std::size_t bit = std::size_t{ 2 } << parity;
            const vector received = hn::Load(
                tag(), d_windows.parity + parity * d_windows.parity_stride + row);
            unrolled<bit>([&](auto lower) HWY_ATTR {
                gamma[bit + lower] = weighted(received, gamma, lower);
            });
        });
        return gamma;
    }

    //! A bit's extrinsic message weighs each label by all its other bits.
    HWY_INLINE void write_extrinsics(std::size_t step,
                                     const per_label& by_label,
                                     const per_label& gamma) const
    {
        unrolled<label_bits>([&](auto position) HWY_ATTR {
            if (position > 0 && d_windows.parity_extrinsic == nullptr)
                return;
            constexpr std::size_t bit = std::size_t{ 1 } << position;
            std::array<vector, 2> sums{ by_label[0], by_label[bit] };
            unrolled<labels>([&](auto label) HWY_ATTR {
                const std::size_t others = label & ~bit;
                vector& sum = sums[label == others ? 0 : 1];
                if (others != 0)
                    sum = paths::plus(sum, paths::times(by_label[label], gamma[others]));
            });
            Message* rows = position == 0 ? d_windows.extrinsic
                                          : d_windows.parity_extrinsic +
                                                (position - 1) * d_windows.parity_stride;
            hn::Store(paths::ratio(sums[1], sums[0]), tag(), rows + step * lanes);
        });
    }

    HWY_INLINE Message* stored_alpha(std::size_t step, std::size_t state) const
    {
        return d_windows.alphas + (step * d_trellis.states() + state) * lanes;
    }

    HWY_INLINE void load_edge(const Message* edge, per_state& metrics) const
    {
        per_state loaded;
        each(d_trellis.states(), [&](auto state) HWY_ATTR {
            loaded[state] = hn::LoadU(tag(), edge + state * d_windows.edge_stride);
        });
        paths::normalise(loaded.data(), d_trellis.states(), metrics.data());
    }

    HWY_INLINE void store_edge(const per_state& metrics, Message* edge) const
    {
        each(d_trellis.states(), [&](auto state) HWY_ATTR {
            hn::StoreU(metrics[state], tag(), edge + state * d_windows.edge_stride);
        });
    }

    // Copies, so that the compiler knows that no store changes them.
    Trellis d_trellis;
    rsc_windows<Message> d_windows;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
