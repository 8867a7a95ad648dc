// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoding.h"

#include <limits>

namespace gr::iterlink::testing {

constexpr std::array algorithms{ bcjr_algorithm::exact, bcjr_algorithm::max_log };

//! Weighs every input sequence in doubles.
static void check_by_brute_force(const trellis& graph,
                                 const bcjr_config& config,
                                 random_stream& random)
{
    const bool exact = config.algorithm == bcjr_algorithm::exact;
    const auto decoder = make_bcjr(graph, config);
    const llrs data_prior = random_llrs(random, decoder->data_size(), 3);
    const llrs coded_prior = random_llrs(random, decoder->coded_size(), 4);
    bit_marginals data(data_prior.size(), exact);
    bit_marginals coded(coded_prior.size(), exact);

    const int steps = config.steps + config.tail_steps;
    const int input_bits = steps * graph.data_bits();
    for (int start = 0; start < graph.states(); ++start) {
        if (config.first_state != bcjr_config::any_state && start != config.first_state)
            continue;
        for (int word = 0; word < 1 << input_bits; ++word) {
            int state = start;
            bytes sent;
            for (int step = 0; step < steps; ++step) {
                const int input =
                    word >> step * graph.data_bits() & ((1 << graph.data_bits()) - 1);
                const bytes output =
                    bits_of(graph.output(state, input), graph.coded_bits());
                sent.insert(sent.end(), output.begin(), output.end());
                state = graph.next_state(state, input);
            }
            if (config.last_state != bcjr_config::any_state && state != config.last_state)
                continue;
            const bytes inputs = bits_of(word, input_bits);
            const double weight =
                log_probability(inputs, data_prior) + log_probability(sent, coded_prior);
            data.add(inputs, weight);
            coded.add(sent, weight);
        }
    }
    const extrinsics ours = decode(*decoder, data_prior, coded_prior);
    assert_close(data.extrinsics(data_prior), ours.data, exact ? 2e-4 : 0);
    assert_close(coded.extrinsics(coded_prior), ours.coded, exact ? 2e-4 : 0);
}

TEST(bcjr_agrees_with_brute_force_on_compiled_and_general_codes)
{
    random_stream random(1);
    for (const trellis& graph :
         { trellis::rsc(035, 023), trellis::convolutional({ 0133, 0171 }),
           trellis::rsc(013, 015), trellis::convolutional({ 7, 5, 3 }) }) {
        const int memory = std::countr_zero(static_cast<unsigned>(graph.states()));
        for (const auto algorithm : algorithms) {
            for (int steps = 1; steps <= 7; ++steps) {
                check_by_brute_force(graph, { steps, memory, 0, 0, algorithm }, random);
                check_by_brute_force(
                    graph, { steps + 4, 0, 1, bcjr_config::any_state, algorithm },
                    random);
                check_by_brute_force(
                    graph, { steps, 0, bcjr_config::any_state, 2, algorithm }, random);
            }
        }
    }
}

TEST(bcjr_agrees_with_brute_force_on_random_trellises)
{
    random_stream random(2);
    for (int trial = 0; trial < 60; ++trial) {
        const int data_bits = 1 + static_cast<int>(random.below(3));
        const int coded_bits = 1 + static_cast<int>(random.below(4));
        const std::uint32_t states = 1 + random.below(11);
        const bytes next = random_bytes(random, states << data_bits, states);
        const bytes outputs = random_bytes(random, next.size(), 1U << coded_bits);
        const trellis graph(data_bits, coded_bits, { next.begin(), next.end() },
                            { outputs.begin(), outputs.end() });
        check_by_brute_force(
            graph, { .steps = 10 / data_bits, .algorithm = algorithms[trial % 2] },
            random);
    }
}

//! A codeword in noise at about 1.5 dB, on the grid of sixteenths.
TEST(the_default_warm_up_costs_no_errors_worth_counting)
{
    constexpr int steps = 200000;
    random_stream random(3);
    for (const trellis& graph :
         { trellis::rsc(035, 023), trellis::convolutional({ 0133, 0171 }) }) {
        const trellis_code code(graph, steps);
        const bytes data = random_bits(random, steps);
        const llrs prior = noisy_codeword(code, data, 3);
        const int tail = code.coded_bits() / 2 - steps;
        const int usual =
            count_errors(data, decode(*code.make_decoder(), {}, prior).data);
        const int patient = count_errors(
            data,
            decode(*make_bcjr(graph, { steps, tail, 0, 0, bcjr_algorithm::exact, 512 }),
                   {}, prior)
                .data);
        CPPUNIT_ASSERT(patient > 1000);
        // A loss of 0.05 dB would be about a tenth more errors.
        CPPUNIT_ASSERT_DOUBLES_EQUAL(patient, usual, 0.02 * patient);
    }
}

TEST(every_length_to_300_decodes_and_ends_in_state_zero)
{
    random_stream random(4);
    for (int length = 1; length <= 300; ++length) {
        for (const auto algorithm : algorithms) {
            const trellis_code code(trellis::rsc(035, 023), length, algorithm);
            const bytes data = random_bits(random, length);
            bytes coded(code.coded_bits());
            code.encode(data, coded);
            // Only the end state tells the decoder the last data bit.
            llrs prior;
            for (std::size_t bit = 0; bit < coded.size(); ++bit)
                prior.push_back(static_cast<int>(bit / 2) == length - 1 ||
                                        bit + 3 >= coded.size()
                                    ? 0.0F
                                : coded[bit] != 0 ? 5.0F
                                                  : -5.0F);
            const extrinsics out = decode(*code.make_decoder(), {}, prior);
            CPPUNIT_ASSERT_EQUAL(0, count_errors(data, out.data));
            CPPUNIT_ASSERT_EQUAL(0, count_errors(coded, out.coded));
        }
    }
}

TEST(bcjr_stays_finite_and_recovers_after_wild_priors)
{
    constexpr float infinity = std::numeric_limits<float>::infinity();
    const std::array wild{ NAN,    infinity, -infinity, 1e30F,
                           -1e30F, 1e-40F,   1000.0F,   -1000.0F };
    random_stream random(5);
    for (const trellis& graph : { trellis::rsc(035, 023), trellis::rsc(031, 027) }) {
        for (const auto algorithm : algorithms) {
            const trellis_code code(graph, 4000, algorithm);
            bytes data = random_bits(random, 4000);
            bytes coded(code.coded_bits());
            code.encode(data, coded);
            llrs prior;
            for (std::size_t bit = 0; bit < coded.size(); ++bit)
                prior.push_back(bit > 4000        ? wild[random.below(wild.size())]
                                : coded[bit] != 0 ? infinity
                                                  : -infinity);
            const extrinsics out = decode(*code.make_decoder(), {}, prior);
            assert_finite(out.data);
            assert_finite(out.coded);
            data.resize(1900);
            CPPUNIT_ASSERT_EQUAL(0, count_errors(data, out.data));
        }
    }
}

TEST(priors_of_zero_give_an_error_rate_of_one_half)
{
    random_stream random(6);
    const trellis_code code(trellis::rsc(035, 023), 20000);
    const llrs decided = decode(*code.make_decoder(), {}, llrs(code.coded_bits())).data;
    assert_close(llrs(20000), decided, 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(10000, count_errors(random_bits(random, 20000), decided),
                                 300);
}

static std::string impulse_response(const trellis& graph, int steps, int output)
{
    const trellis_code code(graph, steps);
    bytes impulse(steps);
    impulse[0] = 1;
    bytes coded(code.coded_bits());
    code.encode(impulse, coded);
    std::string response;
    for (int step = 0; step < steps; ++step)
        response += static_cast<char>('0' + coded[2 * step + output]);
    return response;
}

TEST(impulse_responses_match_the_polynomials)
{
    // (1 + D^3 + D^4) / (1 + D + D^2 + D^4), by long division: 1, then 1000110 over and
    // over.
    CPPUNIT_ASSERT_EQUAL(std::string("100000000000000"),
                         impulse_response(trellis::rsc(035, 023), 15, 0));
    CPPUNIT_ASSERT_EQUAL(std::string("110001101000110"),
                         impulse_response(trellis::rsc(035, 023), 15, 1));
    CPPUNIT_ASSERT_EQUAL(std::string("101101100"),
                         impulse_response(trellis::convolutional({ 0133, 0171 }), 9, 0));
    CPPUNIT_ASSERT_EQUAL(std::string("111100100"),
                         impulse_response(trellis::convolutional({ 0133, 0171 }), 9, 1));
}

TEST(bad_trellises_are_refused_by_name)
{
    assert_refused("1024 states", [] { trellis::rsc(07777, 3); });
    assert_refused("forward", [] { trellis::rsc(7, 015); });
    assert_refused("next_states", [] { trellis(1, 1, { 0, 2, 0, 1 }, { 0, 1, 0, 1 }); });
    assert_refused("outputs", [] { trellis(1, 1, { 0, 1, 0, 1 }, { 0, 2, 0, 1 }); });
    assert_refused("terminated", [] {
        trellis_code(trellis(1, 1, { 1, 1, 1, 1 }, { 0, 1, 0, 1 }), 8);
    });
    assert_refused("16777216", [] { trellis_code(trellis::rsc(7, 5), 1 << 23); });
    assert_refused("coded_prior", [] {
        decode(*make_bcjr(trellis::rsc(7, 5), { .steps = 8 }), {}, llrs(15));
    });
}

} // namespace gr::iterlink::testing
