// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/simulation/link.h>

#include <future>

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
                                                frame.signal, { 1 }))) > 500);
    CPPUNIT_ASSERT_EQUAL(
        0, count_errors(frame.data,
                        frame.decode(*frame.code.make_receiver(frame.signal, { 9 }))));
}

TEST(a_loop_goes_on_from_its_last_update_until_it_is_reset)
{
    const noisy_frame frame(0.25);
    const auto stepwise = frame.code.make_receiver(frame.signal, { 1 });
    const llrs first = frame.decode(*stepwise);
    frame.decode(*stepwise);
    CPPUNIT_ASSERT(frame.decode(*stepwise) ==
                   frame.decode(*frame.code.make_receiver(frame.signal, { 3, false })));
    stepwise->reset();
    CPPUNIT_ASSERT(frame.decode(*stepwise) == first);
}

TEST(a_loop_stops_early_on_a_clean_frame_and_on_a_hopeless_one)
{
    for (const float variance : { 0.01F, 2.0F }) {
        const noisy_frame frame(variance);
        for (const bool stop_early : { true, false }) {
            const auto loop = frame.code.make_receiver(frame.signal, { 9, stop_early });
            frame.decode(*loop);
            CPPUNIT_ASSERT(stop_early ? loop->passes_used() <= 2
                                      : loop->passes_used() == 9);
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
            inner.make_receiver(
                space_time_code(points, { space_time_scheme::differential }), { 1 }),
            order, outer.make_decoder(), { passes })
            .update({ .coded_prior = as_floats(observations), .data_extrinsic = out });
        return count_errors(data, out);
    };
    CPPUNIT_ASSERT(errors(1) > 20);
    CPPUNIT_ASSERT_EQUAL(0, errors(10));
}

static frame_counts run_lt_dstbc(const parameter_values& given, double ebn0_db)
{
    const link::sptr built = make_link("lt-dstbc", given);
    return built->make_simulator()->run(ebn0_db + 10 * std::log10(built->bits_per_slot()),
                                        1, 0);
}

TEST(lt_dstbc_has_the_published_rate_and_cliff)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2 * 0.427, make_link("lt-dstbc")->bits_per_slot(),
                                 0.001);
    const frame_counts above = run_lt_dstbc({}, 6.7);
    CPPUNIT_ASSERT_EQUAL(0L, above.at("frame_errors"));
    CPPUNIT_ASSERT_EQUAL(11700L, above.at("packets"));
    CPPUNIT_ASSERT(above.at("packet_errors") < 12);
    CPPUNIT_ASSERT(run_lt_dstbc({}, 6.2).at("packet_errors") > 11000);
}

TEST(lt_dstbc_takes_every_packet_length_and_any_snr)
{
    for (int bits = 1; bits <= 300; ++bits) {
        const parameter_values given{ { "packets", "3" },
                                      { "redundancy", "12" },
                                      { "packet_bits", std::to_string(bits) },
                                      { "selector", bits % 3 == 0 ? "crc" : "llr" } };
        const frame_counts counts =
            run_lt_dstbc(given, std::array{ 60.0, 200.0, 1000.0, 40.0 }[bits % 4]);
        CPPUNIT_ASSERT_EQUAL(0L, counts.at("frame_errors"));
        CPPUNIT_ASSERT_EQUAL(3L * bits, counts.at("bits"));
    }
}

TEST(simulators_in_two_threads_are_independent)
{
    const link::sptr built = make_link("lt-dstbc", { { "packets", "300" } });
    const auto run = [&](std::uint64_t first_frame) {
        const auto frames = built->make_simulator();
        std::map<std::uint64_t, frame_counts> counts;
        for (std::uint64_t step = 0; step < 10; ++step)
            counts[(first_frame + step) % 10] =
                frames->run(5.7, 1, (first_frame + step) % 10);
        return counts;
    };
    auto other = std::async(std::launch::async, run, 5);
    const auto here = run(0);
    CPPUNIT_ASSERT(here == other.get());
    CPPUNIT_ASSERT(here.at(0) != here.at(1));
}

} // namespace gr::iterlink::testing
