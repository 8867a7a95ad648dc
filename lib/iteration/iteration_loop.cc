// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/iteration_loop.h>

#include "iteration/soft_symbols.h"
#include "iteration/stopping_rule.h"
#include "simd/buffer.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {

//! Each stage reads `prior` and writes `extrinsic`, and the interleaver copies back.
struct iteration_loop::buffers {
    simd::buffer<float> prior;
    simd::buffer<float> extrinsic;
};

iteration_loop::iteration_loop(std::unique_ptr<siso> inner,
                               interleaver order,
                               std::unique_ptr<siso> outer,
                               loop_config config)
    : d_inner(std::move(inner)),
      d_order(std::move(order)),
      d_outer(std::move(outer)),
      d_config(std::move(config)),
      d_buffers(std::make_unique<buffers>())
{
    in_range("passes", d_config.passes, 1, limits::passes);
    require_size("the inner stage's data", not_null("inner", d_inner)->data_size(),
                 d_order.size());
    require_size("the outer stage's coded side", not_null("outer", d_outer)->coded_size(),
                 d_order.size());
    d_buffers->prior.resize(d_order.size());
    d_buffers->extrinsic.resize(d_order.size());
}

iteration_loop::~iteration_loop() = default;

void iteration_loop::reset()
{
    d_has_feedback = false;
    d_inner->reset();
    d_outer->reset();
}

soft_symbols iteration_loop::expect(const constellation& points)
{
    if (d_config.data_only)
        return {};
    if (iterative_stage* nested = d_inner->as_nested_receiver())
        return nested->expect(points);
    std::vector<float> posteriors(d_order.size());
    std::vector<float> as_sent(d_order.size());
    std::transform(d_buffers->prior.begin(), d_buffers->prior.end(),
                   d_buffers->extrinsic.begin(), posteriors.begin(), std::plus());
    d_order.interleave(posteriors, as_sent);
    return expect_from_bits(points, as_sent);
}

void iteration_loop::compute(const soft_io& io)
{
    const std::span<float> prior(d_buffers->prior);
    const std::span<float> extrinsic(d_buffers->extrinsic);
    const auto feedback = [&] {
        if (!d_has_feedback)
            return std::span<float>();
        d_order.interleave(extrinsic, prior);
        return prior;
    };

    stopping_rule rule(d_config);
    d_passes_used = 0;
    do {
        d_inner->update({ .data_prior = feedback(),
                          .coded_prior = io.coded_prior,
                          .data_extrinsic = extrinsic });
        d_order.deinterleave(extrinsic, prior);
        const bool is_last = d_passes_used + 1 == d_config.passes;
        const bool wanted = d_config.stop_early || d_config.after_pass || is_last;
        d_has_feedback = !is_last || !d_config.data_only;
        d_outer->update(
            { .data_prior = io.data_prior,
              .coded_prior = prior,
              .data_extrinsic = wanted ? io.data_extrinsic : std::span<float>(),
              .coded_extrinsic = d_has_feedback ? extrinsic : std::span<float>() });
    } while (!rule.ends_after(++d_passes_used, io.data_extrinsic));
    if (!io.coded_extrinsic.empty())
        d_inner->update({ .data_prior = feedback(),
                          .coded_prior = io.coded_prior,
                          .coded_extrinsic = io.coded_extrinsic });
}

} // namespace gr::iterlink
