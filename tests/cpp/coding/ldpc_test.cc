// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace gr::iterlink::testing {

static bool checks_hold(const parity_matrix& matrix, const bytes& word)
{
    return std::all_of(
        matrix.rows().begin(), matrix.rows().end(), [&](const std::vector<int>& row) {
            return std::count_if(row.begin(), row.end(),
                                 [&](int column) { return word[column] != 0; }) %
                       2 ==
                   0;
        });
}

TEST(any_matrix_encodes_to_all_of_its_codewords)
{
    random_stream random(1);
    for (int trial = 0; trial < 100; ++trial) {
        const int columns = 4 + static_cast<int>(random.below(8));
        parity_matrix::index_lists rows(1 + random.below(columns - 1));
        for (auto& row : rows)
            for (int column = 0; column < columns; ++column)
                if (random.below(3) == 0)
                    row.push_back(column);
        rows.push_back(rows.front());
        const parity_matrix matrix(columns, rows);
        const ldpc_code code(matrix);
        std::set<bytes> expected, encoded;
        for (unsigned word = 0; word < 1U << columns; ++word) {
            if (checks_hold(matrix, bits_of(word, columns)))
                expected.insert(bits_of(word, columns));
            bytes coded(columns);
            code.encode(bits_of(word, code.data_bits()), coded);
            encoded.insert(coded);
        }
        CPPUNIT_ASSERT(expected == encoded);
        CPPUNIT_ASSERT_EQUAL(expected.size(), std::size_t{ 1 } << code.data_bits());
    }
}

TEST(ldpc_decoding_of_a_tree_agrees_with_brute_force)
{
    const parity_matrix tree(
        11, { { 0, 1, 2 }, { 2, 3, 4, 5 }, { 5, 6 }, { 2, 7, 8, 9, 10 } });
    random_stream random(2);
    for (const int words : { 1, 3, 4, 19 }) {
        const ldpc_code code(tree, { .iterations = 6,
                                     .stop_early = false,
                                     .codewords = words,
                                     .precision = message_precision::floats });
        const llrs prior = random_llrs(random, code.coded_bits(), 9);
        llrs expected, extrinsic(prior.size());
        for (std::size_t first = 0; first < prior.size(); first += 11) {
            const llrs own(&prior[first], &prior[first] + 11);
            bit_marginals marginals(11, true);
            for (unsigned word = 0; word < 1U << 11; ++word)
                if (checks_hold(tree, bits_of(word, 11)))
                    marginals.add(bits_of(word, 11),
                                  log_probability(bits_of(word, 11), own));
            for (const float llr : marginals.extrinsics(own))
                expected.push_back(llr);
        }
        code.make_decoder()->update(
            { .coded_prior = prior, .coded_extrinsic = extrinsic });
        assert_close(expected, extrinsic, 5e-4);
    }
}

TEST(sum_product_in_16_bits_follows_the_tanh_rule)
{
    constexpr int words = 200;
    random_stream random(5);
    for (const int weight : { 2, 3, 6, 20 })
        for (const float largest : { 2.0F, 9.0F, 30.0F }) {
            // Five checks on bits of their own: four side by side, and one alone.
            parity_matrix::index_lists rows(5);
            for (int column = 0; column < 5 * weight; ++column)
                rows[column / weight].push_back(column);
            const ldpc_code code(
                parity_matrix(5 * weight, rows),
                { .iterations = 1, .stop_early = false, .codewords = words });
            const llrs prior = random_llrs(random, code.coded_bits(), largest);
            llrs expected(prior.size());
            llrs found(prior.size());
            for (std::size_t bit = 0; bit < prior.size(); ++bit) {
                double product = -1;
                for (std::size_t step = 1; step < 1UL * weight; ++step)
                    product *= std::tanh(
                        -0.5 * prior[bit - bit % weight + (bit + step) % weight]);
                expected[bit] = static_cast<float>(2 * std::atanh(product));
            }
            code.make_decoder()->update(
                { .coded_prior = prior, .coded_extrinsic = found });
            // Rounding adds up to 0.02 and each combination of two edges 0.03.
            assert_close(expected, found, 0.02 + 0.03 * (weight - 2));
            const double bias = std::transform_reduce(
                found.begin(), found.end(), expected.begin(), 0.0, std::plus(),
                [](float own, float exact) { return std::abs(own) - std::abs(exact); });
            CPPUNIT_ASSERT_DOUBLES_EQUAL(0, bias / code.coded_bits(), 0.02);
        }
}

TEST(ldpc_codes_of_every_length_mend_a_wrong_bit)
{
    random_stream random(3);
    for (int length = 24; length <= 300; ++length) {
        const auto code = ldpc_code::of_size(
            length, length / 3,
            { .algorithm =
                  length % 2 == 0 ? ldpc_algorithm::min_sum : ldpc_algorithm::sum_product,
              .codewords = 1 + length % 7 });
        const bytes data = random_bits(random, code->data_bits());
        bytes coded(code->coded_bits());
        code->encode(data, coded);
        llrs prior, decided(data.size());
        for (const std::uint8_t bit : coded)
            prior.push_back(bit != 0 ? 4.0F : -4.0F);
        prior[0] *= -1;
        prior.back() = NAN;
        code->make_decoder()->update({ .coded_prior = prior, .data_extrinsic = decided });
        assert_finite(decided);
        CPPUNIT_ASSERT_EQUAL(0, count_errors(data, decided));
    }
}

TEST(an_ldpc_decoder_keeps_its_messages_if_asked_and_knows_nothing_from_zeros)
{
    random_stream random(4);
    const llrs prior = random_llrs(random, 640, 3);
    const auto decode = [&](int iterations, int visits, bool keep, const llrs& from) {
        const auto decoder =
            ldpc_code::of_size(640, 320,
                               { .iterations = iterations, .keep_messages = keep })
                ->make_decoder();
        llrs out(640);
        for (int visit = 0; visit < visits; ++visit)
            decoder->update({ .coded_prior = from, .coded_extrinsic = out });
        return out;
    };
    assert_close(decode(6, 1, true, prior), decode(2, 3, true, prior), 1e-3);
    assert_close(decode(2, 1, true, prior), decode(2, 3, false, prior), 0);
    assert_close(llrs(640), decode(5, 1, true, llrs(640)), 1e-5);
}

TEST(edge_growth_leaves_no_short_cycle)
{
    const parity_matrix matrix = parity_matrix::progressive_edge_growth(640, 320);
    std::set<std::pair<int, int>> pairs;
    for (const auto& rows : matrix.by_column()) {
        CPPUNIT_ASSERT_EQUAL(std::size_t{ 3 }, rows.size());
        pairs.insert(
            { { rows[0], rows[1] }, { rows[0], rows[2] }, { rows[1], rows[2] } });
    }
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 1920 }, pairs.size());
    assert_refused("131072", [] { ldpc_code::of_size(131073, 100); });
}

} // namespace gr::iterlink::testing
