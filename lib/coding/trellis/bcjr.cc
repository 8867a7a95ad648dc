// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include "coding/trellis/batch_bcjr.h"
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

class bcjr final : public siso
{
public:
    bcjr(const trellis& graph,
         const bcjr_config& config,
         simd::bcjr_arithmetic arithmetic)
        : d_table(table_of(graph)),
          d_kernel(simd::choose_bcjr_kernel(graph, arithmetic)),
          d_data_values(d_table.data_bits),
          d_coded_values(d_table.coded_bits)
    {
        constexpr int max_warm_up = 4096;
        if (arithmetic == simd::bcjr_arithmetic::symbols) {
            d_data_values = 1U << graph.data_bits();
            d_coded_values =
                in_range("the output words of a trellis", 1U << graph.coded_bits(), 2,
                         simd::max_group_values);
        }
        d_data_steps = in_range("steps", config.steps, 1, limits::coded_bits);
        d_task.steps = d_data_steps +
                       in_range("tail_steps", config.tail_steps, 0, limits::coded_bits);
        in_range("the coded bits in a frame", d_task.steps * d_table.coded_bits, 1,
                 limits::coded_bits);
        d_task.first_state =
            in_range("first_state", config.first_state, -1, graph.states() - 1);
        d_task.last_state =
            in_range("last_state", config.last_state, -1, graph.states() - 1);
        d_task.warm_up = config.warm_up == 0
                             ? bcjr_warm_up(graph)
                             : in_range("warm_up", config.warm_up, 0, max_warm_up);
    }

    std::size_t data_size() const override { return d_data_steps * d_data_values; }
    std::size_t coded_size() const override { return d_task.steps * d_coded_values; }

    void decode(const soft_io& io, bool is_batch)
    {
        simd::bcjr_task task = d_task;
        task.is_batch = is_batch;
        task.data_prior = io.data_prior;
        task.coded_prior = io.coded_prior;
        task.data_extrinsic = io.data_extrinsic;
        task.coded_extrinsic = io.coded_extrinsic;
        d_kernel(d_table, task, d_scratch);
    }

private:
    void compute(const soft_io& io) override { decode(io, false); }

    simd::section_table d_table;
    simd::bcjr_kernel d_kernel;
    std::size_t d_data_values;
    std::size_t d_coded_values;
    std::size_t d_data_steps = 0;
    simd::bcjr_task d_task;
    simd::buffer<std::byte> d_scratch;
};

simd::bcjr_arithmetic arithmetic_of(const bcjr_config& config)
{
    return config.algorithm == bcjr_algorithm::exact ? simd::bcjr_arithmetic::exact
                                                     : simd::bcjr_arithmetic::max_log;
}

class batch_bcjr final : public batch_siso
{
public:
    batch_bcjr(const trellis& graph, const bcjr_config& config)
        : d_decoder(graph, config, arithmetic_of(config))
    {
    }

    void update(const soft_io& io, lane_mask /*active*/) override
    {
        d_decoder.decode(io, true);
    }

private:
    bcjr d_decoder;
};

} // namespace

// Eight times the encoder's memory is past the usual traceback depth of a Viterbi
// decoder, so the recursions seldom have to run on where the code corrects most errors.
int bcjr_warm_up(const trellis& graph)
{
    return std::max(48, 8 * shift_register::memory(graph.states()));
}

std::unique_ptr<siso> make_bcjr(const trellis& graph, const bcjr_config& config)
{
    return std::make_unique<bcjr>(graph, config, arithmetic_of(config));
}

std::unique_ptr<batch_siso>
make_batch_bcjr(const trellis& graph, const bcjr_config& config, std::size_t lanes)
{
    // A longer frame repays its warm-ups, and a batch of them would outgrow the cache.
    constexpr int most_steps = 4096;
    const bool exact = config.algorithm == bcjr_algorithm::exact;
    if (config.steps > most_steps ||
        lanes != simd::lanes_of(exact ? sizeof(float) : sizeof(simd::fixed_llr)))
        return nullptr;
    return std::make_unique<batch_bcjr>(graph, config);
}

std::unique_ptr<siso> make_symbol_bcjr(const trellis& graph, const bcjr_config& config)
{
    if (config.algorithm != bcjr_algorithm::exact)
        refuse("the BCJR decoder of symbols has no algorithm but exact");
    return std::make_unique<bcjr>(graph, config, simd::bcjr_arithmetic::symbols);
}

} // namespace gr::iterlink
