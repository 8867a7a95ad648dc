// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/batches/batch_receiver.h"

#include "coding/llr.h"
#include "iteration/relay/relay_receiver.h"
#include "iteration/stopping_rule.h"

#include <array>

namespace gr::iterlink {

std::optional<batch_receiver> batch_receiver::make(const modem& parts)
{
    return make(
        [&](std::size_t lanes) {
            return parts.code->make_batch_loop(parts.signal, lanes);
        },
        parts.loop, *parts.code, parts.signal.observations_for(parts.code->coded_bits()));
}

std::optional<batch_receiver> batch_receiver::make(const relay_modem& parts,
                                                   const loop_config& config)
{
    return make([&](std::size_t lanes) { return make_relay_loop(parts, lanes); }, config,
                *parts.hop().code,
                std::size_t{ superposed_signal::observations_per_slot } * parts.slots());
}

std::optional<batch_receiver> batch_receiver::make(const loop_maker& make_loop,
                                                   const loop_config& config,
                                                   const frame_code& code,
                                                   std::size_t observations)
{
    for (const std::size_t lanes : batch_widths(code.coded_bits())) {
        auto loop = make_loop(lanes);
        if (loop && (config.passes == 1 || loop->can_resume()))
            return batch_receiver(std::move(loop), lanes, config, code.data_bits(),
                                  observations);
    }
    return std::nullopt;
}

batch_receiver::batch_receiver(std::unique_ptr<batch_loop> loop,
                               std::size_t lanes,
                               loop_config config,
                               std::size_t data_bits,
                               std::size_t observations)
    : d_lanes(lanes),
      d_config(std::move(config)),
      d_loop(std::move(loop)),
      d_observations(lanes, std::vector<float>(2 * observations)),
      d_observation_rows(lanes * d_observations[0].size()),
      d_posterior_rows(lanes * data_bits),
      d_unused(data_bits)
{
    d_config.after_pass = nullptr;
}

void batch_receiver::decode(const task& frames)
{
    std::array<std::size_t, simd::most_lanes> frame_in{};
    std::array<const float*, simd::most_lanes> inputs{};
    std::array<float*, simd::most_lanes> outputs{};
    std::vector<std::optional<stopping_rule>> rules(d_lanes);
    for (std::size_t lane = 0; lane < d_lanes; ++lane)
        inputs[lane] = d_observations[lane].data();

    lane_mask active = 0;
    for (std::size_t next = 0; next < frames.passes.size() || active != 0;) {
        lane_mask fresh = 0;
        simd::for_each_lane(simd::first_lanes(d_lanes) & ~active, [&](std::size_t lane) {
            outputs[lane] = d_unused.data();
            if (next == frames.passes.size() || (active != 0 && !d_loop->can_refill()))
                return;
            const std::span<const float> observed = as_floats(frames.observe(next));
            std::copy(observed.begin(), observed.end(), d_observations[lane].begin());
            outputs[lane] = part_of(frames.posteriors, next, d_unused.size()).data();
            rules[lane].emplace(d_config);
            frames.passes[next] = 0;
            frame_in[lane] = next++;
            fresh |= lane_mask{ 1 } << lane;
        });
        if (fresh != 0)
            simd::frames_to_rows(std::span(inputs).first(d_lanes), d_observation_rows);
        active |= fresh;

        bool is_last = true;
        simd::for_each_lane(active, [&](std::size_t lane) {
            if (++frames.passes[frame_in[lane]] < d_config.passes)
                is_last = false;
        });
        d_loop->iterate({ d_observation_rows, d_posterior_rows, active, fresh, is_last });
        simd::rows_to_frames(d_posterior_rows, std::span(outputs).first(d_lanes));

        simd::for_each_lane(active, [&](std::size_t lane) {
            const std::size_t frame = frame_in[lane];
            const std::span<const float> llrs(outputs[lane], d_unused.size());
            if (!frames.by_pass.empty())
                frames.by_pass[frame].insert(frames.by_pass[frame].end(), llrs.begin(),
                                             llrs.end());
            if (rules[lane].value().ends_after(frames.passes[frame], llrs))
                active ^= lane_mask{ 1 } << lane;
        });
    }
}

} // namespace gr::iterlink
