// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/crc_code.h"

#include "coding/llr.h"
#include "coding/stages/joined_stages.h"
#include "coding/stages/rows.h"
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

class crc_decoder final : public wrapped_stage
{
public:
    crc_decoder(std::unique_ptr<siso> inner, const crc_layout& layout)
        : wrapped_stage(
              std::move(inner), layout.words * layout.payload_bits, inner->coded_size()),
          d_layout(layout),
          d_prior(d_inner->data_size() * lanes()),
          d_extrinsic(d_prior.size()),
          d_posterior(d_prior.size())
    {
    }

private:
    decoding_report report_of(std::size_t lane) const override
    {
        decoding_report said = d_inner->report(lane);
        said.crc_valid = said.crc_valid.value_or(true) && (d_valid >> lane & 1) != 0;
        return said;
    }

    void compute(const soft_io& io, lane_mask active) override
    {
        const std::size_t word_size = d_layout.word_bits * lanes();
        const std::size_t payload_size = d_layout.payload_bits * lanes();
        for (std::size_t word = 0; word < d_layout.words; ++word)
            std::ranges::copy(part_of(io.data_prior, word, payload_size),
                              &d_prior[word * word_size]);
        d_inner->update({ io.data_prior.empty() ? std::span<float>() : d_prior,
                          io.coded_prior, d_extrinsic, io.coded_extrinsic, d_posterior },
                        active);
        d_valid = active;
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            d_valid = lanes_with_valid_crc(
                d_layout.crc, part_of(std::span(d_posterior), word, word_size), lanes(),
                d_valid);
            if (!io.data_extrinsic.empty())
                std::copy_n(&d_extrinsic[word * word_size], payload_size,
                            &io.data_extrinsic[word * payload_size]);
        }
    }

    crc_layout d_layout;
    simd::buffer<float> d_prior;
    simd::buffer<float> d_extrinsic;
    simd::buffer<float> d_posterior;
    lane_mask d_valid = 0;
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

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        return std::make_unique<crc_decoder>(d_inner->make_decoder(frames), d_layout);
    }

    channel_code::sptr d_inner;
    crc_layout d_layout;
};

} // namespace

int crc_bits(crc_type crc)
{
    return crc == crc_type::none ? 0 : crc == crc_type::crc16 ? 16 : 24;
}

lane_mask lanes_with_valid_crc(crc_type crc,
                               std::span<const float> llrs,
                               std::size_t lanes,
                               lane_mask among)
{
    constexpr float rounding_error = 1e-4F;
    std::vector<float> frames(lanes > 1 && among != 0 ? llrs.size() : 0);
    simd::rows_to_frames(llrs, lanes, frames);
    const std::size_t bits = llrs.size() / lanes;
    // The zeros that fill the last byte leave a multiple of the generator a multiple.
    std::vector<std::uint8_t> bytes((bits + 7) / 8);
    lane_mask valid = 0;
    simd::for_each_lane(among, [&](std::size_t lane) {
        const auto word =
            lanes > 1 ? part_of(std::span<const float>(frames), lane, bits) : llrs;
        if (simd::decide(word, bytes) > rounding_error && remainder_of(crc, bytes) == 0)
            valid |= lane_mask{ 1 } << lane;
    });
    return valid;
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
