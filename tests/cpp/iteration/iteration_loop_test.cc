// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>

namespace gr::iterlink::testing {

//! Anti-Gray sphere packing and the RSC code, in noise alone.
struct noisy_frame {
    constellation points = constellation::sphere_packing();
    space_time_code signal{ points, { space_time_scheme::differential } };
    interleaved_code code{ std::make_shared<trellis_code>(trellis::rsc(035, 023),
                                                          20000) };
    bytes data;
    samples observations = samples(points.symbols_for(code.coded_bits()));

    explicit noisy_frame(float variance)
    {
        random_stream random(1);
        data = random_bits(random, code.data_bits());
        bytes coded(code.coded_bits());
        code.encode(data, coded);
        points.map(coded, observations);
        gaussian_noise(1).add(observations, variance);
        for (sample& value : observations)
            value *= 2 / variance;
    }

    llrs decode(siso& loop) const
    {
        llrs out(data.size());
        loop.update({ .coded_prior = as_floats(observations), .data_extrinsic = out });
        return out;
    }
};

TEST(feedback_removes_the_errors_of_the_first_pass)
{
    const noisy_frame frame(0.25);
    CPPUNIT_ASSERT(count_errors(frame.data, frame.decode(*frame.code.make_receiver(
                                                *make_detector(frame.signal), { 1 }))) >
                   500);
    CPPUNIT_ASSERT_EQUAL(
        0, count_errors(frame.data, frame.decode(*frame.code.make_receiver(
                                        *make_detector(frame.signal), { 9 }))));
}

TEST(a_loop_goes_on_from_its_last_update_until_it_is_reset)
{
    const noisy_frame frame(0.25);
    const auto stepwise = frame.code.make_receiver(*make_detector(frame.signal), { 1 });
    const llrs first = frame.decode(*stepwise);
    frame.decode(*stepwise);
    CPPUNIT_ASSERT(frame.decode(*stepwise) ==
                   frame.decode(*frame.code.make_receiver(*make_detector(frame.signal),
                                                          { 3, false })));
    stepwise->reset();
    CPPUNIT_ASSERT(frame.decode(*stepwise) == first);
}

TEST(a_loop_stops_early_on_a_clean_frame_and_on_a_hopeless_one)
{
    for (const float variance : { 0.01F, 2.0F }) {
        const noisy_frame frame(variance);
        for (const bool stop_early : { true, false }) {
            const auto loop =
                frame.code.make_receiver(*make_detector(frame.signal), { 9, stop_early });
            frame.decode(*loop);
            CPPUNIT_ASSERT(stop_early ? loop->report().passes <= 2
                                      : loop->report().passes == 9);
        }
    }
}

TEST(loops_nest)
{
    // A demapper and an RSC code inside, and a convolutional code outside.
    random_stream random(2);
    const trellis_code outer(trellis::convolutional({ 7, 5 }), 2000);
    const interleaver order = interleaver::random(outer.coded_bits(), 1);
    const interleaved_code inner(
        std::make_shared<trellis_code>(trellis::rsc(7, 5), outer.coded_bits()));
    const constellation points = constellation::sphere_packing("gray");

    const bytes data = random_bits(random, 2000);
    bytes middle(outer.coded_bits()), shuffled(middle.size()), coded(inner.coded_bits());
    outer.encode(data, middle);
    order.interleave(middle, shuffled);
    inner.encode(shuffled, coded);
    samples observations(points.symbols_for(inner.coded_bits()));
    points.map(coded, observations);
    constexpr float variance = 0.7F;
    gaussian_noise(2).add(observations, variance);
    for (sample& value : observations)
        value *= 2 / variance;

    const auto errors = [&](int passes) {
        llrs out(data.size());
        iteration_loop(
            inner.make_receiver(*make_detector(space_time_code(
                                    points, { space_time_scheme::differential })),
                                { 1 }),
            order, outer.make_decoder(), { passes })
            .update({ .coded_prior = as_floats(observations), .data_extrinsic = out });
        return count_errors(data, out);
    };
    CPPUNIT_ASSERT(errors(1) > 20);
    CPPUNIT_ASSERT_EQUAL(0, errors(10));
}

TEST(a_posteriori_llrs_are_the_a_priori_plus_the_extrinsic_ones)
{
    random_stream random(3);
    const trellis_code code(trellis::rsc(7, 5), 100);
    const llrs data_prior = random_llrs(random, 100, 3);
    const llrs coded_prior = random_llrs(random, code.coded_bits(), 3);
    const auto decoder = code.make_decoder();
    llrs extrinsic(100), beside(100), alone(100), sum(100);
    decoder->update({ data_prior, coded_prior, extrinsic, {}, beside });
    decoder->update({ .data_prior = data_prior,
                      .coded_prior = coded_prior,
                      .data_posterior = alone });
    std::transform(extrinsic.begin(), extrinsic.end(), data_prior.begin(), sum.begin(),
                   std::plus());
    assert_close(sum, beside, 1e-6);
    assert_close(sum, alone, 1e-6);

    decoder->update({ .coded_prior = coded_prior, .data_extrinsic = extrinsic });
    decoder->update({ .coded_prior = coded_prior, .data_posterior = alone });
    CPPUNIT_ASSERT(extrinsic == alone && alone != beside);
    assert_refused("data_posterior", [&] {
        decoder->update({ .data_posterior = std::span(alone).first(9) });
    });
}

} // namespace gr::iterlink::testing
