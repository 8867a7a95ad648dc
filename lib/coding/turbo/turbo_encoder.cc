// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/turbo/parallel_concatenation.h"
#include "util/checks.h"

#include <algorithm>
#include <cstring>

namespace gr::iterlink {
namespace {

/*!
 * Divides a sequence by the feedback polynomial, which gives the bits that enter the
 * shift register. The division is linear, so eight steps are the sum of what the input
 * alone and the state alone would give.
 */
class feedback_divider
{
public:
    explicit feedback_divider(const simd::rsc_polynomials& code) : d_code(code)
    {
        for (unsigned input = 0; input < d_from_input.size(); ++input)
            d_from_input[input] = eight_steps_from(0, input);
        for (unsigned state = 0; state < 1U << code.memory(); ++state)
            d_from_state[state] = eight_steps_from(state, 0);
    }

    //! In place, on bytes that are 0 or 1.
    void divide(std::span<std::uint8_t> bits) const
    {
        unsigned state = 0;
        for (; bits.size() >= 8; bits = bits.subspan(8)) {
            std::uint64_t bytes = 0;
            std::memcpy(&bytes, bits.data(), 8);
            // The product gathers the eight bits in the top byte.
            const eight_steps& driven = d_from_input[bytes * 0x0102040810204080 >> 56];
            bytes = driven.bytes ^ d_from_state[state].bytes;
            state = driven.state ^ d_from_state[state].state;
            std::memcpy(bits.data(), &bytes, 8);
        }
        for (std::uint8_t& bit : bits)
            bit = step(state, bit);
    }

    //! In place, on eight frames of which each has one bit of every byte.
    void divide_slices(std::span<std::uint8_t> bytes) const
    {
        std::uint64_t taps = 0; // a byte for each delay, from 1 up
        for (int delay = 1; delay <= d_code.memory(); ++delay)
            taps |= (d_code.feedback >> (d_code.memory() - delay) & 1) * 0xffUL
                    << 8 * (delay - 1);
        std::uint64_t history = 0;
        for (std::uint8_t& byte : bytes) {
            std::uint64_t sum = history & taps;
            sum ^= sum >> 32;
            sum ^= sum >> 16;
            byte ^= static_cast<std::uint8_t>(sum ^ sum >> 8);
            history = history << 8 | byte;
        }
    }

private:
    struct eight_steps {
        std::uint64_t bytes = 0;
        unsigned state = 0;
    };

    unsigned step(unsigned& state, unsigned input) const
    {
        const unsigned entering = (input ^ d_code.label(state)) & 1;
        state = (entering << d_code.memory() | state) >> 1;
        return entering;
    }

    eight_steps eight_steps_from(unsigned state, unsigned inputs) const
    {
        std::uint64_t bytes = 0;
        for (int index = 0; index < 8; ++index)
            bytes |= std::uint64_t{ step(state, inputs >> index) } << 8 * index;
        return { bytes, state };
    }

    simd::rsc_polynomials d_code;
    std::array<eight_steps, 256> d_from_input;
    std::array<eight_steps, 1 << simd::most_rsc_memory> d_from_state;
};

//! Multiplies by a polynomial. `entering` has `memory` valid bytes before it.
void multiply(const std::uint8_t* entering,
              unsigned polynomial,
              int memory,
              std::span<std::uint8_t> product)
{
    std::fill(product.begin(), product.end(), 0);
    for (int delay = 0; delay <= memory; ++delay)
        if ((polynomial >> (memory - delay) & 1) != 0)
            std::transform(product.begin(), product.end(), entering - delay,
                           product.begin(), std::bit_xor());
}

class turbo_mother_code final : public channel_code
{
public:
    explicit turbo_mother_code(parallel_concatenation parts)
        : d_parts(std::make_shared<parallel_concatenation>(std::move(parts))),
          d_divider(d_parts->encoders[0])
    {
    }

    int data_bits() const override
    {
        return d_parts->config.codewords * d_parts->data_bits();
    }
    int coded_bits() const override
    {
        return d_parts->config.codewords * d_parts->word_bits();
    }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        require_size("coded", coded.size(), coded_bits());
        encode_words(data, coded, 1);
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        encode_words(data, coded, frames);
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        return make_turbo_decoder(d_parts, frames);
    }

    void encode_words(std::span<const std::uint8_t> data,
                      std::span<std::uint8_t> coded,
                      int slices) const
    {
        // Zeros before the data are the empty register, and zeros behind it flush it.
        std::vector<std::uint8_t> sequence(d_parts->steps() + d_parts->tail_steps());
        const auto entering =
            std::span(sequence).subspan(d_parts->tail_steps(), d_parts->data_bits());
        for (; !data.empty(); data = data.subspan(entering.size()),
                              coded = coded.subspan(d_parts->word_bits())) {
            std::transform(
                data.begin(), data.begin() + std::ssize(entering), coded.begin(),
                [mask = (1 << slices) - 1](std::uint8_t bits) { return bits & mask; });
            std::copy_n(coded.begin(), entering.size(), entering.begin());
            encode_constituent(0, slices, entering, coded);
            std::transform(
                d_parts->order.begin(), d_parts->order.end(), entering.begin(),
                [bits = coded.data()](std::uint32_t bit) { return bits[bit]; });
            encode_constituent(1, slices, entering, coded);
        }
    }

    void encode_constituent(std::size_t encoder,
                            int slices,
                            std::span<std::uint8_t> entering,
                            std::span<std::uint8_t> word) const
    {
        const parallel_concatenation& parts = *d_parts;
        const simd::rsc_polynomials& code = parts.encoders[encoder];
        if (slices == 1)
            d_divider.divide(entering);
        else
            d_divider.divide_slices(entering);
        for (std::size_t parity = 0; parity < code.parities; ++parity)
            multiply(entering.data(), code.forward[parity], code.memory(),
                     word.subspan(parts.parity_start(encoder, parity), parts.steps()));
        multiply(
            entering.data() + entering.size(), code.feedback, code.memory(),
            word.subspan(encoder == 0 ? parts.data_bits() : parts.second_tail_start(),
                         parts.tail_steps()));
    }

    std::shared_ptr<const parallel_concatenation> d_parts;
    feedback_divider d_divider;
};

} // namespace

channel_code::sptr make_turbo_mother_code(parallel_concatenation parts)
{
    return std::make_shared<turbo_mother_code>(std::move(parts));
}

} // namespace gr::iterlink
