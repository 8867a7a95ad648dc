// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/crc_code.h"

#include "simd/decisions.h"
#include "util/checks.h"

#include <boost/crc.hpp>

#include <algorithm>
#include <vector>

namespace gr::iterlink {
namespace {

std::uint32_t remainder_of(crc_type crc, const std::vector<std::uint8_t>& bytes)
{
    if (crc == crc_type::crc16)
        return boost::crc<16, 0x1021, 0, 0, false, false>(bytes.data(), bytes.size());
    if (crc == crc_type::crc24a)
        return boost::crc<24, 0x864cfb, 0, 0, false, false>(bytes.data(), bytes.size());
    return boost::crc<24, 0x800063, 0, 0, false, false>(bytes.data(), bytes.size());
}

//! Zeros in front fill the first byte. They leave a register of zeros as it is.
std::vector<std::uint8_t> packed(std::span<const std::uint8_t> bits)
{
    std::vector<std::uint8_t> bytes((bits.size() + 7) / 8);
    std::size_t index = 8 * bytes.size() - bits.size();
    for (const std::uint8_t bit : bits) {
        bytes[index / 8] |= (bit & 1) << (7 - index % 8);
        ++index;
    }
    return bytes;
}

struct crc_layout {
    crc_type crc;
    std::size_t words;
    std::size_t word_bits; //!< with the CRC
    std::size_t payload_bits = word_bits - crc_bits(crc);
};

class crc_decoder final : public siso
{
public:
    crc_decoder(std::unique_ptr<siso> inner, const crc_layout& layout)
        : d_inner(std::move(inner)),
          d_layout(layout),
          d_prior(d_inner->data_size()),
          d_extrinsic(d_prior.size()),
          d_posterior(d_prior.size())
    {
    }

    std::size_t data_size() const override
    {
        return d_layout.words * d_layout.payload_bits;
    }
    std::size_t coded_size() const override { return d_inner->coded_size(); }
    void reset() override { d_inner->reset(); }

    decoding_report report() const override
    {
        decoding_report said = d_inner->report();
        said.crc_valid = said.crc_valid.value_or(true) && d_valid;
        return said;
    }

private:
    void compute(const soft_io& io) override
    {
        const std::size_t word_bits = d_layout.word_bits;
        const std::size_t payload_bits = d_layout.payload_bits;
        for (std::size_t word = 0; word < d_layout.words && !io.data_prior.empty();
             ++word)
            std::copy_n(&io.data_prior[word * payload_bits], payload_bits,
                        &d_prior[word * word_bits]);
        d_inner->update({ io.data_prior.empty() ? std::span<float>() : d_prior,
                          io.coded_prior, d_extrinsic, io.coded_extrinsic, d_posterior });
        d_valid = true;
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            d_valid =
                d_valid &&
                crc_holds(d_layout.crc,
                          std::span(d_posterior).subspan(word * word_bits, word_bits));
            if (!io.data_extrinsic.empty())
                std::copy_n(&d_extrinsic[word * word_bits], payload_bits,
                            &io.data_extrinsic[word * payload_bits]);
        }
    }

    std::unique_ptr<siso> d_inner;
    crc_layout d_layout;
    std::vector<float> d_prior;
    std::vector<float> d_extrinsic;
    std::vector<float> d_posterior;
    bool d_valid = false;
};

class crc_code final : public channel_code
{
public:
    crc_code(channel_code::sptr inner, const crc_layout& layout)
        : d_inner(std::move(inner)),
          d_layout(layout)
    {
    }

    int data_bits() const override
    {
        return static_cast<int>(d_layout.words * d_layout.payload_bits);
    }
    int coded_bits() const override { return d_inner->coded_bits(); }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        std::vector<std::uint8_t> checked;
        checked.reserve(d_inner->data_bits());
        for (; !data.empty(); data = data.subspan(d_layout.payload_bits)) {
            const auto payload = data.first(d_layout.payload_bits);
            checked.insert(checked.end(), payload.begin(), payload.end());
            const std::uint32_t remainder = remainder_of(d_layout.crc, packed(payload));
            for (int bit = crc_bits(d_layout.crc) - 1; bit >= 0; --bit)
                checked.push_back(remainder >> bit & 1);
        }
        d_inner->encode(checked, coded);
    }

    std::unique_ptr<siso> make_decoder() const override
    {
        return std::make_unique<crc_decoder>(d_inner->make_decoder(), d_layout);
    }

private:
    channel_code::sptr d_inner;
    crc_layout d_layout;
};

} // namespace

int crc_bits(crc_type crc)
{
    return crc == crc_type::none ? 0 : crc == crc_type::crc16 ? 16 : 24;
}

bool crc_holds(crc_type crc, std::span<const float> llrs)
{
    // Zeros behind a multiple of the generator leave it a multiple.
    std::vector<float> whole_bytes((llrs.size() + 7) / 8 * 8, -1.0F);
    std::copy(llrs.begin(), llrs.end(), whole_bytes.begin());
    std::vector<std::uint8_t> bytes(whole_bytes.size() / 8);
    constexpr float rounding_error = 1e-4F;
    return simd::decide(whole_bytes, bytes) > rounding_error &&
           remainder_of(crc, bytes) == 0;
}

channel_code::sptr with_crc(channel_code::sptr inner, crc_type crc, int words)
{
    if (crc == crc_type::none)
        return inner;
    const crc_layout layout{ crc, static_cast<std::size_t>(words),
                             static_cast<std::size_t>(inner->data_bits() / words) };
    return std::make_shared<crc_code>(std::move(inner), layout);
}

} // namespace gr::iterlink
