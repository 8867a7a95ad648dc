// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/coding/source/vlc_frame.h>

#include <algorithm>
#include <functional>
#include <numeric>

namespace gr::iterlink::testing {

//! Every sequence whose codewords have exactly `length` bits, with its log-probability.
static void each_sequence(const variable_length_code& code,
                          std::size_t length,
                          const std::function<void(const bytes&, double)>& visit,
                          const bytes& start = {},
                          double weight = 0)
{
    const std::size_t bits = code.encode(start).size();
    if (bits == length)
        visit(start, weight);
    for (std::size_t symbol = 0; bits < length && symbol < code.codewords().size();
         ++symbol) {
        bytes longer = start;
        longer.push_back(symbol);
        each_sequence(code, length, visit, longer,
                      weight + std::log(code.probabilities()[symbol]));
    }
}

//! Random LLRs of the codewords, in front of sure ones of the dummy zeros and the length.
static llrs with_sure_length(const vlc_frame& frame, const bytes& symbols, llrs start)
{
    bytes bits(frame.data_bits());
    frame.pack(symbols, bits);
    for (std::size_t bit = start.size(); bit < bits.size(); ++bit)
        start.push_back(bits[bit] != 0 ? 30 : -30);
    return start;
}

TEST(the_vlc_decoder_and_estimator_agree_with_brute_force)
{
    random_stream random(1);
    for (const auto& code : { variable_length_code::standard(),
                              variable_length_code::huffman({ 9, 5, 2, 1, 1 }) }) {
        const vlc_frame frame(code, 40);
        const auto decoder = frame.make_decoder();
        for (std::size_t length = 4; length <= 15; ++length) {
            const llrs priors = random_llrs(random, length, 3);
            bit_marginals marginals(length, true);
            double best = -1e9;
            bytes any;
            each_sequence(code, length, [&](const bytes& symbols, double weight) {
                const double agreement =
                    log_probability(code.encode(any = symbols), priors);
                marginals.add(code.encode(symbols), weight + agreement);
                best = std::max(best, agreement);
            });
            llrs extrinsics(40);
            decoder->update({ .coded_prior = with_sure_length(frame, any, priors),
                              .coded_extrinsic = extrinsics });
            extrinsics.resize(length);
            assert_close(marginals.extrinsics(priors), extrinsics, 1e-3);
            const bytes chosen = code.encode(code.estimate(priors));
            CPPUNIT_ASSERT_EQUAL(length, chosen.size());
            CPPUNIT_ASSERT_EQUAL(best, log_probability(chosen, priors));
        }
    }
}

TEST(a_frame_holds_codewords_zeros_and_its_length_three_times)
{
    const vlc_frame frame(variable_length_code::standard(), 22);
    bytes bits(22);
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 2 }, frame.pack(bytes{ 1, 2, 3, 0 }, bits));
    CPPUNIT_ASSERT(bits == bytes({ 1, 1, 0, 1, 0, 0, 0, 1, 0, 1, 0,
                                   0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 0 }));
}

TEST(a_damaged_length_is_mended_or_costs_only_its_frame)
{
    random_stream random(2);
    const vlc_frame frame(variable_length_code::standard(), 2048);
    const bytes symbols = random_bytes(random, 600, 5);
    const llrs sound = with_sure_length(frame, symbols, {});
    const auto decoder = frame.make_decoder();
    llrs posteriors(2048);
    const auto decode = [&](const llrs& priors) {
        decoder->update({ .coded_prior = priors, .data_extrinsic = posteriors });
        assert_finite(posteriors);
        return frame.unpack(posteriors);
    };
    llrs top_bit_lost = sound;
    for (const int copy : { 0, 1, 2 })
        top_bit_lost[2047 - 11 * copy] = -10;
    CPPUNIT_ASSERT(decode(top_bit_lost) == symbols);
    for (const float field : { 30.0F, -30.0F, NAN, INFINITY }) {
        llrs ruined = random_llrs(random, 2048, 5);
        std::fill(ruined.begin() + frame.capacity(), ruined.end(), field);
        CPPUNIT_ASSERT(decode(ruined) != symbols);
        CPPUNIT_ASSERT(decode(sound) == symbols);
    }
}

TEST(the_levenshtein_distance_agrees_with_the_full_table)
{
    random_stream random(3);
    for (int trial = 0; trial < 200; ++trial) {
        const bytes first =
            random_bytes(random, random.below(200), trial % 2 == 0 ? 3 : 256);
        const bytes second =
            random_bytes(random, random.below(200), trial % 2 == 0 ? 3 : 256);
        std::vector<int> row(second.size() + 1);
        std::iota(row.begin(), row.end(), 0);
        for (const std::uint8_t symbol : first) {
            int diagonal = row[0]++;
            for (std::size_t at = 1; at < row.size(); ++at)
                diagonal = std::exchange(
                    row[at], std::min({ row[at] + 1, row[at - 1] + 1,
                                        diagonal + (symbol != second[at - 1] ? 1 : 0) }));
        }
        CPPUNIT_ASSERT_EQUAL(row.back(), levenshtein_distance(first, second));
    }
}

} // namespace gr::iterlink::testing
