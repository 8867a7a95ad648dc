// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/punctured_code.h>

#include "coding/punctured_batch.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

class punctured_decoder final : public siso
{
public:
    punctured_decoder(std::unique_ptr<siso> mother,
                      std::shared_ptr<const std::vector<int>> sent,
                      std::size_t coded_bits)
        : d_mother(std::move(mother)),
          d_sent_indices(std::move(sent)),
          d_coded_bits(coded_bits),
          d_prior(d_mother->coded_size()),
          d_extrinsic(d_prior.size())
    {
    }

    std::size_t data_size() const override { return d_mother->data_size(); }
    std::size_t coded_size() const override { return d_coded_bits; }
    void reset() override { d_mother->reset(); }
    decoding_report report() const override { return d_mother->report(); }

private:
    void compute(const soft_io& io) override
    {
        const std::vector<int>& sent = *d_sent_indices;
        for (std::size_t bit = 0; bit < sent.size(); ++bit)
            d_prior[sent[bit]] = io.coded_prior.empty() ? 0.0F : io.coded_prior[bit];
        d_mother->update(
            { io.data_prior, d_prior, io.data_extrinsic,
              io.coded_extrinsic.empty() ? std::span<float>() : d_extrinsic });
        for (std::size_t bit = 0; bit < io.coded_extrinsic.size(); ++bit)
            io.coded_extrinsic[bit] =
                bit < sent.size() ? d_extrinsic[sent[bit]] : -limits::llr;
    }

    std::unique_ptr<siso> d_mother;
    std::shared_ptr<const std::vector<int>> d_sent_indices;
    std::size_t d_coded_bits;
    std::vector<float> d_prior;
    std::vector<float> d_extrinsic;
};

} // namespace

punctured_code::punctured_code(channel_code::sptr mother,
                               const std::vector<int>& pattern,
                               int multiple_of)
    : d_mother(std::move(mother))
{
    in_range("the pattern's length", pattern.size(), 1, limits::coded_bits);
    for (const int sent : pattern)
        in_range("each of pattern", sent, 0, 1);
    std::vector<int> indices;
    for (int index = 0; index < not_null("code", d_mother)->coded_bits(); ++index)
        if (pattern[index % pattern.size()] != 0)
            indices.push_back(index);
    in_range("multiple_of", multiple_of, 1, limits::coded_bits);
    const int blocks = (static_cast<int>(indices.size()) + multiple_of - 1) / multiple_of;
    d_coded_bits = in_range("the coded bits in a frame", blocks * multiple_of, 1,
                            limits::coded_bits);
    d_sent_indices = std::make_shared<std::vector<int>>(std::move(indices));
}

void punctured_code::encode(std::span<const std::uint8_t> data,
                            std::span<std::uint8_t> coded) const
{
    require_size("coded", coded.size(), coded_bits());
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode(data, mother_codeword);
    puncture(mother_codeword, coded);
}

void punctured_code::encode_sliced(std::span<const std::uint8_t> data,
                                   std::span<std::uint8_t> coded,
                                   int frames) const
{
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode_sliced(data, mother_codeword, frames);
    puncture(mother_codeword, coded);
}

void punctured_code::puncture(std::span<const std::uint8_t> mother_codeword,
                              std::span<std::uint8_t> coded) const
{
    std::fill(std::transform(d_sent_indices->begin(), d_sent_indices->end(),
                             coded.begin(),
                             [&](int index) { return mother_codeword[index]; }),
              coded.end(), 0);
}

std::unique_ptr<siso> punctured_code::make_decoder() const
{
    return std::make_unique<punctured_decoder>(d_mother->make_decoder(), d_sent_indices,
                                               d_coded_bits);
}

std::unique_ptr<batch_siso> punctured_code::make_batch_decoder(std::size_t lanes) const
{
    return make_punctured_batch(*d_mother, d_sent_indices, lanes);
}

channel_code::sptr padded(channel_code::sptr code, int block_bits)
{
    if (not_null("code", code)->coded_bits() %
            in_range("block_bits", block_bits, 1, limits::coded_bits) ==
        0)
        return code;
    return std::make_shared<punctured_code>(std::move(code), std::vector{ 1 },
                                            block_bits);
}

} // namespace gr::iterlink
