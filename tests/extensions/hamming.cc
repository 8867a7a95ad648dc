// SPDX-License-Identifier: GPL-3.0-or-later
// A code for the tests only, and an example of how to add one: Hamming's (7, 4) code,
// with a decoder that gives only decisions.
#include "iteration/codes/named_code.h"

#include <algorithm>
#include <array>

namespace gr::iterlink::code_families {
namespace {

//! The parity checks that each bit of a word takes part in. The data bits come first.
constexpr std::array checks{ 3, 5, 6, 7, 1, 2, 4 };

class syndrome_decoder final : public siso
{
public:
    explicit syndrome_decoder(std::size_t words)
        : siso({ .data_size = 4 * words,
                 .coded_size = 7 * words,
                 .gives_coded_extrinsic = false })
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        for (std::size_t word = 0; word < data_size() / 4; ++word) {
            const auto is_one = [&](int bit) {
                return io.coded_prior[7 * word + bit] > 0;
            };
            int syndrome = 0;
            for (int bit = 0; bit < 7; ++bit)
                syndrome ^= is_one(bit) ? checks[bit] : 0;
            for (int bit = 0; bit < 4; ++bit)
                io.data_extrinsic[4 * word + bit] =
                    is_one(bit) != (syndrome == checks[bit]) ? 10 : -10;
        }
    }
};

class hamming_code final : public channel_code
{
public:
    explicit hamming_code(int words) : d_words(words) {}

    int data_bits() const override { return 4 * d_words; }
    int coded_bits() const override { return 7 * d_words; }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        for (int word = 0; word < d_words; ++word) {
            int parities = 0;
            for (int bit = 0; bit < 4; ++bit) {
                coded[7 * word + bit] = data[4 * word + bit] & 1;
                parities ^= coded[7 * word + bit] * checks[bit];
            }
            for (int bit = 0; bit < 3; ++bit)
                coded[7 * word + 4 + bit] = parities >> bit & 1;
        }
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t /*frames*/) const override
    {
        return std::make_unique<syndrome_decoder>(d_words);
    }

    int d_words;
};

class named_hamming final : public named_code
{
public:
    using named_code::named_code;

private:
    code_size measure(const code_options& options) const override
    {
        const std::int64_t words = whole_words(options.data_bits, 4);
        return { 4 * words, 7 * words };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return std::make_shared<hamming_code>(whole_words(options.data_bits, 4));
    }
};

} // namespace

named_code::sptr hamming(const std::string& text, const std::string& /*argument*/)
{
    return std::make_shared<named_hamming>(text);
}

} // namespace gr::iterlink::code_families
