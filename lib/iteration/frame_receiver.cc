// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_receiver.h"

#include "iteration/channel_feedback.h"
#include "simd/decisions.h"

#include <cmath>
#include <utility>

namespace gr::iterlink {

frame_receiver::frame_receiver(const modem& parts, batching batches, int most_refinements)
    : d_modem(parts),
      d_config(parts.loop),
      d_most_refinements(most_refinements),
      d_detector(parts.signal, parts.code->coded_bits()),
      d_loop(parts.code->make_receiver(parts.signal, parts.loop)),
      d_batching(batches)
{
    if (batches == batching::always)
        make_batch();
}

frame_receiver::frame_receiver(const relay_modem& parts,
                               const loop_config& loop,
                               batching batches)
    : d_relay(parts),
      d_config(loop),
      d_detector(parts.signal(), parts.coded_bits()),
      d_loop(parts.make_relay_receiver(loop)),
      d_batching(batches)
{
    if (batches == batching::always)
        make_batch();
}

void frame_receiver::make_batch()
{
    d_batch = d_modem ? batch_receiver::make(*d_modem)
                      : batch_receiver::make(d_relay.value(), d_config);
    if (!d_batch)
        d_batching = batching::never;
}

decoded_frames& frame_receiver::decode(symbol_source& source)
{
    start(source.slots() / d_detector.frame_slots());
    const auto observe = [&](std::size_t frame) {
        const std::span<const sample> observations = d_detector.observe(source, frame);
        if (!d_detector.coherent())
            d_decoded.blind_snrs.push_back(d_detector.blind_snr());
        return observations;
    };
    const bool batched = takes_batch();
    if (batched)
        decode_batch(observe);
    if (d_most_refinements > 0 && source.wants_feedback())
        decode_with_feedback(source, batched);
    else if (!batched)
        for (int frame = 0; frame < d_decoded.frames(); ++frame)
            iterate(frame, observe(frame));
    return d_decoded;
}

// A radio may never see a long burst, so its batch is built when the first one comes.
bool frame_receiver::takes_batch()
{
    if (d_batching != batching::of_many_frames)
        return d_batching == batching::always;
    const std::size_t twice_frames = 2 * d_decoded.passes.size();
    if (!d_batch && twice_frames > simd::lanes_of(sizeof(float)))
        make_batch();
    return d_batch && twice_frames > d_batch->lanes();
}

void frame_receiver::decode_batch(
    const std::function<std::span<const sample>(std::size_t)>& observe)
{
    d_batch.value().decode(
        { observe, d_decoded.posteriors, d_decoded.passes, d_decoded.by_pass });
}

// A loop that is watched computes the data's LLRs in every iteration, so it is built only
// when someone first asks.
void frame_receiver::keep_passes(bool keeps)
{
    if (keeps && !d_pass_log) {
        d_pass_log = std::make_unique<std::optional<std::vector<float>>>();
        loop_config watched = d_config;
        watched.after_pass = [&log = *d_pass_log,
                              bits = d_loop->data_size()](std::span<const float> llrs) {
            if (log && llrs.size() >= bits)
                log->insert(log->end(), llrs.begin(), llrs.first(bits).end());
        };
        d_loop = d_modem ? d_modem->code->make_receiver(d_modem->signal, watched)
                         : d_relay->make_relay_receiver(watched);
    }
    if (d_pass_log)
        *d_pass_log = keeps ? std::optional(std::vector<float>()) : std::nullopt;
}

std::vector<float> frame_receiver::demap(symbol_source& source)
{
    if (!d_demapper)
        d_demapper = d_modem ? d_modem->signal.make_demapper(d_modem->code->coded_bits())
                             : d_relay->signal().make_demapper(d_relay->coded_bits());
    const std::size_t bits = d_demapper->data_size();
    const std::size_t frames = source.slots() / d_detector.frame_slots();
    std::vector<float> llrs(frames * bits);
    for (std::size_t frame = 0; frame < frames; ++frame) {
        d_demapper->reset();
        d_demapper->update(
            { .coded_prior = as_floats(d_detector.observe(source, frame)),
              .data_extrinsic = std::span(llrs).subspan(frame * bits, bits) });
    }
    return llrs;
}

decoded_frames& frame_receiver::decode_observations(std::span<const sample> observations)
{
    const std::size_t items = d_loop->coded_size() / 2;
    start(observations.size() / items);
    const auto observe = [&](std::size_t frame) {
        return observations.subspan(frame * items, items);
    };
    if (takes_batch())
        decode_batch(observe);
    else
        for (int frame = 0; frame < d_decoded.frames(); ++frame)
            iterate(frame, observe(frame));
    return d_decoded;
}

decoded_frames& frame_receiver::resume(std::span<const float> data_prior)
{
    d_loop->update({ .data_prior = data_prior,
                     .coded_prior = as_floats(d_last_observations),
                     .data_posterior = posteriors_of(d_decoded.frames() - 1) });
    d_decoded.passes.back() += d_loop->passes_used();
    return d_decoded;
}

void frame_receiver::start(std::size_t frames)
{
    d_decoded.posteriors.resize(frames * d_loop->data_size());
    d_decoded.passes.assign(frames, 0);
    d_decoded.blind_snrs.clear();
    d_decoded.by_pass.assign(d_pass_log && *d_pass_log ? frames : 0, {});
}

std::span<float> frame_receiver::posteriors_of(std::size_t frame)
{
    return std::span(d_decoded.posteriors)
        .subspan(frame * d_loop->data_size(), d_loop->data_size());
}

void frame_receiver::iterate(std::size_t frame, std::span<const sample> observations)
{
    d_last_observations = observations;
    d_loop->reset();
    d_loop->update({ .coded_prior = as_floats(observations),
                     .data_posterior = posteriors_of(frame) });
    d_decoded.passes[frame] += d_loop->passes_used();
    if (d_decoded.by_pass.empty())
        return;
    // The last iteration's LLRs are the posteriors. A receiver without a loop reports
    // none.
    std::vector<float>& kept = d_decoded.by_pass[frame];
    kept = std::exchange(**d_pass_log, {});
    const std::span<const float> last = posteriors_of(frame);
    kept.resize(std::max(kept.size(), last.size()) - last.size());
    kept.insert(kept.end(), last.begin(), last.end());
}

// Every frame's soft output improves the channel estimates, and the frames that are still
// uncertain are then decoded again, for as long as that helps.
void frame_receiver::decode_with_feedback(symbol_source& source, bool has_posteriors)
{
    // A frame whose LLRs expect more wrong bits than this is uncertain.
    constexpr double uncertain_errors = 0.02;
    constexpr double least_progress = 0.03;

    channel_feedback feedback(*d_modem, source.slots());
    std::vector<int> open(d_decoded.frames());
    std::iota(open.begin(), open.end(), 0);
    double errors_before = INFINITY;

    for (int refinements = 0;; ++refinements) {
        bool refinable = refinements < d_most_refinements && source.wants_feedback();
        std::vector<int> uncertain;
        std::vector<int> decided;
        double errors = 0;
        for (const int frame : open) {
            // A batch gives no soft symbols, so its uncertain frames are decoded alone.
            if (refinements > 0 || !has_posteriors ||
                simd::expected_errors(posteriors_of(frame)) > uncertain_errors) {
                if (refinements == 0)
                    d_decoded.passes[frame] = 0;
                iterate(frame, d_detector.observe(source, frame));
            }
            const double frame_errors = simd::expected_errors(posteriors_of(frame));
            errors += frame_errors;
            (frame_errors > uncertain_errors ? uncertain : decided).push_back(frame);
            if (frame_errors <= uncertain_errors || !refinable)
                continue;
            const soft_symbols expected = d_loop->expect(d_modem->signal.points());
            refinable = !expected.means.empty();
            if (refinable)
                feedback.set_soft(frame, expected);
        }
        const bool stalled = refinements > 1 && decided.empty() &&
                             errors > (1 - least_progress) * errors_before;
        if (!refinable || uncertain.empty() || stalled)
            return;

        for (const int frame : decided)
            feedback.set_decided(frame, posteriors_of(frame));
        feedback.give_to(source);
        open = std::move(uncertain);
        errors_before = errors;
    }
}

} // namespace gr::iterlink
