// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include "iteration/frame_receiver.h"
#include "iteration/frame_transmitter.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink::testing {

//! The parts, joined by hand, on one whole frame.
static llrs decode_by_parts(const modem& parts,
                            antenna_inputs received,
                            std::span<const sample> channel,
                            double variance)
{
    samples observations(
        make_detector(parts.signal)->observations_for(parts.code->coded_bits()));
    if (parts.signal.coherent())
        make_detector(parts.signal)->observe(received, channel, variance, observations);
    else
        make_detector(parts.signal)->observe(received, {}, 0, observations);
    llrs decoded(parts.code->data_bits());
    parts.code->make_receiver(*make_detector(parts.signal), parts.loop)
        ->update({ .coded_prior = as_floats(observations), .data_extrinsic = decoded });
    return decoded;
}

TEST(several_frames_at_once_decode_as_each_does_alone)
{
    using scheme = space_time_scheme;
    constexpr std::size_t frames = 3;
    constexpr double variance = 0.5;
    // Frames are longer than two of the detector's pieces, and end inside a third.
    const auto code = std::make_shared<interleaved_code>(
        std::make_shared<trellis_code>(trellis::rsc(7, 5), 2398));
    for (const space_time_config& config :
         { space_time_config{ scheme::none }, space_time_config{ scheme::alamouti },
           space_time_config{ scheme::quasi_orthogonal },
           space_time_config{ scheme::differential },
           space_time_config{ .scheme = scheme::differential, .tracked_antennas = 2 } }) {
        const modem parts{
            code, space_time_code(constellation::named("qpsk"), config), {}, { 3 }
        };
        const std::size_t slots = parts.slots();
        const std::size_t paths = std::size_t{ 2 } * parts.signal.tx_antennas();
        random_stream random(1);
        const bytes data = random_bits(random, frames * code->data_bits());
        const antenna_symbols sent = modulate_frames(parts, data);

        antenna_symbols heard(2, samples(frames * slots));
        samples channel(frames * slots * paths);
        fading_channel({ fading_model::clarke, parts.signal.tx_antennas(), 2, 0.005, 4 },
                       1)
            .apply(spans_of<const sample>(sent), spans_of<sample>(heard), channel);
        gaussian_noise(1).add(heard[0], variance);
        gaussian_noise(2).add(heard[1], variance);

        stored_symbols source(spans_of<const sample>(heard), channel, variance);
        const decoded_frames decoded = frame_receiver(parts, 1).decode(source);
        llrs expected;
        for (std::size_t first = 0; first < frames * slots; first += slots)
            for (const float llr : decode_by_parts(
                     parts, spans_of<const sample>(heard, first, slots),
                     std::span(channel).subspan(first * paths, slots * paths), variance))
                expected.push_back(llr);
        assert_close(expected, { decoded.posteriors.begin(), decoded.posteriors.end() },
                     0);
        CPPUNIT_ASSERT_EQUAL(frames, decoded.reports.size());
        CPPUNIT_ASSERT_EQUAL(parts.signal.coherent(), decoded.blind_snrs.empty());
        CPPUNIT_ASSERT(count_errors(data, decoded.posteriors) < 0.05 * data.size());
    }
}

} // namespace gr::iterlink::testing
