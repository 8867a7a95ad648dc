// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR kernel cuts a frame into windows. These tests give it frames whose state
// metrics converge slowly or never, and compare it with a decoder that has no windows.
#include "decoding.h"
#include "full_frame_bcjr.h"

#include <gnuradio/iterlink/coding/source/vlc_frame.h>

namespace gr::iterlink::testing::windows {

constexpr std::array both_algorithms{ bcjr_algorithm::exact, bcjr_algorithm::max_log };
constexpr int any_state = bcjr_config::any_state;

//! The rate-1 code (1 + D + D^2) / (1 + D^2). Every state can give every output sequence,
//! so only the ends of the frame tell the state.
static trellis rate_one()
{
    return { 1, 1, { 0, 2, 2, 0, 1, 3, 3, 1 }, { 0, 1, 0, 1, 1, 0, 1, 0 } };
}

//! The generators share the factor 1 + D, so a frame and its complement give one output.
static trellis catastrophic() { return trellis::convolutional({ 6, 5 }); }

//! The same with two inputs a step, so that the trellis has no butterflies.
static trellis catastrophic_in_pairs()
{
    return trellis::multi_input({ { 3, 0, 3 }, { 0, 3, 3 } });
}

//! LLRs of BPSK in Gaussian noise, on the max-log decoder's grid of sixteenths. Their
//! mean magnitude is 4 Es/N0. Where `pattern` has a 0, the bit is punctured.
static llrs received(const bytes& bits,
                     float mean,
                     std::uint64_t seed,
                     std::string_view pattern = "1")
{
    samples noise(bits.size());
    gaussian_noise(seed).add(noise, 4 * mean);
    llrs result(bits.size());
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
        const float llr = noise[bit].real() + (bits[bit] != 0 ? mean : -mean);
        if (pattern[bit % pattern.size()] == '1')
            result[bit] = std::clamp(std::round(16 * llr) / 16, -30.0F, 30.0F);
    }
    return result;
}

struct frame {
    bytes data;
    bytes coded;
    bcjr_config config;
};

static frame random_frame(const trellis& graph, int steps, bool terminated = true)
{
    random_stream random(steps);
    const trellis_code code(graph, steps * graph.data_bits(), bcjr_algorithm::exact, 0,
                            terminated);
    frame sent{ random_bits(random, code.data_bits()),
                bytes(code.coded_bits()),
                { .steps = steps,
                  .tail_steps = code.coded_bits() / graph.coded_bits() - steps,
                  .last_state = terminated ? 0 : any_state } };
    code.encode(sent.data, sent.coded);
    return sent;
}

//! Small LLRs must match closely, and so must signs. Large ones may be off by an eighth.
static void assert_converged(const llrs& expected, const llrs& actual)
{
    CPPUNIT_ASSERT(expected.size() <= actual.size());
    for (std::size_t bit = 0; bit < expected.size(); ++bit) {
        const double tolerance = 0.02 + std::abs(expected[bit]) / 8;
        // The message is slow to build, so only a failure builds it.
        if (!(std::abs(expected[bit] - actual[bit]) <= tolerance))
            CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE("at " + std::to_string(bit) + " of " +
                                                     std::to_string(actual.size()),
                                                 expected[bit], actual[bit], tolerance);
    }
}

//! Returns the number of wrong data bits.
static int check_bits(const trellis& graph,
                      const frame& sent,
                      const llrs& coded_prior,
                      llrs data_prior = {})
{
    const bcjr_config& config = sent.config;
    const extrinsics ours = decode(*make_bcjr(graph, config), data_prior, coded_prior);
    data_prior.resize(sent.data.size());
    const int steps = config.steps + config.tail_steps;
    const full_frame_bcjr reference(graph, config.algorithm == bcjr_algorithm::exact);
    const auto [inputs, outputs] = reference.posteriors(
        { full_frame_bcjr::words_of(data_prior, steps, graph.data_bits()),
          full_frame_bcjr::words_of(coded_prior, steps, graph.coded_bits()) },
        config.first_state, config.last_state);
    assert_converged(reference.extrinsics(inputs, data_prior, graph.data_bits()),
                     ours.data);
    assert_converged(reference.extrinsics(outputs, coded_prior, graph.coded_bits()),
                     ours.coded);
    return count_errors(sent.data, ours.data);
}

static void assert_between(double lowest, double value, double highest)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL((lowest + highest) / 2, value, (highest - lowest) / 2);
}

TEST(windows_converge_in_strong_noise_whatever_the_warm_up)
{
    for (const trellis& graph : { trellis::convolutional({ 0133, 0171 }),
                                  trellis::rsc(035, 023), trellis::rsc(013, 015) }) {
        for (const int steps : { 500, 1024, 900000 / graph.states() / 2 }) {
            frame sent = random_frame(graph, steps);
            const llrs prior = received(sent.coded, 2, steps);
            for (const auto algorithm : both_algorithms) {
                for (const int warm_up : { 0, 1 }) {
                    sent.config.algorithm = algorithm;
                    sent.config.warm_up = warm_up;
                    assert_between(0.02 * steps, check_bits(graph, sent, prior),
                                   0.3 * steps);
                }
            }
        }
    }
}

TEST(windows_converge_on_a_code_punctured_to_rate_seven_eighths)
{
    const trellis graph = trellis::convolutional({ 0133, 0171 });
    for (const int steps : { 1024, 14000 }) {
        frame sent = random_frame(graph, steps);
        const llrs prior = received(sent.coded, 6.5F, steps, "11101010011001");
        for (const auto algorithm : both_algorithms) {
            sent.config.algorithm = algorithm;
            assert_between(0.01 * steps, check_bits(graph, sent, prior), 0.4 * steps);
        }
    }
}

TEST(catastrophic_codes_decode_at_every_short_length)
{
    for (const trellis& graph : { rate_one(), catastrophic(), catastrophic_in_pairs() }) {
        for (int steps = 1; steps < 1200; steps += 1 + steps / 24) {
            frame sent = random_frame(graph, steps, steps % 3 != 0);
            sent.config.algorithm = both_algorithms[steps % 2];
            CPPUNIT_ASSERT_EQUAL(
                0, check_bits(graph, sent, received(sent.coded, 60, steps)));
        }
    }
}

TEST(catastrophic_codes_carry_either_known_end_through_a_long_frame)
{
    for (const trellis& graph : { rate_one(), catastrophic(), catastrophic_in_pairs() }) {
        frame sent = random_frame(graph, 90001);
        const llrs prior = received(sent.coded, 80, 1);
        for (const auto algorithm : both_algorithms) {
            for (const bool start_is_known : { true, false }) {
                sent.config.algorithm = algorithm;
                sent.config.first_state = start_is_known ? 0 : any_state;
                sent.config.last_state = start_is_known ? any_state : 0;
                CPPUNIT_ASSERT_EQUAL(0, check_bits(graph, sent, prior));
            }
        }
    }
}

//! Rare channel errors make these codes lose the state slowly, over many windows.
TEST(windows_follow_a_state_that_is_forgotten_slowly)
{
    for (const auto& [graph, mean] :
         { std::pair(rate_one(), 24.0F), std::pair(catastrophic(), 9.0F) }) {
        frame sent = random_frame(graph, 50000);
        const llrs prior = received(sent.coded, mean, 2);
        for (const auto algorithm : both_algorithms) {
            sent.config.algorithm = algorithm;
            assert_between(1000, check_bits(graph, sent, prior), 45000);
        }
    }
}

//! With its inputs known and its outputs erased, an accumulator never forgets either.
TEST(the_compiled_accumulator_carries_its_state_through_erasures)
{
    const trellis graph(1, 1, { 0, 1, 1, 0 }, { 0, 1, 1, 0 });
    frame sent = random_frame(graph, 100000, false);
    for (const auto algorithm : both_algorithms) {
        sent.config.algorithm = algorithm;
        check_bits(graph, sent, received(sent.coded, 8, 3, "1" + std::string(30000, '0')),
                   received(sent.data, 80, 4));
    }
}

//! The probabilities of words as make_symbol_bcjr takes them: the largest is 1.
static llrs scaled_words(const full_frame_bcjr::word_table& table)
{
    llrs values;
    for (const auto& step : table)
        for (const double probability : step)
            values.push_back(static_cast<float>(probability / std::ranges::max(step)));
    return values;
}

//! Returns the number of wrong data bits.
static int check_symbols(const trellis& graph, int steps, float mean)
{
    const frame sent = random_frame(graph, steps, false);
    llrs channel = received(sent.coded, mean, steps);
    // The decoder counts a probability under 1e-13 = e^-29.9 as 1e-13.
    const float limit = 29.0F / static_cast<float>(graph.coded_bits());
    for (float& llr : channel)
        llr = std::clamp(llr, -limit, limit);
    const full_frame_bcjr::words priors{
        full_frame_bcjr::words_of({}, steps, graph.data_bits()),
        full_frame_bcjr::words_of(channel, steps, graph.coded_bits())
    };
    const llrs ours =
        decode(*make_symbol_bcjr(graph, sent.config), {}, scaled_words(priors.outputs))
            .data;
    full_frame_bcjr::word_table our_words;
    for (auto word = ours.begin(); word != ours.end(); word += 1 << graph.data_bits())
        our_words.emplace_back(word, word + (1 << graph.data_bits()));

    const full_frame_bcjr reference(graph, true);
    const llrs none(sent.data.size());
    const llrs our_bits = reference.extrinsics(our_words, none, graph.data_bits());
    assert_converged(
        reference.extrinsics(reference.posteriors(priors, 0, any_state).inputs, none,
                             graph.data_bits()),
        our_bits);
    return count_errors(sent.data, our_bits);
}

TEST(windows_converge_on_symbols)
{
    for (const int steps : { 700, 40000 }) {
        CPPUNIT_ASSERT_EQUAL(0, check_symbols(rate_one(), steps, 80));
        CPPUNIT_ASSERT_EQUAL(0, check_symbols(catastrophic_in_pairs(), steps, 80));
        assert_between(0.03 * steps,
                       check_symbols(trellis::ungerboeck({ 011, 02, 04, 010 }), steps, 6),
                       0.6 * steps);
    }
}

static full_frame_bcjr reference_for(const variable_length_code& code)
{
    std::vector<full_frame_bcjr::branch> branches;
    const auto nodes = static_cast<int>(code.tree().size());
    for (int node = 0; node < nodes; ++node)
        for (const int bit : { 0, 1 })
            if (const auto& way = code.tree()[node][bit]; way.probability > 0)
                branches.push_back({ node, way.node, 0, bit, way.probability });
    return { nodes, branches, true };
}

//! The first code's words all have even lengths, and its bits give no hint of where a
//! word starts, so a decoder that has lost count never finds the boundaries again.
TEST(windows_keep_the_word_boundaries_of_a_variable_length_code)
{
    for (const variable_length_code& code :
         { variable_length_code({ "00", "11", "01", "10" }, { 0.26, 0.26, 0.24, 0.24 }),
           variable_length_code({ "00", "11", "0101", "1010" }, { 0.4, 0.4, 0.1, 0.1 }),
           variable_length_code::standard() }) {
        random_stream random(7);
        const vlc_frame format(code, 40000);
        bytes bits(format.data_bits());
        format.pack(random_bytes(random, bits.size(), 4), bits);
        llrs prior = received(bits, 2, 8);
        for (std::size_t bit = format.capacity(); bit < bits.size(); ++bit)
            prior[bit] = bits[bit] != 0 ? 30 : -30;
        const llrs ours = decode(*format.make_decoder(), {}, prior).coded;

        prior.resize(format.read_length(prior).bits);
        CPPUNIT_ASSERT(prior.size() > 39000);
        const full_frame_bcjr reference = reference_for(code);
        const auto posteriors =
            reference.posteriors({ full_frame_bcjr::words_of({}, prior.size(), 0),
                                   full_frame_bcjr::words_of(prior, prior.size(), 1) },
                                 0, 0);
        assert_converged(reference.extrinsics(posteriors.outputs, prior, 1), ours);
    }
}

//! In half of the trials each input rotates the states, so that paths from different
//! states never merge on the same inputs.
TEST(windows_converge_on_random_trellises)
{
    random_stream random(9);
    for (int trial = 0; trial < 40; ++trial) {
        const std::uint32_t states = 1 + random.below(9);
        bytes next = random_bytes(random, 2 * states, states);
        for (std::size_t branch = 2; trial % 4 < 2 && branch < next.size(); ++branch)
            next[branch] = (branch / 2 + next[branch % 2]) % states;
        const bytes outputs = random_bytes(random, next.size(), 4);
        const trellis graph(1, 2, { next.begin(), next.end() },
                            { outputs.begin(), outputs.end() });
        frame sent = random_frame(graph, 1 + static_cast<int>(random.below(3000)), false);
        sent.config.algorithm = both_algorithms[trial % 2];
        check_bits(graph, sent, received(sent.coded, 3, trial));
    }
}

TEST(a_result_does_not_depend_on_the_frame_before)
{
    const frame sent = random_frame(catastrophic(), 50000);
    const llrs prior = received(sent.coded, 9, 5);
    const auto decoder = make_bcjr(catastrophic(), sent.config);
    const extrinsics first = decode(*decoder, {}, prior);
    decode(*decoder, received(sent.data, 1, 6), received(sent.coded, 80, 7));
    const extrinsics again = decode(*decoder, {}, prior);
    CPPUNIT_ASSERT(first.data == again.data && first.coded == again.coded);
}

} // namespace gr::iterlink::testing::windows
