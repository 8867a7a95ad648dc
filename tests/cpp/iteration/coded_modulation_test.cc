// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/iteration/frame_codes/iq_interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>
#include <gnuradio/iterlink/links/registry.h>

#include <algorithm>
#include <map>
#include <queue>
#include <set>

namespace gr::iterlink::testing {

//! Runs every word of a short frame through the trellis.
static void check_symbol_bcjr(const trellis& graph, int steps, random_stream& random)
{
    const int inputs = 1 << graph.data_bits();
    const int outputs = 1 << graph.coded_bits();
    const auto drawn = [&](int count) {
        llrs probabilities = random_llrs(random, count, 2);
        for (float& each : probabilities)
            each = std::exp(each - 2);
        return probabilities;
    };
    const llrs data = drawn(steps * inputs);
    const llrs coded = drawn(steps * outputs);
    llrs data_sums(data.size());
    llrs coded_sums(coded.size());
    for (int word = 0; word < 1 << steps * graph.data_bits(); ++word) {
        std::vector<std::pair<int, int>> places;
        float weight = 1;
        for (int step = 0, state = 0; step < steps; ++step) {
            const int input = word >> step * graph.data_bits() & (inputs - 1);
            const auto [in, out] = places.emplace_back(
                step * inputs + input, step * outputs + graph.output(state, input));
            weight *= data[in] * coded[out];
            state = graph.next_state(state, input);
        }
        for (const auto& [in, out] : places) {
            data_sums[in] += weight / data[in];
            coded_sums[out] += weight / coded[out];
        }
    }
    llrs data_found(data.size());
    llrs coded_found(coded.size());
    make_symbol_bcjr(graph, { .steps = steps })
        ->update({ data, coded, data_found, coded_found });
    const auto scaled = [](llrs sums, int count) {
        for (auto first = sums.begin(); first != sums.end(); first += count)
            std::transform(first, first + count, first,
                           [largest = *std::max_element(first, first + count)](
                               float sum) { return sum / largest; });
        return sums;
    };
    assert_close(scaled(data_sums, inputs), scaled(data_found, inputs), 1e-3);
    assert_close(scaled(coded_sums, outputs), scaled(coded_found, outputs), 1e-3);
}

TEST(the_symbol_bcjr_agrees_with_brute_force)
{
    random_stream random(1);
    check_symbol_bcjr(trellis::ungerboeck({ 013, 06 }), 12, random);
    check_symbol_bcjr(trellis::ungerboeck({ 011, 02, 04, 010 }), 4, random);
    check_symbol_bcjr(trellis::ungerboeck({ 0101, 016, 064, 0 }), 4, random);
    check_symbol_bcjr(trellis(1, 1, { 0, 1, 1, 0 }, { 0, 1, 1, 0 }), 12, random);
}

TEST(the_tcm_receiver_agrees_with_brute_force_with_and_without_iq)
{
    random_stream random(2);
    const space_time_code signal(constellation::named("16qam", "set-partition"));
    const auto plain = std::make_shared<tcm_code>(std::vector{ 011, 02, 04, 010 }, 4);
    for (const frame_code::sptr& code :
         { frame_code::sptr(plain),
           frame_code::sptr(
               std::make_shared<iq_interleaved_code>(plain, signal.points(), 5)) }) {
        samples received(4);
        samples gains(4);
        gaussian_noise(random.next()).add(received, 1);
        gaussian_noise(random.next()).add(gains, 1);
        const llrs priors = random_llrs(random, 12, 2);
        bit_marginals marginals(12, true);
        for (unsigned word = 0; word < 1U << 12; ++word) {
            bytes labels(16);
            samples sent(4);
            code->encode(bits_of(word, 12), labels);
            signal.points().map(labels, sent);
            double weight = log_probability(bits_of(word, 12), priors);
            for (std::size_t slot = 0; slot < 4; ++slot)
                weight -= std::norm(received[slot] - gains[slot] * sent[slot]) / 0.5;
            marginals.add(bits_of(word, 12), weight);
        }
        samples observations(make_detector(signal)->observations_for(16));
        make_detector(signal)->observe(std::array{ std::span<const sample>(received) },
                                       gains, 0.5, observations);
        llrs found(12);
        code->make_receiver(*make_detector(signal), {})
            ->update({ priors, as_floats(observations), found });
        assert_close(marginals.extrinsics(priors), found, 3e-3);
    }
}

TEST(multi_input_encoders_give_their_generators_as_impulse_responses)
{
    using rows = std::vector<std::vector<int>>;
    for (const auto& [generators, states] :
         { std::pair(rows{ { 6, 1, 0, 7 }, { 3, 4, 1, 6 }, { 2, 3, 7, 4 } }, 64),
           std::pair(rows{ { 4, 4, 4, 4 }, { 0, 6, 2, 4 }, { 0, 2, 5, 5 } }, 8) }) {
        const trellis graph = trellis::multi_input(generators);
        CPPUNIT_ASSERT_EQUAL(states, graph.states());
        for (int row = 0; row < 3; ++row) {
            std::vector<int> response(4);
            int state = 0;
            for (const int input : { 1 << row, 0, 0 }) {
                for (int bit = 0; bit < 4; ++bit)
                    response[bit] =
                        response[bit] << 1 | (graph.output(state, input) >> bit & 1);
                state = graph.next_state(state, input);
            }
            CPPUNIT_ASSERT(response == generators[row]);
            CPPUNIT_ASSERT_EQUAL(0, state);
        }
    }
    CPPUNIT_ASSERT(trellis::multi_input({ { 0133, 0171 } }) ==
                   trellis::convolutional({ 0133, 0171 }));
}

//! The least squared distance of two paths that part and meet again, by Dijkstra's
//! search.
static double free_distance(const trellis& graph, const constellation& points)
{
    using entry = std::tuple<double, int, int>;
    std::priority_queue<entry, std::vector<entry>, std::greater<>> open;
    const auto branch_out = [&](double distance, int first, int second) {
        for (int a = 0; a < 1 << graph.data_bits(); ++a)
            for (int b = 0; b < 1 << graph.data_bits(); ++b)
                if (first != second || a != b)
                    open.emplace(distance +
                                     std::norm(points.symbols()[graph.output(first, a)] -
                                               points.symbols()[graph.output(second, b)]),
                                 graph.next_state(first, a), graph.next_state(second, b));
    };
    for (int state = 0; state < graph.states(); ++state)
        branch_out(0, state, state);
    for (std::set<std::pair<int, int>> done;;) {
        const auto [distance, first, second] = open.top();
        open.pop();
        if (first == second)
            return distance;
        if (done.emplace(first, second).second)
            branch_out(distance, first, second);
    }
}

// From Ungerboeck, "Trellis-Coded Modulation with Redundant Signal Sets, Part II".
// Neighbours of 16QAM are 0.4 apart, squared. On the I and Q of QPSK the last two are the
// binary codes (117, 131) and (13, 15), whose lightest words are their impulse responses.
TEST(tcm_codes_have_their_published_free_distances)
{
    const auto distance = [](const std::vector<int>& checks, const char* modulation) {
        return free_distance(trellis::ungerboeck(checks),
                             constellation::named(modulation, "set-partition"));
    };
    CPPUNIT_ASSERT_DOUBLES_EQUAL(5 * 0.4, distance({ 011, 02, 04, 0 }, "16qam"), 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(7 * 0.4, distance({ 0101, 016, 064, 0 }, "16qam"), 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(4.586, distance({ 011, 02, 04 }, "8psk"), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(6.343, distance({ 0103, 030, 066 }, "8psk"), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2 * 9, distance({ 0117, 026 }, "qpsk"), 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2 * 6, distance({ 013, 06 }, "qpsk"), 1e-4);
}

TEST(every_scheme_of_vlc_cm_gains_from_its_passes_and_survives_200_db)
{
    for (const auto& [scheme, ebn0_db] : std::map<std::string, double>{
             { "tcm", 5.3 }, { "ttcm", 5.0 }, { "bicm", 5.6 }, { "bicm-id", 5.6 } }) {
        const auto errors = [&, scheme = scheme](const char* passes, double level) {
            const auto frames = make_link("vlc-cm", { { "scheme", scheme },
                                                      { "modulation", "16qam" },
                                                      { "passes", passes } })
                                    ->make_simulator();
            return frames->run(level + 4.17, 1, 0).at("bit_errors") +
                   frames->run(level + 4.17, 1, 1).at("bit_errors");
        };
        CPPUNIT_ASSERT_MESSAGE(scheme,
                               errors("1", ebn0_db) > 50 + 10 * errors("4", ebn0_db));
        CPPUNIT_ASSERT_MESSAGE(scheme, errors("4", 200) == 0);
    }
}

} // namespace gr::iterlink::testing
