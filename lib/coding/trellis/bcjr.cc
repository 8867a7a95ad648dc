// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include "coding/stages/rows.h"
#include "coding/trellis/bcjr_kernels.h"
#include "coding/trellis/section_tables.h"
#include "coding/trellis/shift_register.h"
#include "simd/bcjr/bcjr_butterflies.h"
#include "simd/demapping/demap.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

static_assert(bcjr_config::any_state == simd::bcjr_task::any_state);

simd::section_table table_of(const trellis& graph)
{
    simd::section_table table{ tabulate_section<simd::growing_list>(graph) };
    table.butterflies = simd::group_butterflies(table);
    return table;
}

simd::bcjr_task task_of(const trellis& graph, const bcjr_config& config)
{
    constexpr int max_warm_up = 4096;
    simd::bcjr_task task;
    task.steps = in_range("steps", config.steps, 1, limits::coded_bits) +
                 in_range("tail_steps", config.tail_steps, 0, limits::coded_bits);
    in_range("the coded bits in a frame", task.steps * graph.coded_bits(), 1,
             limits::coded_bits);
    task.first_state =
        in_range("first_state", config.first_state, -1, graph.states() - 1);
    task.last_state = in_range("last_state", config.last_state, -1, graph.states() - 1);
    task.warm_up = config.warm_up == 0
                       ? bcjr_warm_up(graph)
                       : in_range("warm_up", config.warm_up, 0, max_warm_up);
    return task;
}

class bcjr final : public siso
{
public:
    bcjr(const stage_shape& shape,
         const trellis& graph,
         const simd::bcjr_task& task,
         simd::bcjr_arithmetic arithmetic)
        : siso(shape),
          d_table(table_of(graph)),
          d_kernel(simd::choose_bcjr_kernel(graph, arithmetic)),
          d_task(task),
          d_rounds(arithmetic != simd::bcjr_arithmetic::max_log)
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        run(io, lanes() > 1);
        // A loop's last pass may or may not ask for feedback, depending on the other
        // lanes.
        d_in_loop |= io.coded_extrinsic.empty() ? 0 : active;
        if (d_rounds && lanes() > 1 && io.data_prior.empty())
            break_ties(io, active & ~d_in_loop);
    }

    void forget(lane_mask fresh) override { d_in_loop &= ~fresh; }

    void run(const soft_io& io, bool is_batch)
    {
        d_task.is_batch = is_batch;
        d_task.data_prior = io.data_prior;
        d_task.coded_prior = io.coded_prior;
        d_task.data_extrinsic = io.data_extrinsic;
        d_task.coded_extrinsic = io.coded_extrinsic;
        d_kernel(d_table, d_task, d_scratch);
    }

    // The two layouts round differently. So that they decide alike, a frame with an LLR
    // within that difference of 0 takes its LLRs from the layout of one frame.
    void break_ties(const soft_io& io, lane_mask active)
    {
        constexpr float difference = 0.01F;
        if (active == 0)
            return;
        active &= simd::lanes_within<float>(io.data_extrinsic, lanes(), difference);
        simd::for_each_lane(active, [&](std::size_t lane) {
            std::vector<float> llrs(data_size());
            run({ {}, lane_of(io.coded_prior, lanes(), lane), llrs }, false);
            for (std::size_t bit = 0; bit < llrs.size(); ++bit)
                io.data_extrinsic[bit * lanes() + lane] = llrs[bit];
        });
    }

    simd::section_table d_table;
    simd::bcjr_kernel d_kernel;
    simd::bcjr_task d_task;
    bool d_rounds;
    lane_mask d_in_loop = 0;
    simd::buffer<std::byte> d_scratch;
};

} // namespace

// Eight times the encoder's memory is past the usual traceback depth of a Viterbi
// decoder, so the recursions seldom have to run on where the code corrects most errors.
int bcjr_warm_up(const trellis& graph)
{
    return std::max(48, 8 * shift_register::memory(graph.states()));
}

std::unique_ptr<siso>
make_bcjr(const trellis& graph, const bcjr_config& config, std::size_t frames)
{
    // A batch of longer frames would outgrow the cache.
    constexpr std::size_t most_batch_steps = 4096;
    const bool exact = config.algorithm != bcjr_algorithm::max_log;
    const simd::bcjr_task task = task_of(graph, config);
    const std::size_t lanes =
        simd::lanes_of(exact ? sizeof(float) : sizeof(simd::fixed_llr));
    // A frame alone has its windows in the lanes, and pays for their warm-ups.
    const std::size_t steps_alone =
        std::min(task.steps, task.steps / lanes + 2 * task.warm_up);
    const bool is_batch = std::cmp_less_equal(config.steps, most_batch_steps) &&
                          frames * steps_alone > task.steps;
    const stage_shape shape{ std::size_t(config.steps) * graph.data_bits(),
                             task.steps * graph.coded_bits(), is_batch ? lanes : 1 };
    return std::make_unique<bcjr>(shape, graph, task,
                                  exact ? simd::bcjr_arithmetic::exact
                                        : simd::bcjr_arithmetic::max_log);
}

std::unique_ptr<siso> make_symbol_bcjr(const trellis& graph, const bcjr_config& config)
{
    if (config.algorithm == bcjr_algorithm::max_log)
        refuse("the BCJR decoder of symbols has no algorithm but exact");
    in_range("the output words of a trellis", 1U << graph.coded_bits(), 2,
             simd::max_group_values);
    const simd::bcjr_task task = task_of(graph, config);
    const stage_shape shape{ std::size_t(config.steps) << graph.data_bits(),
                             task.steps << graph.coded_bits() };
    return std::make_unique<bcjr>(shape, graph, task, simd::bcjr_arithmetic::symbols);
}

} // namespace gr::iterlink
