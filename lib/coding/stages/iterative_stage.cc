// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/iterative_stage.h>

#include "coding/llr.h"
#include "coding/stages/frame_stream.h"
#include "simd/batch.h"
#include "simd/buffer.h"
#include "simd/decisions.h"
#include "util/checks.h"

#include <boost/container/static_vector.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace gr::iterlink {
namespace {

struct open_batch : frame_batch {
    lane_mask waiting = 0; //!< its frames, by their places in it
    lane_mask running = 0; //!< the stage's lanes that hold frames of it
};

void move_lane(std::span<const float> rows,
               std::size_t from,
               std::span<float> to,
               std::size_t into,
               std::size_t lanes)
{
    for (std::size_t row = 0; row < to.size(); row += lanes)
        to[row + into] = rows[row + from];
}

//! Batches close in order, so a slow frame holds up all lanes once this many are open.
std::size_t most_open_batches(const stage_shape& shape)
{
    constexpr std::size_t most_floats = 1 << 21;
    return std::clamp<std::size_t>(most_floats / (shape.coded_size * shape.lanes + 1), 4,
                                   frame_batch::slots);
}

class one_batch final : public frame_stream
{
public:
    explicit one_batch(const frame_batch& batch) : d_batch(batch) {}

    std::size_t batches() const override { return 1; }
    frame_batch open(std::size_t /*number*/, std::size_t /*slot*/) override
    {
        return d_batch;
    }

private:
    frame_batch d_batch;
};

} // namespace

struct iterative_stage::state {
    loop_config config;
    std::size_t most_open; //!< batches; 1 if lanes are not refilled
    lane_mask fresh =
        all_lanes; //!< the lanes that have been reset since their last update
    std::array<decoding_report, most_lanes> reports{};

    iteration now{};
    std::span<float> outputs{}; //!< for now.io, whenever they are needed
    std::array<int, most_lanes> iterations{};
    std::array<double, most_lanes> expected_errors{};
    boost::container::static_vector<open_batch, frame_batch::slots>
        open{}; //!< oldest first
    std::size_t opened = 0;
    std::array<std::size_t, most_lanes> places{}; //!< of each lane's frame in its batch
    lane_mask moved = 0; //!< the lanes whose frames have another place

    // Where lanes start and stop apart, the loop works on these and not on a batch's own.
    simd::buffer<float> input_rows{};
    simd::buffer<float> output_rows{};
    simd::buffer<float> output_frames{};
    bool has_output_frames = false; //!< of this iteration
};

iterative_stage::iterative_stage(const stage_shape& shape,
                                 const loop_config& config,
                                 bool refills)
    : siso(shape),
      d_state(std::make_unique<state>(state{
          config, refills && shape.resets_each_lane ? most_open_batches(shape) : 1 }))
{
    in_range("passes", config.passes, 1, limits::passes);
}

iterative_stage::~iterative_stage() = default;

const loop_config& iterative_stage::config() const { return d_state->config; }

const iterative_stage::iteration& iterative_stage::now() const { return d_state->now; }

void iterative_stage::forget(lane_mask fresh) { d_state->fresh |= fresh; }

decoding_report iterative_stage::report_of(std::size_t lane) const
{
    return d_state->reports.at(lane);
}

void iterative_stage::compute(const soft_io& io, lane_mask active)
{
    one_batch frames({ .io = io, .lanes = active, .may_resume = true });
    run(frames, std::exchange(d_state->fresh, ~active));
}

void iterative_stage::decode(frame_stream& frames)
{
    d_state->fresh = all_lanes;
    run(frames, all_lanes);
}

void iterative_stage::run(frame_stream& frames, lane_mask fresh)
{
    state& own = *d_state;
    own.open.clear();
    own.opened = own.now.active = 0;
    while (own.opened < frames.batches() || !own.open.empty()) {
        fill_idle_lanes(frames, fresh);
        const lane_mask ended = own.now.active == 0 ? 0 : iterate_once();
        own.now.active &= ~ended;
        for (open_batch& batch : own.open) {
            const lane_mask lanes = batch.running & ended;
            if ((lanes & ~own.moved) != 0)
                finish(batch, lanes & ~own.moved);
            if ((lanes & own.moved) != 0)
                finish({ { .data_extrinsic = own.outputs }, lanes }, lanes & own.moved);
            simd::for_each_lane(lanes & own.moved, [&](std::size_t lane) {
                move_lane(own.outputs, lane, batch.io.data_extrinsic, own.places[lane],
                          this->lanes());
            });
            batch.running ^= lanes;
            simd::for_each_lane(lanes, [&](std::size_t lane) {
                own.reports[lane] = describe(lane, own.iterations[lane]);
                frames.finish(batch, own.places[lane], *this, lane);
            });
        }
        while (!own.open.empty() && (own.open[0].waiting | own.open[0].running) == 0) {
            close(own.open[0]);
            frames.close(own.open[0]);
            own.open.erase(own.open.begin());
        }
    }
}

// A frame keeps its lane from its batch if it can, so that nothing is transposed on the
// way.
void iterative_stage::fill_idle_lanes(frame_stream& frames, lane_mask fresh)
{
    state& own = *d_state;
    lane_mask idle = simd::first_lanes(lanes()) & ~own.now.active;
    own.now.starting = 0;
    own.moved &= ~idle;
    // A decoder with a format of its own pays in every iteration for each open batch.
    const std::size_t most_open =
        own.input_rows.empty() ? std::min<std::size_t>(own.most_open, 3) : own.most_open;
    for (std::size_t index = 0; idle != 0; ++index) {
        if (index == own.open.size()) {
            if (own.opened == frames.batches() || index >= most_open)
                break;
            // The lowest free slot has buffers that are likely to be in the cache.
            unsigned taken = 0;
            for (const open_batch& batch : own.open)
                taken |= 1U << batch.slot;
            const frame_batch next = frames.open(own.opened++, std::countr_one(taken));
            open(own.open.emplace_back(open_batch{ next, next.lanes }), fresh);
        }
        open_batch& batch = own.open[index];
        lane_mask lanes = batch.waiting & idle;
        if (lanes != 0)
            start(batch, lanes);
        batch.waiting ^= lanes;
        simd::for_each_lane(lanes, [&](std::size_t lane) { own.places[lane] = lane; });
        // A lane that has had a slow frame would otherwise stay behind for good, and keep
        // the others waiting. So a frame whose own lane is busy takes any that is idle.
        while (!own.input_rows.empty() && batch.waiting != 0 && idle != lanes) {
            const std::size_t lane = std::countr_zero(idle ^ lanes);
            own.places[lane] = std::countr_zero(batch.waiting);
            move_lane(batch.io.coded_prior, own.places[lane], own.input_rows, lane,
                      this->lanes());
            batch.waiting &= batch.waiting - 1;
            lanes |= lane_mask{ 1 } << lane;
            own.moved |= lane_mask{ 1 } << lane;
        }
        batch.running |= lanes;
        own.now.starting |= lanes;
        idle ^= lanes;
    }
    own.now.active |= own.now.starting;
    own.now.fresh = own.now.starting & fresh;
    simd::for_each_lane(own.now.starting, [&](std::size_t lane) {
        own.iterations[lane] = 0;
        own.expected_errors[lane] = INFINITY;
    });
}

// Returns the lanes whose frames end with this iteration.
lane_mask iterative_stage::iterate_once()
{
    state& own = *d_state;
    lane_mask at_limit = 0;
    simd::for_each_lane(own.now.active, [&](std::size_t lane) {
        at_limit |= lane_mask{ ++own.iterations[lane] == own.config.passes } << lane;
    });
    const bool needs_llrs =
        own.config.stop_early || at_limit != 0 || own.now.io.after_pass != nullptr;
    own.now.is_last = at_limit == own.now.active;
    own.now.io.data_extrinsic = needs_llrs ? own.outputs : std::span<float>();
    own.has_output_frames = false;
    iterate(own.now);
    for (const open_batch& batch : own.open)
        if (batch.io.after_pass != nullptr && !own.outputs.empty())
            simd::for_each_lane(batch.running, [&](std::size_t lane) {
                (*batch.io.after_pass)(own.places[lane], llrs_of(lane));
            });
    return own.config.stop_early && !own.now.is_last ? at_limit | settled() : at_limit;
}

void iterative_stage::start(const frame_batch& batch, lane_mask lanes)
{
    state& own = *d_state;
    own.now.io = batch.io;
    own.outputs = batch.io.data_extrinsic;
    if (this->lanes() == 1 || own.config.passes == 1)
        return;
    own.output_rows.resize(own.outputs.size());
    own.outputs = own.output_rows;
    if (own.most_open == 1)
        return;
    own.input_rows.resize(batch.io.coded_prior.size());
    simd::copy_lanes<float>(batch.io.coded_prior, this->lanes(), lanes, own.input_rows);
    own.now.io.coded_prior = own.input_rows;
}

void iterative_stage::finish(const frame_batch& batch, lane_mask lanes)
{
    if (d_state->outputs.data() != batch.io.data_extrinsic.data())
        simd::copy_lanes<float>(d_state->outputs, this->lanes(), lanes,
                                batch.io.data_extrinsic);
}

std::span<const float> iterative_stage::llrs_of(std::size_t lane)
{
    state& own = *d_state;
    if (lanes() == 1)
        return own.outputs;
    own.output_frames.resize(own.outputs.size());
    if (!std::exchange(own.has_output_frames, true))
        simd::rows_to_frames(own.outputs, lanes(), own.output_frames);
    return part_of(std::span(own.output_frames), lane, data_size());
}

lane_mask iterative_stage::settled()
{
    lane_mask found = 0;
    simd::for_each_lane(
        d_state->outputs.empty() ? 0 : now().active, [&](std::size_t lane) {
            found |= lane_mask{ has_settled(lane, simd::expected_errors(llrs_of(lane))) }
                     << lane;
        });
    return found;
}

// The errors that LLRs L expect are the sum of 1 / (1 + e^|L|), as in Hoeher, Land and
// Sorger, "Log-Likelihood Values and Monte Carlo Simulation".
bool iterative_stage::has_settled(std::size_t lane, double expected_errors)
{
    // A shorter frame often gets worse before it gets better.
    constexpr std::size_t fewest_steady_bits = 1 << 14;
    const double before = std::exchange(d_state->expected_errors[lane], expected_errors);
    const bool has_stalled = data_size() >= fewest_steady_bits &&
                             expected_errors > before * (1 - least_progress);
    return expected_errors < negligible_errors || has_stalled ||
           before < config().settled_ber * static_cast<double>(data_size());
}

} // namespace gr::iterlink
