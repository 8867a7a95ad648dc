// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/links/registry.h>

#include <future>

namespace gr::iterlink::testing {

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

TEST(the_probe_measures_the_capacity_of_bpsk)
{
    // Rate 1/2 needs an Eb/N0 of 0.187 dB.
    const auto probe = make_link("bicm", { { "modulation", "bpsk" } })->make_probe();
    probe->send(0.187 - 3.01, 1);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, probe->level_capacities()[0], 0.006);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(probe->demapper(0), probe->trajectory()[0][0][0], 1e-4);
    CPPUNIT_ASSERT(probe->predicted_ber() > 0.01 && !probe->search_labellings(1).empty());
}

} // namespace gr::iterlink::testing
