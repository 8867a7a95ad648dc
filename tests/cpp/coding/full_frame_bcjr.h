// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR algorithm as the textbooks give it: one forward and one backward recursion
// over the whole frame, on probabilities in double precision. It shares no code with the
// library's kernel.
#pragma once

#include "testing.h"

#include <gnuradio/iterlink/coding/trellis/trellis.h>

namespace gr::iterlink::testing {

class full_frame_bcjr
{
public:
    struct branch {
        int from = 0;
        int to = 0;
        int input = 0;
        int output = 0;
        double probability = 1; //!< of this branch, given its state
    };
    //! A value for each word at each step: [step][word].
    using word_table = std::vector<std::vector<double>>;
    struct words {
        word_table inputs;
        word_table outputs;
    };

    //! Without `exact`, each sum keeps only its largest term.
    full_frame_bcjr(int states, std::vector<branch> branches, bool exact)
        : d_states(states),
          d_branches(std::move(branches)),
          d_exact(exact)
    {
    }

    full_frame_bcjr(const trellis& graph, bool exact)
        : full_frame_bcjr(graph.states(), {}, exact)
    {
        for (int state = 0; state < graph.states(); ++state)
            for (int input = 0; input < 1 << graph.data_bits(); ++input)
                d_branches.push_back({ state, graph.next_state(state, input), input,
                                       graph.output(state, input) });
    }

    //! From a priori to a posteriori probabilities. A state of -1 is unknown.
    words posteriors(const words& priors, int first_state, int last_state) const
    {
        const std::size_t steps = priors.outputs.size();
        const auto gamma = [&](std::size_t step, const branch& way) {
            return way.probability * priors.inputs[step][way.input] *
                   priors.outputs[step][way.output];
        };
        word_table alpha(steps + 1, std::vector<double>(d_states));
        alpha[0] = known(first_state);
        for (std::size_t step = 0; step < steps; ++step) {
            for (const branch& way : d_branches)
                add(alpha[step + 1][way.to], alpha[step][way.from] * gamma(step, way));
            normalise(alpha[step + 1]);
        }
        words result{ zeros_like(priors.inputs), zeros_like(priors.outputs) };
        std::vector<double> beta = known(last_state);
        for (std::size_t step = steps; step-- > 0;) {
            std::vector<double> earlier(d_states);
            for (const branch& way : d_branches) {
                const double onward = gamma(step, way) * beta[way.to];
                add(earlier[way.from], onward);
                add(result.inputs[step][way.input], alpha[step][way.from] * onward);
                add(result.outputs[step][way.output], alpha[step][way.from] * onward);
            }
            normalise(beta = earlier);
        }
        return result;
    }

    //! The probabilities of words of `bits` bits. LLRs past the end count as 0.
    static word_table words_of(const llrs& priors, std::size_t steps, std::size_t bits)
    {
        word_table table(steps, std::vector<double>(1U << bits, 1));
        for (std::size_t index = 0; index < priors.size(); ++index)
            for (std::size_t word = 0; word < 1U << bits; ++word)
                if ((word >> index % bits & 1) != 0)
                    table[index / bits][word] *= std::exp(double{ priors[index] });
        return table;
    }

    //! The extrinsic LLR of each bit that has a prior, clipped as the library's are.
    llrs
    extrinsics(const word_table& posteriors, const llrs& priors, std::size_t bits) const
    {
        llrs result;
        for (std::size_t index = 0; index < priors.size(); ++index) {
            std::array<double, 2> sums{};
            for (std::size_t word = 0; word < 1U << bits; ++word)
                add(sums[word >> index % bits & 1], posteriors[index / bits][word]);
            result.push_back(static_cast<float>(
                std::clamp(std::log(sums[1] / sums[0]) - priors[index], -30.0, 30.0)));
        }
        return result;
    }

private:
    void add(double& sum, double term) const
    {
        sum = d_exact ? sum + term : std::max(sum, term);
    }

    std::vector<double> known(int state) const
    {
        std::vector<double> metrics(d_states, state < 0 ? 1 : 0);
        metrics[std::max(state, 0)] = 1;
        return metrics;
    }

    static void normalise(std::vector<double>& metrics)
    {
        const double largest = std::ranges::max(metrics);
        for (double& metric : metrics)
            metric /= largest;
    }

    static word_table zeros_like(const word_table& table)
    {
        return { table.size(), std::vector<double>(table[0].size()) };
    }

    int d_states;
    std::vector<branch> d_branches;
    bool d_exact;
};

} // namespace gr::iterlink::testing
