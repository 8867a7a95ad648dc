// SPDX-License-Identifier: GPL-3.0-or-later
#include "gr_trellis_peer.h"

#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/high_res_timer.h>
#include <gnuradio/top_block.h>
#include <gnuradio/trellis/siso_f.h>

#include <cmath>

namespace gr::iterlink::peers {
namespace {

//! gr-trellis takes the cost, -ln P, of each word.
std::vector<float> word_costs(const std::vector<float>& llrs, std::size_t bits)
{
    std::vector<float> costs;
    for (std::size_t first = 0; first < llrs.size(); first += bits) {
        for (unsigned word = 0; word < 1U << bits; ++word) {
            float& cost = costs.emplace_back(0.0F);
            for (std::size_t bit = 0; bit < bits; ++bit)
                cost -= (word >> bit & 1) != 0 ? llrs[first + bit] : 0.0F;
        }
    }
    return costs;
}

float merged_cost(float a, float b, bool exact)
{
    return std::min(a, b) - (exact ? std::log1p(std::exp(-std::abs(a - b))) : 0.0F);
}

} // namespace

siso_run run_gr_trellis(const trellis& graph,
                        bool exact,
                        int steps,
                        const std::vector<float>& data_prior,
                        const std::vector<float>& coded_prior)
{
    std::vector<int> next_states;
    std::vector<int> outputs;
    for (int branch = 0; branch < 2 * graph.states(); ++branch) {
        next_states.push_back(graph.next_state(branch / 2, branch % 2));
        outputs.push_back(graph.output(branch / 2, branch % 2));
    }
    const gr::trellis::fsm machine(2, graph.states(), 4, next_states, outputs);
    const auto siso = gr::trellis::siso_f::make(machine, steps, 0, -1, true, true,
                                                exact ? gr::trellis::TRELLIS_SUM_PRODUCT
                                                      : gr::trellis::TRELLIS_MIN_SUM);
    const auto sink = gr::blocks::vector_sink_f::make();
    const auto flowgraph = gr::make_top_block("gr-trellis");
    flowgraph->connect(gr::blocks::vector_source_f::make(word_costs(data_prior, 1)), 0,
                       siso, 0);
    flowgraph->connect(gr::blocks::vector_source_f::make(word_costs(coded_prior, 2)), 0,
                       siso, 1);
    flowgraph->connect(siso, 0, sink, 0);
    flowgraph->run();

    // A step's output is the costs of two data words, then of four coded words.
    siso_run result;
    result.seconds =
        siso->pc_work_time_total() / static_cast<double>(gr::high_res_timer_tps());
    const std::vector<float> costs = sink->data();
    for (std::size_t step = 0; step < costs.size() / 6; ++step) {
        const float* data = &costs[6 * step];
        const float* coded = data + 2;
        result.data_extrinsic.push_back(data[0] - data[1]);
        for (const unsigned bit : { 1U, 2U }) {
            const unsigned other = 3 - bit;
            const float other_prior = coded_prior[2 * step + other - 1];
            result.coded_extrinsic.push_back(
                merged_cost(coded[0], coded[other] - other_prior, exact) -
                merged_cost(coded[bit], coded[3] - other_prior, exact));
        }
    }
    return result;
}

} // namespace gr::iterlink::peers
