// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoding.h"

#include <gnuradio/iterlink/coding/nr/nr_codes.h>

namespace gr::iterlink::testing {

//! The magnitude that the min-sum rule of docs/codes.md sends along one edge.
static double corrected_minimum(const std::vector<double>& totals,
                                const std::vector<int>& row,
                                std::size_t edge)
{
    double least = std::abs(totals[row[0]]);
    double rest = 1e9;
    for (std::size_t other = 1; other < row.size(); ++other) {
        const double larger = std::max(least, std::abs(totals[row[other]]));
        rest = std::min({ rest, larger, std::max(0.0, (rest + larger) / 2 - 0.75) });
        least = std::min(least, std::abs(totals[row[other]]));
    }
    if (std::abs(totals[row[edge]]) == least)
        return rest;
    const double smaller = std::min(least, rest);
    return smaller - std::clamp(1.7 - std::abs(rest - least), 0.0, 2 * smaller) / 4;
}

//! The textbook's layered decoder, one check after the other, in double precision.
static llrs plain_layered_extrinsics(const parity_matrix& matrix,
                                     const llrs& priors,
                                     const ldpc_config& config)
{
    std::vector<double> totals(priors.begin(), priors.end());
    std::vector<std::vector<double>> messages(matrix.rows().size());
    for (int iteration = 0; iteration < config.iterations; ++iteration)
        for (std::size_t check = 0; check < messages.size(); ++check) {
            const std::vector<int>& row = matrix.rows()[check];
            messages[check].resize(row.size());
            for (std::size_t edge = 0; edge < row.size(); ++edge)
                totals[row[edge]] -= messages[check][edge];
            for (std::size_t edge = 0; edge < row.size(); ++edge) {
                double product = 1;
                for (const int other : row)
                    if (other != row[edge])
                        product *= std::tanh(-totals[other] / 2);
                messages[check][edge] =
                    config.algorithm == ldpc_algorithm::min_sum
                        ? -std::copysign(corrected_minimum(totals, row, edge), product)
                        : -2 * std::atanh(product);
            }
            for (std::size_t edge = 0; edge < row.size(); ++edge)
                totals[row[edge]] += messages[check][edge];
        }
    llrs result;
    for (std::size_t bit = 0; bit < priors.size(); ++bit)
        result.push_back(static_cast<float>(totals[bit] - priors[bit]));
    return result;
}

static qc_matrix random_qc_matrix(random_stream& random, int lifting)
{
    std::vector<std::vector<int>> shifts(3, std::vector<int>(8));
    for (std::size_t row = 0; row < shifts.size(); ++row)
        for (std::size_t column = 0; column < 8; ++column)
            shifts[row][column] = column % 4 == row && column > row
                                      ? qc_matrix::zero_block
                                      : static_cast<int>(random.below(1000));
    return { lifting, shifts };
}

static bool satisfies(const parity_matrix& matrix, const bytes& word)
{
    return std::all_of(matrix.rows().begin(), matrix.rows().end(), [&](const auto& row) {
        const auto is_one = [&](int column) { return word[column] != 0; };
        return std::count_if(row.begin(), row.end(), is_one) % 2 == 0;
    });
}

TEST(quasi_cyclic_decoding_agrees_with_a_plain_layered_decoder)
{
    random_stream random(1);
    for (const int lifting : { 1, 2, 3, 7, 8, 15, 16, 17, 31, 32, 33, 100 })
        for (const ldpc_algorithm rule :
             { ldpc_algorithm::sum_product, ldpc_algorithm::min_sum })
            for (const int words : { 1, 3, 37 }) {
                const qc_matrix matrix = random_qc_matrix(random, lifting);
                ldpc_config config{ 2, rule, false, true, words };
                config.precision = message_precision::floats;
                const channel_code::sptr code = qc_ldpc_code(matrix, config);
                const llrs priors = random_llrs(random, code->coded_bits(), 5);
                llrs expected;
                for (auto word = priors.begin(); word != priors.end();
                     word += 8 * lifting) {
                    const llrs own = plain_layered_extrinsics(
                        matrix.expanded(), { word, word + 8 * lifting }, config);
                    expected.insert(expected.end(), own.begin(), own.end());
                }
                const llrs found = decode(*code->make_decoder(), {}, priors).coded;
                // Where two edges tie for the weakest, rounding decides what min-sum
                // sends.
                std::size_t apart = 0;
                for (std::size_t bit = 0; bit < found.size(); ++bit)
                    apart += std::abs(found[bit] - expected[bit]) > 2e-3 ? 1 : 0;
                CPPUNIT_ASSERT(
                    apart <= (rule == ldpc_algorithm::min_sum ? found.size() / 100 : 0));
                assert_close(expected, found, 0.9);

                // Two updates of one iteration come to the same.
                config.iterations = 1;
                const std::unique_ptr<siso> stepwise =
                    qc_ldpc_code(matrix, config)->make_decoder();
                decode(*stepwise, {}, priors);
                assert_close(found, decode(*stepwise, {}, priors).coded,
                             rule == ldpc_algorithm::min_sum ? 0.9 : 2e-3);
            }
}

TEST(any_quasi_cyclic_matrix_encodes_to_codewords)
{
    random_stream random(2);
    for (int lifting = 1; lifting < 40; ++lifting) {
        const qc_matrix matrix = random_qc_matrix(random, lifting);
        const channel_code::sptr code = qc_ldpc_code(matrix);
        const bytes data = random_bits(random, code->data_bits());
        bytes word(code->coded_bits());
        code->encode(data, word);
        CPPUNIT_ASSERT(satisfies(matrix.expanded(), word));
        CPPUNIT_ASSERT_EQUAL(ldpc_code(matrix.expanded()).data_bits(), code->data_bits());
        llrs clean;
        for (const std::uint8_t bit : word)
            clean.push_back(bit != 0 ? 9 : -9);
        CPPUNIT_ASSERT_EQUAL(
            0, count_errors(data, decode(*code->make_decoder(), {}, clean).data));
    }
}

TEST(every_nr_lifting_size_encodes_and_decodes_on_both_base_graphs)
{
    random_stream random(3);
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 51 }, nr_lifting_sizes().size());
    for (const int graph : { 1, 2 })
        for (const int lifting : nr_lifting_sizes()) {
            const qc_matrix matrix = nr_base_graph(graph, lifting);
            const ldpc_algorithm rule =
                lifting % 3 == 0 ? ldpc_algorithm::sum_product : ldpc_algorithm::min_sum;
            const channel_code::sptr code = qc_ldpc_code(matrix, { 30, rule });
            CPPUNIT_ASSERT_EQUAL((graph == 1 ? 22 : 10) * lifting, code->data_bits());
            const bytes data = random_bits(random, code->data_bits());
            bytes word(data.begin(), data.begin() + 2 * lifting);
            word.resize(2 * lifting + code->coded_bits());
            code->encode(data, std::span(word).subspan(2 * lifting));
            CPPUNIT_ASSERT(satisfies(matrix.expanded(), word));

            const std::unique_ptr<siso> decoder = code->make_decoder();
            const extrinsics out =
                decode(*decoder, {}, noisy_codeword(*code, data, lifting));
            CPPUNIT_ASSERT_EQUAL(0, count_errors(data, out.data));
            CPPUNIT_ASSERT(decoder->report().parity_valid == true);
        }
}

TEST(an_nr_word_decodes_alike_alone_and_beside_others)
{
    random_stream random(4);
    constexpr int words = 37;
    const auto code = [](int count) {
        return nr_ldpc_code(200, 100, {},
                            { 10, ldpc_algorithm::min_sum, true, true, count });
    };
    const bytes data = random_bits(random, 100 * words);
    const llrs received = noisy_codeword(*code(words), data, 1);
    const llrs together = decode(*code(words)->make_decoder(), {}, received).data;
    const std::unique_ptr<siso> decoder = code(1)->make_decoder();
    int solved = 0;
    for (int word = 0; word < words; ++word) {
        decoder->reset();
        const auto first = received.begin() + 200 * word;
        const llrs own = decode(*decoder, {}, { first, first + 200 }).data;
        CPPUNIT_ASSERT(std::equal(own.begin(), own.end(), &together[100 * word]));
        solved += decoder->report().parity_valid == true ? 1 : 0;
    }
    CPPUNIT_ASSERT(solved > 5 && solved < words - 2);
}

TEST(the_blocks_of_a_quasi_cyclic_matrix_are_found_again)
{
    const qc_matrix blocks(24, { { 3, -1, 17, 0 }, { 0, 5, -1, 11 } });
    const qc_matrix found = qc_matrix::find_in(blocks.expanded(), 16).value();
    CPPUNIT_ASSERT_EQUAL(24, found.lifting());
    CPPUNIT_ASSERT(found.shifts() == blocks.shifts());
    CPPUNIT_ASSERT(!qc_matrix::find_in(blocks.expanded(), 25));
    CPPUNIT_ASSERT(
        !qc_matrix::find_in(parity_matrix::progressive_edge_growth(96, 48, 3), 2));
}

TEST(nr_decoders_stay_finite_and_take_no_guess_for_valid)
{
    random_stream random(5);
    for (const ldpc_algorithm rule :
         { ldpc_algorithm::sum_product, ldpc_algorithm::min_sum }) {
        const rate_matched_code::sptr code =
            nr_transport_block(30000, 8976, {}, { 5, rule });
        const std::unique_ptr<siso> decoder = code->make_decoder();
        llrs wild = random_llrs(random, code->coded_bits(), 1e6);
        wild[7] = NAN;
        wild[8] = -INFINITY;
        for (const llrs& received : { wild, llrs() }) {
            decoder->reset();
            const extrinsics out = decode(*decoder, {}, received);
            assert_finite(out.data);
            assert_finite(out.coded);
            CPPUNIT_ASSERT(decoder->report().crc_valid == false);
        }
    }
}

} // namespace gr::iterlink::testing
