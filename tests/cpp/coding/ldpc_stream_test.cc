// SPDX-License-Identifier: GPL-3.0-or-later
// LDPC words that follow each other through the lanes, in 8 and in 16 bits.
#include "testing.h"

#include "coding/batch_siso.h"
#include "simd/buffer.h"
#include "simd/decoding/ldpc_rows.h"

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink::testing {

class stored_words final : public batch_stream
{
public:
    //! Gives each word's a posteriori LLRs of the data.
    static std::vector<llrs>
    decode(const ldpc_code& code, const std::vector<llrs>& words, float typical_llr)
    {
        const auto decoder = stream_of(code);
        stored_words stream(words, typical_llr, decoder->lanes(), code.data_bits());
        decoder->decode(stream);
        return stream.d_decoded;
    }

    static std::unique_ptr<batch_stream_decoder> stream_of(const ldpc_code& code)
    {
        return code.make_batch_decoder(simd::lanes_of(sizeof(simd::fixed_llr)))
            ->make_stream();
    }

private:
    stored_words(const std::vector<llrs>& words,
                 float typical_llr,
                 std::size_t lanes,
                 std::size_t data_bits)
        : d_words(words),
          d_typical_llr(typical_llr),
          d_lanes(lanes),
          d_posteriors(data_bits * lanes),
          d_decoded(words.size())
    {
    }

    std::size_t frames() const override { return d_words.size(); }
    float typical_llr() const override { return d_typical_llr; }
    std::span<float> posteriors(std::size_t /*batch*/) override { return d_posteriors; }

    void next(std::span<float> rows) override
    {
        for (std::size_t at = 0; at < rows.size(); ++at)
            rows[at] = d_words[(d_given + at % d_lanes) % d_words.size()][at / d_lanes];
        d_given += d_lanes;
    }

    void take(std::size_t batch,
              lane_mask lanes,
              std::span<const simd::bit_row> decisions) override
    {
        simd::for_each_lane(lanes, [&](std::size_t lane) {
            llrs& word = d_decoded.at(batch * d_lanes + lane);
            for (std::size_t bit = 0; bit < decisions.size(); ++bit) {
                word.push_back(d_posteriors[bit * d_lanes + lane]);
                CPPUNIT_ASSERT_EQUAL(word.back() > 0, (decisions[bit] >> lane & 1) != 0);
            }
        });
    }

    const std::vector<llrs>& d_words;
    float d_typical_llr;
    std::size_t d_lanes;
    llrs d_posteriors;
    std::vector<llrs> d_decoded;
    std::size_t d_given = 0;
};

//! Layered min-sum on quarters of an LLR, which saturate as bytes do.
static llrs plain_min_sum_in_bytes(parity_matrix::index_lists rows,
                                   const llrs& received,
                                   int iterations)
{
    std::stable_sort(rows.begin(), rows.end(),
                     [](const auto& a, const auto& b) { return a.size() < b.size(); });
    const auto saturated = [](int value) { return std::clamp(value, -128, 127); };
    std::vector<int> totals;
    for (const float llr : received)
        totals.push_back(static_cast<int>(std::lrint(4 * llr)));
    parity_matrix::index_lists messages;
    for (const auto& row : rows)
        messages.emplace_back(row.size());

    bool solved = false;
    for (; iterations > 0 && !solved; --iterations) {
        for (std::size_t check = 0; check < rows.size(); ++check) {
            std::vector<int> in;
            for (const int column : rows[check])
                in.push_back(saturated(totals[column] - messages[check][in.size()]));
            for (std::size_t edge = 0; edge < in.size(); ++edge) {
                int least = 127;
                bool others_are_odd = false;
                for (std::size_t other = 0; other < in.size(); ++other)
                    if (other != edge) {
                        least = std::min(least, std::abs(in[other]));
                        others_are_odd = others_are_odd != (in[other] >= 0);
                    }
                const int size = (8 * least + 5) / 10;
                int& total = totals[rows[check][edge]];
                total = saturated(in[edge] + (others_are_odd ? size : -size));
                messages[check][edge] = total - in[edge];
            }
        }
        solved =
            std::count(totals.begin(), totals.end(), 0) == 0 &&
            std::all_of(rows.begin(), rows.end(), [&](const auto& row) {
                return std::count_if(row.begin(), row.end(),
                                     [&](int column) { return totals[column] > 0; }) %
                           2 ==
                       0;
            });
    }
    llrs posteriors;
    for (const int total : totals)
        posteriors.push_back(
            std::clamp(static_cast<float>(total) * (solved ? 100 : 0.25F), -limits::llr,
                       limits::llr));
    return posteriors;
}

TEST(a_stream_in_bytes_agrees_with_a_plain_saturating_decoder)
{
    random_stream random(4);
    for (int trial = 0; trial < 12; ++trial) {
        const int columns = 12 + static_cast<int>(random.below(12));
        parity_matrix::index_lists rows(3 + random.below(6));
        for (auto& row : rows)
            for (int column = 0; column < columns; ++column)
                if (random.below(2 + trial % 4) == 0)
                    row.push_back(column);
        const int iterations = 1 + trial / 2;
        // Bits without checks make the word long enough for bytes.
        const parity_matrix matrix(512, rows);
        const ldpc_code code(
            matrix, { .iterations = iterations, .algorithm = ldpc_algorithm::min_sum });
        std::vector<llrs> words;
        for (int word = 0; word < 1 + 10 * trial; ++word)
            words
                .emplace_back(
                    random_llrs(random, columns, word % 2 == 0 ? 3 : limits::llr))
                .resize(512, 7);
        std::size_t edges = 0;
        for (const auto& row : rows)
            edges += row.size();
        const std::size_t typical_steps = 15 + edges / rows.size() / 2;
        const std::vector<llrs> decoded =
            stored_words::decode(code, words, static_cast<float>(typical_steps) / 4);
        for (std::size_t word = 0; word < words.size(); ++word) {
            const llrs all =
                plain_min_sum_in_bytes(matrix.rows(), words[word], iterations);
            llrs expected;
            for (const int column : code.data_places())
                expected.push_back(all[column]);
            CPPUNIT_ASSERT(expected == decoded[word]);
        }
    }
}

//! The LLRs of all-zero words, as BPSK in noise gives them.
static std::vector<llrs> noisy_zero_words(int count, int length, float mean)
{
    random_stream random(5);
    std::vector<llrs> words(count, llrs(length));
    for (llrs& word : words)
        for (float& llr : word) {
            const float radius = std::sqrt(-4 * mean * std::log(1 - random.uniform()));
            llr = radius * std::cos(6.2831853F * random.uniform()) - mean;
        }
    return words;
}

TEST(a_stream_in_16_bits_decides_as_a_batch_does)
{
    const std::size_t lanes = simd::lanes_of(sizeof(simd::fixed_llr));
    const std::vector<llrs> words =
        noisy_zero_words(static_cast<int>(4 * lanes), 96, 2.5F);
    for (const auto algorithm :
         { ldpc_algorithm::min_sum, ldpc_algorithm::sum_product }) {
        const auto code =
            ldpc_code::of_size(96, 48, { .iterations = 26, .algorithm = algorithm });
        const std::vector<llrs> decoded = stored_words::decode(*code, words, 3);
        const auto batch = code->make_batch_decoder(lanes);
        simd::buffer<float> rows(96 * lanes);
        simd::buffer<float> posteriors(48 * lanes);
        for (std::size_t first = 0; first < words.size(); first += lanes) {
            for (std::size_t at = 0; at < rows.size(); ++at)
                rows[at] = words[first + at % lanes][at / lanes];
            batch->reset(simd::first_lanes(lanes));
            batch->update({ .coded_prior = rows, .data_extrinsic = posteriors },
                          simd::first_lanes(lanes));
            for (std::size_t at = 0; at < posteriors.size(); ++at)
                CPPUNIT_ASSERT_DOUBLES_EQUAL(
                    posteriors[at], decoded[first + at % lanes][at / lanes], 1e-4);
        }
    }
}

TEST(a_stream_keeps_16_bits_where_bytes_would_raise_the_error_floor)
{
    const auto lanes_for = [](const ldpc_config& config, int column_weight,
                              int length = 512) {
        return stored_words::stream_of(ldpc_code(parity_matrix::progressive_edge_growth(
                                                     length, 256, column_weight),
                                                 config))
            ->lanes();
    };
    const std::size_t narrow = simd::lanes_of(sizeof(simd::fixed_llr));
    constexpr auto min_sum = ldpc_algorithm::min_sum;
    CPPUNIT_ASSERT_EQUAL(simd::lanes_of(sizeof(simd::byte_llr)),
                         lanes_for({ .iterations = 25, .algorithm = min_sum }, 8));
    CPPUNIT_ASSERT_EQUAL(narrow,
                         lanes_for({ .iterations = 26, .algorithm = min_sum }, 8));
    CPPUNIT_ASSERT_EQUAL(narrow,
                         lanes_for({ .iterations = 25, .algorithm = min_sum }, 9));
    CPPUNIT_ASSERT_EQUAL(narrow,
                         lanes_for({ .algorithm = min_sum, .stop_early = false }, 3));
    CPPUNIT_ASSERT_EQUAL(narrow, lanes_for({ .algorithm = min_sum }, 3, 511));
    CPPUNIT_ASSERT_EQUAL(narrow, lanes_for({}, 3));
}

template <class Message>
static void check_that_a_saturated_total_hides_no_zero()
{
    const std::size_t lanes = simd::lanes_of(sizeof(Message));
    const simd::check_groups check{ { 3 }, { 0, 1, 2 } };
    simd::buffer<Message> totals(3 * lanes, 1);
    std::fill_n(totals.begin(), lanes, std::numeric_limits<Message>::min());
    totals.back() = 0;
    CPPUNIT_ASSERT_EQUAL(simd::first_lanes(lanes - 1),
                         simd::solved_words(check, std::span<const Message>(totals),
                                            simd::first_lanes(lanes)));
}

TEST(an_undecided_bit_leaves_its_word_unsolved_beside_a_saturated_one)
{
    check_that_a_saturated_total_hides_no_zero<simd::byte_llr>();
    check_that_a_saturated_total_hides_no_zero<simd::fixed_llr>();
}

} // namespace gr::iterlink::testing
