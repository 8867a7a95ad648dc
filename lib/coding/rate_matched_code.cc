// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/rate_matched_code.h>

#include "coding/punctured_batch.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

void accumulate(std::span<const float> llrs,
                const std::vector<int>& indices,
                std::span<float> soft_buffer)
{
    for (std::size_t bit = 0; bit < llrs.size(); ++bit)
        soft_buffer[indices[bit]] += llrs[bit];
}

class rate_matched_decoder final : public siso
{
public:
    rate_matched_decoder(std::unique_ptr<siso> mother,
                         std::shared_ptr<const std::vector<int>> sent)
        : d_mother(std::move(mother)),
          d_sent_indices(std::move(sent)),
          d_received(d_sent_indices->size()),
          d_soft_buffer(d_mother->coded_size()),
          d_extrinsic(d_soft_buffer.size())
    {
    }

    std::size_t data_size() const override { return d_mother->data_size(); }
    std::size_t coded_size() const override { return d_received.size(); }
    void reset() override { d_mother->reset(); }
    decoding_report report() const override { return d_mother->report(); }

private:
    void compute(const soft_io& io) override
    {
        const std::vector<int>& sent = *d_sent_indices;
        simd::add_llrs(io.coded_prior, {}, d_received);
        std::fill(d_soft_buffer.begin(), d_soft_buffer.end(), 0.0F);
        accumulate(d_received, sent, d_soft_buffer);
        d_mother->update(
            { io.data_prior, d_soft_buffer, io.data_extrinsic,
              io.coded_extrinsic.empty() ? std::span<float>() : d_extrinsic });
        // A repeated bit learns from its other copies too.
        for (std::size_t bit = 0; bit < io.coded_extrinsic.size(); ++bit)
            io.coded_extrinsic[bit] =
                d_extrinsic[sent[bit]] + (d_soft_buffer[sent[bit]] - d_received[bit]);
        simd::add_llrs(io.coded_extrinsic, {}, io.coded_extrinsic);
    }

    std::unique_ptr<siso> d_mother;
    std::shared_ptr<const std::vector<int>> d_sent_indices;
    std::vector<float> d_received;
    std::vector<float> d_soft_buffer;
    std::vector<float> d_extrinsic;
};

} // namespace

rate_matched_code::rate_matched_code(channel_code::sptr mother,
                                     std::vector<int> sent_indices)
    : d_mother(std::move(mother))
{
    const int mother_bits = not_null("mother", d_mother)->coded_bits();
    in_range("the coded bits in a frame", sent_indices.size(), 1, limits::coded_bits);
    for (const int index : sent_indices)
        in_range("each of sent_indices", index, 0, mother_bits - 1);
    d_sent_indices = std::make_shared<std::vector<int>>(std::move(sent_indices));
}

void rate_matched_code::combine(std::span<const float> llrs,
                                std::span<float> soft_buffer) const
{
    require_size("llrs", llrs.size(), coded_bits());
    require_size("soft_buffer", soft_buffer.size(), d_mother->coded_bits());
    std::vector<float> clipped(llrs.size());
    simd::add_llrs(llrs, {}, clipped);
    accumulate(clipped, *d_sent_indices, soft_buffer);
}

void rate_matched_code::encode(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded) const
{
    require_size("coded", coded.size(), coded_bits());
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode(data, mother_codeword);
    std::transform(d_sent_indices->begin(), d_sent_indices->end(), coded.begin(),
                   [bits = mother_codeword.data()](int index) { return bits[index]; });
}

void rate_matched_code::encode_sliced(std::span<const std::uint8_t> data,
                                      std::span<std::uint8_t> coded,
                                      int frames) const
{
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode_sliced(data, mother_codeword, frames);
    std::transform(d_sent_indices->begin(), d_sent_indices->end(), coded.begin(),
                   [bits = mother_codeword.data()](int index) { return bits[index]; });
}

std::unique_ptr<batch_siso> rate_matched_code::make_batch_decoder(std::size_t lanes) const
{
    return make_punctured_batch(*d_mother, d_sent_indices, lanes);
}

std::unique_ptr<siso> rate_matched_code::make_decoder() const
{
    return std::make_unique<rate_matched_decoder>(d_mother->make_decoder(),
                                                  d_sent_indices);
}

} // namespace gr::iterlink
