// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/transport/relay_format.h>

namespace gr::iterlink::testing {

TEST(the_relay_demapper_agrees_with_brute_force_at_any_gains)
{
    random_stream random(1);
    for (const char* modulation : { "bpsk", "qpsk", "8psk" }) {
        const superposed_signal signal(constellation::named(modulation, "set-partition"));
        const std::size_t bits = signal.points().bits_per_point();
        constexpr std::size_t slots = 37;
        samples received(slots);
        samples gains(2 * slots);
        samples observations(3 * slots);
        gaussian_noise(random.next()).add(received, 2);
        gaussian_noise(random.next()).add(gains, 1);
        signal.observe(std::array{ std::span<const sample>(received) }, gains, 2,
                       observations);
        const llrs priors = random_llrs(random, slots * bits, 3);

        llrs expected;
        for (std::size_t slot = 0; slot < slots; ++slot) {
            const llrs known(&priors[slot * bits], &priors[slot * bits] + bits);
            const samples& points = signal.points().symbols();
            bit_marginals marginals(bits, true);
            for (unsigned a = 0; a < points.size(); ++a)
                for (unsigned b = 0; b < points.size(); ++b)
                    marginals.add(bits_of(a ^ b, bits),
                                  log_probability(bits_of(a ^ b, bits), known) -
                                      std::norm(received[slot] -
                                                gains[2 * slot] * points[a] -
                                                gains[2 * slot + 1] * points[b]) /
                                          2);
            for (const float llr : marginals.extrinsics(known))
                expected.push_back(llr);
        }
        llrs found(priors.size());
        signal.make_stage(static_cast<int>(found.size()))
            ->update({ priors, as_floats(observations), found });
        assert_close(expected, found, 1e-3);
    }
}

TEST(a_labelling_that_hides_the_xor_is_refused)
{
    assert_refused("cannot decode the XOR",
                   [] { superposed_signal(constellation::named("16qam")); });
    assert_refused("cannot decode the XOR",
                   [] { superposed_signal(constellation::named("8psk", "01234576")); });
}

TEST(the_relay_check_passes_only_the_xor_of_a_first_and_a_second_frame)
{
    random_stream random(2);
    const relay_format format(203);
    const bytes first = random_bytes(random, format.packet_bytes());
    const bytes second = random_bytes(random, format.packet_bytes());
    bytes found(first.size());
    const auto passes = [&](const bytes& other, bool inverted, int wrong_bit) {
        bytes one(203);
        bytes two(203);
        format.pack(first, false, one);
        format.pack(other, inverted, two);
        llrs both;
        for (int bit = 0; bit < 203; ++bit)
            both.push_back((one[bit] != two[bit]) != (bit == wrong_bit) ? 1 : -1);
        return format.unpack(both, found);
    };
    for (int bit = 0; bit < 200; ++bit)
        CPPUNIT_ASSERT(!passes(second, true, bit));
    CPPUNIT_ASSERT(!passes(first, false, -1));
    CPPUNIT_ASSERT(passes(first, true, -1) && passes(second, true, -1));
    for (std::size_t byte = 0; byte < found.size(); ++byte)
        CPPUNIT_ASSERT_EQUAL(first[byte] ^ second[byte], int{ found[byte] });
}

TEST(each_relay_receiver_has_its_cliff_where_the_reference_has)
{
    const auto lost = [](double snr_db, const parameter_values& given) {
        const auto frames = make_link("pnc", given)->make_simulator();
        return frames->run(snr_db, 1, 0).at("frame_errors") +
               frames->run(snr_db, 1, 1).at("frame_errors");
    };
    const parameter_values joint{ { "decoder", "joint" },
                                  { "labelling", "gray" },
                                  { "phase", "0.785" } };
    CPPUNIT_ASSERT(lost(0.3, {}) == 2 && lost(1.2, {}) == 0 && lost(200, {}) == 0);
    CPPUNIT_ASSERT(lost(1.7, { { "demapper_passes", "0" } }) == 2 &&
                   lost(2.6, { { "demapper_passes", "0" } }) == 0);
    CPPUNIT_ASSERT(lost(-0.7, joint) == 2 && lost(1.1, joint) == 0 &&
                   lost(200, joint) == 0);
}

} // namespace gr::iterlink::testing
