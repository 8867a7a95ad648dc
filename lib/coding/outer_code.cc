// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/outer_code.h"

#include "coding/bit_slices.h"
#include "coding/llr.h"
#include "coding/stages/joined_stages.h"
#include "simd/batch.h"
#include "util/checks.h"

#include <boost/endian/conversion.hpp>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Zeros in front fill the first byte. They leave a register of zeros as it is.
std::vector<std::uint8_t> packed(std::span<const std::uint8_t> bits, int slice)
{
    std::vector<std::uint8_t> bytes((bits.size() + 7) / 8);
    const std::size_t odd = bits.size() % 8;
    for (const std::uint8_t bit : bits.first(odd))
        bytes[0] = bytes[0] << 1 | (bit >> slice & 1);
    // The product moves the low bit of each byte into the top byte.
    for (std::size_t first = odd; first < bits.size(); first += 8)
        bytes[(first + 7) / 8] = (boost::endian::load_little_u64(&bits[first]) >> slice &
                                  0x0101010101010101U) *
                                     0x8040201008040201U >>
                                 56;
    return bytes;
}

struct outer_layout {
    std::shared_ptr<const outer_code> code;
    std::size_t words;
    std::size_t word_bits; //!< with the parity
    std::size_t payload_bits = word_bits - code->parity_bits();
};

class outer_decoder final : public wrapped_stage
{
public:
    outer_decoder(std::unique_ptr<siso> inner, const outer_layout& layout)
        : wrapped_stage(
              std::move(inner), layout.words * layout.payload_bits, inner->coded_size()),
          d_layout(layout),
          d_extrinsic(d_inner->data_size() * lanes())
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
        d_prior.resize(io.data_prior.empty() ? 0 : d_extrinsic.size());
        d_posterior.resize(d_prior.size());
        for (std::size_t word = 0; word < d_layout.words && !d_prior.empty(); ++word)
            std::ranges::copy(part_of(io.data_prior, word, payload_size),
                              &d_prior[word * word_size]);
        d_inner->update(
            { d_prior, io.coded_prior, d_extrinsic, io.coded_extrinsic, d_posterior },
            active);
        d_valid = active;
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            const auto extrinsic = part_of(std::span(d_extrinsic), word, word_size);
            correct(d_prior.empty() ? extrinsic
                                    : part_of(std::span(d_posterior), word, word_size),
                    extrinsic, active);
            if (!io.data_extrinsic.empty())
                std::copy_n(extrinsic.begin(), payload_size,
                            &io.data_extrinsic[word * payload_size]);
        }
    }

    void correct(std::span<const float> posterior,
                 std::span<float> extrinsic,
                 lane_mask active)
    {
        const auto frames =
            d_frames.as_frames({ .data_prior = posterior }, lanes(), lanes()).data_prior;
        simd::for_each_lane(active, [&](std::size_t lane) {
            const auto llrs = part_of(frames, lane, d_layout.word_bits);
            const auto wrong = d_layout.code->wrong_bits(llrs);
            if (!wrong) {
                d_valid &= ~(lane_mask{ 1 } << lane);
                return;
            }
            for (const std::size_t bit : *wrong)
                extrinsic[bit * lanes() + lane] =
                    llrs[bit] > 0 ? -limits::llr : limits::llr;
        });
    }

    outer_layout d_layout;
    simd::buffer<float> d_extrinsic;
    simd::buffer<float> d_prior;     //!< empty without a priori LLRs,
    simd::buffer<float> d_posterior; //!< and so is this
    transposed_io d_frames;
    lane_mask d_valid = 0;
};

class code_with_outer final : public channel_code
{
public:
    code_with_outer(channel_code::sptr inner, outer_layout layout)
        : d_inner(std::move(inner)),
          d_layout(std::move(layout))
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
        d_inner->encode(with_parity(data, 1), coded);
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        d_inner->encode_sliced(with_parity(data, frames), coded, frames);
    }

private:
    std::vector<std::uint8_t> with_parity(std::span<const std::uint8_t> data,
                                          int slices) const
    {
        std::vector<std::uint8_t> words(d_inner->data_bits());
        std::vector<std::uint8_t> parity(d_layout.code->parity_bits());
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            const auto payload = part_of(data, word, d_layout.payload_bits);
            std::uint8_t* end = std::copy(payload.begin(), payload.end(),
                                          &words[word * d_layout.word_bits]);
            for (int slice = 0; slice < slices; ++slice) {
                d_layout.code->encode(packed(payload, slice), parity);
                put_slice(parity, slice, { end, parity.size() });
            }
        }
        return words;
    }

    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        return std::make_unique<outer_decoder>(d_inner->make_decoder(frames), d_layout);
    }

    channel_code::sptr d_inner;
    outer_layout d_layout;
};

} // namespace

channel_code::sptr with_outer_code(channel_code::sptr inner,
                                   std::shared_ptr<const outer_code> outer,
                                   int words)
{
    outer_layout layout{ std::move(outer), static_cast<std::size_t>(words),
                         static_cast<std::size_t>(inner->data_bits() / words) };
    return std::make_shared<code_with_outer>(std::move(inner), std::move(layout));
}

} // namespace gr::iterlink
