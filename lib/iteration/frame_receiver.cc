// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_receiver.h"

#include "coding/llr.h"
#include "iteration/channel_feedback.h"
#include "simd/decisions.h"

namespace gr::iterlink {
namespace {

stage_maker receivers_of(modem parts, bool data_only)
{
    parts.loop.data_only = data_only;
    return [parts](std::size_t frames) { return parts.make_receiver(frames); };
}

void add_run(const decoding_report& latest, decoding_report& all)
{
    const int earlier_passes = std::exchange(all, latest).passes;
    all.passes += earlier_passes;
}

} // namespace

frame_receiver::frame_receiver(const modem& parts,
                               std::size_t usual_frames,
                               int most_refinements)
    : d_modem(parts),
      d_most_refinements(most_refinements),
      d_detector(parts.detection, parts.code->coded_bits()),
      d_decoder(receivers_of(parts, true), parts.code->coded_bits(), usual_frames),
      d_soft_decoder(receivers_of(parts, false), parts.code->coded_bits(), usual_frames)
{
}

std::vector<std::size_t> frame_receiver::start(std::size_t frames)
{
    d_decoded.posteriors.resize(frames * d_modem.code->data_bits());
    d_decoded.reports.assign(frames, {});
    d_decoded.blind_snrs.clear();
    std::vector<std::size_t> all(frames);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

decoded_frames& frame_receiver::decode(symbol_source& source,
                                       const frame_observer& observer)
{
    const std::vector<std::size_t> all = start(source.slots() / d_detector.frame_slots());
    if (d_most_refinements > 0 && source.wants_feedback())
        decode_with_feedback(source, all, observer);
    else
        decode_some(d_decoder, source, all, { .posteriors = d_decoded.posteriors },
                    observer);
    return d_decoded;
}

decoded_frames& frame_receiver::decode_observations(std::span<const sample> observations)
{
    const std::size_t frames = observations.size() / d_modem.detection->observations_for(
                                                         d_modem.code->coded_bits());
    start(frames);
    d_decoded.reports =
        d_decoder.decode(as_floats(observations), d_decoded.posteriors, frames);
    return d_decoded;
}

decoded_frames& frame_receiver::begin(symbol_source& source,
                                      const frame_observer& observer)
{
    start(1);
    d_last_observations = as_floats(d_detector.observe(source, 0));
    int pass = 0;
    const pass_observer show = [&](std::size_t /*lane*/, std::span<const float> llrs) {
        observer(0, pass++, llrs);
    };
    siso& stage = d_soft_decoder.stage_for(1);
    stage.reset();
    stage.update({ .coded_prior = d_last_observations,
                   .data_posterior = d_decoded.posteriors,
                   .after_pass = observer ? &show : nullptr });
    d_decoded.reports[0] = stage.report();
    return d_decoded;
}

decoded_frames& frame_receiver::resume(std::span<const float> data_prior)
{
    siso& stage = d_soft_decoder.stage_for(1);
    stage.update({ .data_prior = data_prior,
                   .coded_prior = d_last_observations,
                   .data_posterior = d_decoded.posteriors });
    add_run(stage.report(), d_decoded.reports[0]);
    return d_decoded;
}

std::vector<float> frame_receiver::demap(symbol_source& source)
{
    const std::size_t bits = d_modem.code->coded_bits();
    if (!d_demapper)
        d_demapper = d_modem.detection->make_stage(d_modem.code->coded_bits());
    std::vector<float> llrs(source.slots() / d_detector.frame_slots() * bits);
    for (std::size_t frame = 0; frame * bits < llrs.size(); ++frame) {
        d_demapper->reset();
        d_demapper->update({ .coded_prior = as_floats(d_detector.observe(source, frame)),
                             .data_extrinsic = part_of(std::span(llrs), frame, bits) });
    }
    return llrs;
}

void frame_receiver::decode_some(frames_decoder& decoder,
                                 symbol_source& source,
                                 const std::vector<std::size_t>& frames,
                                 frames_decoder::task work,
                                 const frame_observer& observer)
{
    work.frames = frames.size();
    work.read = [&](std::size_t first, std::size_t count) -> std::span<const float> {
        d_observations.clear();
        for (const std::size_t frame : std::span(frames).subspan(first, count)) {
            const std::span<const float> observations =
                as_floats(d_detector.observe(source, frame));
            if (!d_modem.detection->shape().coherent)
                d_decoded.blind_snrs.push_back(d_detector.blind_snr());
            if (count == 1)
                return observations;
            d_observations.insert(d_observations.end(), observations.begin(),
                                  observations.end());
        }
        return d_observations;
    };
    std::vector<int> passes(observer ? frames.size() : 0);
    if (observer)
        work.after_pass = [&](std::size_t index, std::span<const float> llrs) {
            observer(frames[index], passes[index]++, llrs);
        };
    const std::vector<decoding_report>& reports = decoder.decode(work);
    for (std::size_t index = 0; index < frames.size(); ++index)
        add_run(reports[index], d_decoded.reports[frames[index]]);
}

// Every frame's soft output improves the channel estimates, and the frames that are still
// uncertain are then decoded again, for as long as that helps.
void frame_receiver::decode_with_feedback(symbol_source& source,
                                          std::vector<std::size_t> open,
                                          const frame_observer& observer)
{
    // A frame whose LLRs expect more wrong bits than this is uncertain.
    constexpr double uncertain_errors = 0.02;
    constexpr double least_progress = 0.03;

    const std::size_t bits = d_modem.code->data_bits();
    channel_feedback feedback(d_modem, source.slots());
    simd::buffer<float> posteriors;
    double errors_before = INFINITY;
    for (int refinements = 0;; ++refinements) {
        bool refinable = refinements < d_most_refinements && source.wants_feedback();
        std::vector<std::size_t> uncertain;
        std::vector<std::size_t> decided;
        double errors = 0;
        const auto inspect = [&](std::size_t index, std::span<const float> llrs,
                                 siso& stage, std::size_t lane) {
            const std::size_t frame = open[index];
            std::ranges::copy(llrs, &d_decoded.posteriors[frame * bits]);
            const double frame_errors = simd::expected_errors(llrs);
            errors += frame_errors;
            (frame_errors > uncertain_errors ? uncertain : decided).push_back(frame);
            if (frame_errors <= uncertain_errors || !refinable)
                return;
            const soft_symbols expected = stage.expect(d_modem.signal.points(), lane);
            refinable = !expected.means.empty();
            if (refinable)
                feedback.set_soft(frame, expected);
        };
        posteriors.resize(open.size() * bits);
        decode_some(d_soft_decoder, source, open,
                    { .posteriors = posteriors, .inspect = inspect }, observer);
        const bool stalled = refinements > 1 && decided.empty() &&
                             errors > (1 - least_progress) * errors_before;
        if (!refinable || uncertain.empty() || stalled)
            return;
        for (const std::size_t frame : decided)
            feedback.set_decided(frame,
                                 part_of(std::span(d_decoded.posteriors), frame, bits));
        feedback.give_to(source);
        open = std::move(uncertain);
        errors_before = errors;
    }
}

} // namespace gr::iterlink
