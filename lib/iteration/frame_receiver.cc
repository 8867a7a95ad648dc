// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_receiver.h"

#include "iteration/channel_feedback.h"
#include "simd/decisions.h"

#include <cmath>

namespace gr::iterlink {

frame_receiver::frame_receiver(const modem& parts, int most_refinements)
    : d_modem(parts),
      d_most_refinements(most_refinements),
      d_detector(parts.signal, parts.code->coded_bits()),
      d_loop(parts.code->make_receiver(parts.signal, parts.loop))
{
}

frame_receiver::frame_receiver(const relay_modem& parts, const loop_config& loop)
    : d_detector(parts.signal(), parts.coded_bits()),
      d_loop(parts.make_relay_receiver(loop))
{
}

decoded_frames& frame_receiver::decode(symbol_source& source)
{
    start(source.slots() / d_detector.frame_slots());
    if (d_most_refinements > 0 && source.wants_feedback()) {
        decode_with_feedback(source);
        return d_decoded;
    }
    for (int frame = 0; frame < d_decoded.frames(); ++frame) {
        iterate(frame, d_detector.observe(source, frame));
        if (!d_detector.coherent())
            d_decoded.blind_snrs.push_back(d_detector.blind_snr());
    }
    return d_decoded;
}

decoded_frames& frame_receiver::decode_observations(std::span<const sample> observations)
{
    const std::size_t items = d_loop->coded_size() / 2;
    start(observations.size() / items);
    for (int frame = 0; frame < d_decoded.frames(); ++frame)
        iterate(frame, observations.subspan(frame * items, items));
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
}

// Every frame's soft output improves the channel estimates, and the frames that are still
// uncertain are then decoded again, for as long as that helps.
void frame_receiver::decode_with_feedback(symbol_source& source)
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
            iterate(frame, d_detector.observe(source, frame));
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
