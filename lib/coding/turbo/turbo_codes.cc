// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>

#include "coding/circular_buffer.h"
#include "coding/turbo/parallel_concatenation.h"
#include "coding/turbo/turbo_interleavers.h"
#include "coding/turbo/turbo_sizes.h"
#include "util/bit_order.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

void check_frame(const turbo_config& config, std::int64_t word_bits)
{
    in_range("iterations", config.iterations, 1, limits::passes);
    in_range("the coded bits in a frame",
             word_bits * in_range("codewords", config.codewords, 1, 4096), 1,
             limits::coded_bits);
}

//! State metrics converge more slowly where there is less parity, so the warm-up grows.
int warm_up_for(int memory, double rate)
{
    return static_cast<int>(6 * std::max(3, memory) /
                            (1 - std::clamp(rate, 1.0 / 3, 0.99)));
}

//! Data bit and both parity bits step by step, then each tail as pairs of the same kind.
std::vector<int> encoding_order(const parallel_concatenation& parts)
{
    std::vector<int> indices;
    const int first_parity = parts.parity_start(0, 0);
    const int second_parity = parts.parity_start(1, 0);
    for (int step = 0; step < parts.data_bits(); ++step)
        indices.insert(indices.end(),
                       { step, first_parity + step, second_parity + step });
    for (int step = parts.data_bits(); step < parts.steps(); ++step)
        indices.insert(indices.end(), { step, first_parity + step });
    for (int tail = 0; tail < parts.tail_steps(); ++tail)
        indices.insert(indices.end(), { parts.second_tail_start() + tail,
                                        second_parity + parts.data_bits() + tail });
    return indices;
}

/*!
 * TS 36.212, 5.1.4.1. Every third bit of the word is a stream. Each stream is written
 * into 32 columns behind dummy bits, and read by columns in bit-reversed order. The
 * buffer has the first stream, and then the other two in turns.
 */
circular_buffer buffer_of(const std::vector<int>& word)
{
    constexpr int columns = 32;
    const int length = (static_cast<int>(word.size()) + 2) / 3;
    const int rows = (length + columns - 1) / columns;
    const int size = rows * columns;
    const auto bit_of = [&](int stream, int place) {
        const int written =
            (reversed(place / rows, 5) + columns * (place % rows) + stream / 2) % size;
        const int index = 3 * (written - (size - length)) + stream;
        return index >= 0 && index < std::ssize(word) ? word[index]
                                                      : circular_buffer::skipped;
    };
    circular_buffer buffer;
    for (int place = 0; place < size; ++place)
        buffer.indices.push_back(bit_of(0, place));
    for (int place = 0; place < size; ++place)
        buffer.indices.insert(buffer.indices.end(),
                              { bit_of(1, place), bit_of(2, place) });
    for (std::size_t version = 0; version < buffer.starts.size(); ++version)
        buffer.starts[version] = rows * (24 * version + 2);
    return buffer;
}

//! Sends `bits` of every word, once for each version.
rate_matched_code::sptr send_from(const circular_buffer& buffer,
                                  int bits,
                                  const std::vector<int>& versions,
                                  parallel_concatenation parts)
{
    const int words = parts.config.codewords;
    const crc_type crc = parts.crc;
    std::vector<int> sent;
    for (const int version : versions)
        for (int word = 0; word < words; ++word) {
            const std::vector<int> part =
                buffer.read(version, bits, word * parts.word_bits());
            sent.insert(sent.end(), part.begin(), part.end());
        }
    return std::make_shared<rate_matched_code>(
        with_crc(make_turbo_mother_code(std::move(parts)), crc, words), std::move(sent));
}

//! Two like encoders of rate 1/2. `order_of` is called once the sizes have been checked.
rate_matched_code::sptr symmetric_code(const simd::rsc_polynomials& encoder,
                                       int data_bits,
                                       std::vector<std::uint32_t> (*order_of)(int),
                                       const turbo_rate_matching& matching,
                                       const turbo_config& config,
                                       crc_type crc)
{
    const std::vector<int>& versions = matching.redundancy_versions;
    const std::int64_t whole = unpunctured_turbo_bits(data_bits, encoder.memory());
    const bool matched = matching.coded_bits != 0;
    check_redundancy_versions(versions);
    if (!matched && versions != std::vector{ 0 })
        refuse("redundancy versions need a rate, or a number of coded bits");
    if (matched && versions[0] == 0)
        check_rate("a turbo code", data_bits, matching.coded_bits,
                   highest_turbo_rate_percent);
    const std::int64_t bits = matched ? matching.coded_bits : whole;
    check_frame(config, whole);
    check_frame(config, bits * std::ssize(versions));

    parallel_concatenation parts{ { encoder, encoder },
                                  order_of(data_bits),
                                  config,
                                  warm_up_for(encoder.memory(),
                                              data_bits / static_cast<double>(bits)),
                                  crc };
    const std::vector<int> word = encoding_order(parts);
    return send_from(matched ? buffer_of(word) : circular_buffer{ word },
                     static_cast<int>(bits), versions, std::move(parts));
}

} // namespace

int check_turbo_polynomials(int feedback, int forward)
{
    constexpr int largest = (2 << simd::most_rsc_memory) - 1;
    if (feedback < 3 || feedback > largest || std::has_single_bit<unsigned>(feedback))
        refuse("a turbo code's feedback polynomial must be from 3 to {:o} in octal, with "
               "at least two taps, not {:o}",
               largest, feedback);
    const int memory = simd::rsc_polynomials{ static_cast<unsigned>(feedback) }.memory();
    if (forward < 1 || forward >= 2 << memory || forward == feedback)
        refuse("a turbo code's forward polynomial must be from 1 to {:o} in octal, and "
               "differ from its feedback polynomial, not {:o}",
               (2 << memory) - 1, forward);
    return memory;
}

void check_lte_size(int block_bits)
{
    const std::vector<int> sizes = lte_turbo_sizes();
    if (!std::binary_search(sizes.begin(), sizes.end(), block_bits))
        refuse("LTE has no turbo code of {} bits; the nearest has {}", block_bits,
               nearest_sizes(sizes, block_bits));
}

void check_ccsds_size(int data_bits, int inverse_rate)
{
    const std::vector<int> sizes(ccsds_turbo_sizes.begin(), ccsds_turbo_sizes.end());
    if (!std::binary_search(sizes.begin(), sizes.end(), data_bits))
        refuse("CCSDS has no turbo code of {} bits; the nearest has {}", data_bits,
               nearest_sizes(sizes, data_bits));
    if (!std::binary_search(ccsds_inverse_rates.begin(), ccsds_inverse_rates.end(),
                            inverse_rate))
        refuse("CCSDS has turbo codes of rate 1/2, 1/3, 1/4 and 1/6, not 1/{}",
               inverse_rate);
}

rate_matched_code::sptr turbo_code(int feedback,
                                   int forward,
                                   int data_bits,
                                   const turbo_rate_matching& matching,
                                   const turbo_config& config)
{
    check_turbo_polynomials(feedback, forward);
    return symmetric_code(
        { static_cast<unsigned>(feedback), 1, { static_cast<unsigned>(forward) } },
        in_range("data_bits", data_bits, 1, limits::coded_bits), s_random_order, matching,
        config, crc_type::none);
}

rate_matched_code::sptr lte_turbo_code(int block_bits,
                                       const turbo_rate_matching& matching,
                                       const turbo_config& config,
                                       bool crc)
{
    check_lte_size(block_bits);
    return symmetric_code({ lte_feedback, 1, { lte_forward } }, block_bits, lte_order,
                          matching, config, crc ? crc_type::crc24b : crc_type::none);
}

rate_matched_code::sptr
ccsds_turbo_code(int data_bits, int inverse_rate, const turbo_config& config)
{
    check_ccsds_size(data_bits, inverse_rate);
    const int steps = data_bits + ccsds_tail_steps;
    check_frame(config, steps * std::max(3, inverse_rate) + ccsds_tail_steps);
    // The standard's connection vectors G0 to G3.
    constexpr std::array<unsigned, 4> g{ 023, 033, 025, 037 };
    std::array<simd::rsc_polynomials, 2> encoders;
    encoders.fill({ g[0], 1, { g[1] } });
    if (inverse_rate == 4)
        encoders[0] = { g[0], 2, { g[2], g[3] } };
    if (inverse_rate == 6)
        encoders = { { { g[0], 3, { g[1], g[2], g[3] } }, { g[0], 2, { g[1], g[3] } } } };
    parallel_concatenation parts{ encoders, ccsds_order(data_bits), config,
                                  warm_up_for(ccsds_tail_steps, 1.0 / inverse_rate) };

    // The tail is sent like any other step, without the second encoder's systematic bits.
    // At rate 1/2 the encoders' parity bits take turns.
    circular_buffer word;
    for (int step = 0; step < steps; ++step) {
        word.indices.push_back(step);
        for (int side = 0; side < 2; ++side)
            for (std::size_t parity = 0; parity < encoders[side].parities; ++parity)
                if (inverse_rate > 2 || step % 2 == side)
                    word.indices.push_back(parts.parity_start(side, parity) + step);
    }
    return send_from(word, steps * inverse_rate, { 0 }, std::move(parts));
}

} // namespace gr::iterlink
