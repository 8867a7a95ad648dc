// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoding.h"

#include "coding/turbo/parallel_concatenation.h"

#include <numeric>

namespace gr::iterlink::testing {

//! One constituent's extrinsic LLRs, from every word of the code. `sees` picks its bits.
template <class Sees>
static llrs turbo_marginals(const channel_code& code,
                            const llrs& priors,
                            bool exact,
                            const Sees& sees)
{
    llrs seen(priors.size());
    for (int bit = 0; bit < code.coded_bits(); ++bit)
        seen[bit] = sees(bit) ? priors[bit] : 0;
    bit_marginals marginals(seen.size(), exact);
    for (unsigned data = 0; data < 1U << code.data_bits(); ++data) {
        bytes word(code.coded_bits());
        code.encode(bits_of(data, code.data_bits()), word);
        marginals.add(word, log_probability(word, seen));
    }
    return marginals.extrinsics(seen);
}

static void compare_turbo_with_brute_force(const parallel_concatenation& parts)
{
    random_stream random(parts.word_bits());
    const channel_code::sptr code = make_turbo_mother_code(parts);
    const bool exact = parts.config.algorithm == bcjr_algorithm::exact;
    const float scale = exact ? 1 : 0.75;
    const int data_bits = parts.data_bits();
    const int second_start = parts.parity_start(1, 0);
    const llrs data_prior = random_llrs(random, data_bits, 1);
    const llrs coded_prior = random_llrs(random, code->coded_bits(), 1.5);

    std::array<llrs, 2> from{ llrs(coded_prior.size()), llrs(coded_prior.size()) };
    for (int half = 0; half < 2 * parts.config.iterations; ++half) {
        const int side = half % 2;
        llrs priors = coded_prior;
        for (int bit = 0; bit < data_bits; ++bit)
            priors[bit] += data_prior[bit] + scale * from[1 - side][bit];
        from[side] = turbo_marginals(*code, priors, exact, [&](int bit) {
            return bit < data_bits || (bit >= second_start) == (side == 1);
        });
    }
    extrinsics expected{ llrs(data_bits), from[1] };
    std::copy(&from[0][data_bits], &from[0][second_start], &expected.coded[data_bits]);
    for (int bit = 0; bit < data_bits; ++bit) {
        const float both = scale * from[0][bit] + from[1][bit];
        expected.data[bit] = both + coded_prior[bit];
        expected.coded[bit] = both + data_prior[bit];
    }
    const extrinsics actual = decode(*code->make_decoder(), data_prior, coded_prior);
    // Max-log rounds each scaled extrinsic LLR to a sixteenth.
    assert_close(expected.data, actual.data, exact ? 1e-3 : 0.25);
    assert_close(expected.coded, actual.coded, exact ? 1e-3 : 0.25);
}

TEST(turbo_iterations_agree_with_brute_force)
{
    using encoders = std::array<simd::rsc_polynomials, 2>;
    const auto twice = [](unsigned feedback, unsigned forward) {
        return encoders{ { { feedback, 1, { forward } }, { feedback, 1, { forward } } } };
    };
    for (const encoders& pair :
         { twice(013, 015), twice(023, 033), twice(07, 05), twice(0117, 0155),
           encoders{ { { 023, 3, { 033, 025, 037 } }, { 023, 2, { 033, 037 } } } } })
        for (const bcjr_algorithm algorithm :
             { bcjr_algorithm::exact, bcjr_algorithm::max_log })
            compare_turbo_with_brute_force(
                { pair, { 4, 7, 0, 8, 2, 5, 1, 6, 3 }, { 2, algorithm, false }, 100 });
}

TEST(turbo_encoders_agree_with_the_trellis_code)
{
    random_stream random(1);
    for (const auto& [feedback, forward] :
         { std::pair{ 013, 015 }, { 03, 02 }, { 023, 033 }, { 0117, 0155 } })
        for (int bits = 1; bits < 40; ++bits) {
            const rate_matched_code::sptr code = turbo_code(feedback, forward, bits);
            const trellis_code first(trellis::rsc(feedback, forward), bits);
            const bytes data = random_bits(random, bits);
            bytes word(code->coded_bits());
            bytes expected(first.coded_bits());
            code->encode(data, word);
            first.encode(data, expected);
            for (int bit = 0; bit < first.coded_bits(); ++bit)
                CPPUNIT_ASSERT_EQUAL(expected[bit], word[bit + std::min(bits, bit / 2)]);
        }
}

TEST(a_turbo_word_decodes_alike_alone_and_beside_others)
{
    random_stream random(2);
    for (const bcjr_algorithm algorithm :
         { bcjr_algorithm::exact, bcjr_algorithm::max_log })
        for (const int bits : { 40, 333, 1500 }) {
            constexpr int words = 35;
            const turbo_rate_matching half{ 2 * bits };
            const auto one = turbo_code(013, 015, bits, half, { 8, algorithm });
            const auto many =
                turbo_code(013, 015, bits, half, { 8, algorithm, true, words });
            const bytes data = random_bits(random, many->data_bits());
            const llrs received = noisy_codeword(*many, data, bits);
            const extrinsics together = decode(*many->make_decoder(), {}, received);
            CPPUNIT_ASSERT(count_errors(data, together.data) <
                           (bits == 40 ? 300 : words * bits / 20));
            const std::unique_ptr<siso> decoder = one->make_decoder();
            extrinsics alone;
            for (auto word = received.begin(); word != received.end(); word += 2 * bits) {
                decoder->reset();
                const extrinsics own = decode(*decoder, {}, { word, word + 2 * bits });
                alone.data.insert(alone.data.end(), own.data.begin(), own.data.end());
                alone.coded.insert(alone.coded.end(), own.coded.begin(), own.coded.end());
            }
            CPPUNIT_ASSERT(alone.data == together.data && alone.coded == together.coded);
        }
}

TEST(turbo_windows_decode_long_words_and_stop_early)
{
    random_stream random(3);
    for (const bcjr_algorithm algorithm :
         { bcjr_algorithm::exact, bcjr_algorithm::max_log })
        for (const rate_matched_code::sptr& code :
             { lte_turbo_code(6144, { 12288 }, { 20, algorithm }),
               lte_turbo_code(6144, { 12288 }, { 20, algorithm }, true),
               turbo_code(07, 05, 20011, {}, { 20, algorithm }),
               ccsds_turbo_code(1784, 2, { 20, algorithm }) }) {
            const bytes data = random_bits(random, code->data_bits());
            const std::unique_ptr<siso> decoder = code->make_decoder();
            const extrinsics out = decode(*decoder, {}, noisy_codeword(*code, data, 4));
            CPPUNIT_ASSERT_EQUAL(0, count_errors(data, out.data));
            CPPUNIT_ASSERT_DOUBLES_EQUAL(6, decoder->report().iterations, 4);
        }
}

TEST(a_turbo_update_resumes_from_the_one_before)
{
    random_stream random(4);
    const auto code = [](int iterations) {
        return lte_turbo_code(1024, { 2048 },
                              { iterations, bcjr_algorithm::max_log, false });
    };
    const llrs received = noisy_codeword(*code(1), random_bits(random, 1024), 5);
    const std::unique_ptr<siso> stepwise = code(1)->make_decoder();
    const llrs first = decode(*stepwise, {}, received).data;
    CPPUNIT_ASSERT(decode(*stepwise, {}, received).data ==
                   decode(*code(2)->make_decoder(), {}, received).data);
    stepwise->reset();
    CPPUNIT_ASSERT(decode(*stepwise, {}, received).data == first);
}

TEST(turbo_decoders_stay_finite_on_any_input)
{
    random_stream random(5);
    for (const bcjr_algorithm algorithm :
         { bcjr_algorithm::exact, bcjr_algorithm::max_log })
        for (const rate_matched_code::sptr& code :
             { turbo_code(0117, 0155, 500, { 3000 }, { 5, algorithm }),
               ccsds_turbo_code(1784, 6, { 5, algorithm }) }) {
            const std::unique_ptr<siso> decoder = code->make_decoder();
            llrs received = random_llrs(random, code->coded_bits(), 1e6);
            received[7] = NAN;
            received[8] = INFINITY;
            const extrinsics out =
                decode(*decoder, random_llrs(random, code->data_bits(), 1e6), received);
            assert_finite(out.data);
            assert_finite(out.coded);

            const bytes data = random_bits(random, code->data_bits());
            bytes word(code->coded_bits());
            code->encode(data, word);
            std::transform(word.begin(), word.end(), received.begin(),
                           [](std::uint8_t bit) { return bit != 0 ? 1e20F : -1e20F; });
            decoder->reset();
            CPPUNIT_ASSERT_EQUAL(
                0, count_errors(word, decode(*decoder, {}, received).coded));
            decoder->reset();
            assert_close(llrs(data.size()), decode(*decoder, {}, {}).data, 1e-3);
        }
}

} // namespace gr::iterlink::testing
