// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/iteration_loop.h>

#include "coding/stages/rows.h"
#include "iteration/soft_symbols.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

stage_shape shape_of_loop(const siso& inner, const siso& outer)
{
    return { outer.data_size(), inner.coded_size(), inner.lanes(),
             inner.gives_coded_extrinsic(),
             inner.shape().resets_each_lane && outer.shape().resets_each_lane };
}

} // namespace

//! Each stage reads `prior` and writes `extrinsic`, and the interleaver copies back.
struct iteration_loop::buffers {
    interleaver order_of_lane;
    simd::buffer<float> prior{};
    simd::buffer<float> extrinsic{};
};

iteration_loop::iteration_loop(std::unique_ptr<siso> inner,
                               const interleaver& order,
                               std::unique_ptr<siso> outer,
                               const loop_config& config)
    : iterative_stage(shape_of_loop(*not_null("inner", inner), *not_null("outer", outer)),
                      config),
      d_inner(std::move(inner)),
      d_order(order.widened(static_cast<int>(lanes()))),
      d_outer(std::move(outer)),
      d_buffers(std::make_unique<buffers>(buffers{ order }))
{
    require_size("the inner stage's data", d_inner->data_size(), order.size());
    require_size("the outer stage's coded side", d_outer->coded_size(), order.size());
    require_size("the outer stage's lanes", d_outer->lanes(), lanes());
    if (config.passes > 1 && !d_outer->gives_coded_extrinsic())
        refuse("this decoder gives only decisions, which cannot be fed back, so passes "
               "must be 1");
    d_buffers->prior.resize(d_order.size());
    d_buffers->extrinsic.resize(d_order.size());
}

iteration_loop::~iteration_loop() = default;

soft_symbols iteration_loop::expect(const constellation& points, std::size_t lane)
{
    if ((d_fed_back >> lane & 1) == 0)
        return {};
    if (d_inner->report(lane).passes > 0)
        return d_inner->expect(points, lane);
    std::vector<float> posteriors = lane_of(d_buffers->prior, lanes(), lane);
    std::ranges::transform(posteriors, lane_of(d_buffers->extrinsic, lanes(), lane),
                           posteriors.begin(), std::plus());
    std::vector<float> as_sent(posteriors.size());
    d_buffers->order_of_lane.interleave(posteriors, as_sent);
    return expect_from_bits(points, as_sent);
}

std::span<const float> iteration_loop::feedback(lane_mask active)
{
    if ((d_fed_back & active) == 0)
        return {};
    d_order.interleave(d_buffers->extrinsic, d_buffers->prior);
    simd::fill_lanes<float>(d_buffers->prior, lanes(), active & ~d_fed_back, 0);
    return d_buffers->prior;
}

void iteration_loop::iterate(const iteration& now)
{
    const std::span<float> extrinsic(d_buffers->extrinsic);
    if (now.fresh != 0) {
        d_inner->reset(now.fresh);
        d_outer->reset(now.fresh);
        d_fed_back &= ~now.fresh;
    }
    d_inner->update({ feedback(now.active), now.io.coded_prior, extrinsic }, now.active);
    d_order.deinterleave(extrinsic, d_buffers->prior);
    const bool feeds_back =
        d_outer->gives_coded_extrinsic() && !(now.is_last && config().data_only);
    d_outer->update({ now.io.data_prior, d_buffers->prior, now.io.data_extrinsic,
                      feeds_back ? extrinsic : std::span<float>() },
                    now.active);
    d_fed_back = feeds_back ? now.active : 0;
}

void iteration_loop::close(const frame_batch& batch)
{
    if (!batch.io.coded_extrinsic.empty())
        d_inner->update(
            { feedback(batch.lanes), batch.io.coded_prior, {}, batch.io.coded_extrinsic },
            batch.lanes);
}

decoding_report iteration_loop::describe(std::size_t lane, int iterations) const
{
    decoding_report report = d_outer->report(lane);
    report.passes = iterations;
    return report;
}

} // namespace gr::iterlink
