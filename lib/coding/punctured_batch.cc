// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/punctured_batch.h"

#include "simd/buffer.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

class punctured_batch final : public batch_siso
{
public:
    punctured_batch(std::unique_ptr<batch_siso> mother,
                    std::shared_ptr<const std::vector<int>> sent,
                    std::size_t mother_bits,
                    std::size_t lanes)
        : d_mother(std::move(mother)),
          d_sent_indices(std::move(sent)),
          d_lanes(lanes),
          d_prior(mother_bits * lanes),
          d_extrinsic(d_prior.size())
    {
    }

    bool can_resume() const override { return d_mother->can_resume(); }
    decoding_report report(std::size_t lane) const override
    {
        return d_mother->report(lane);
    }
    void reset(lane_mask fresh) override { d_mother->reset(fresh); }

    void update(const soft_io& io, lane_mask active) override
    {
        const std::vector<int>& sent = *d_sent_indices;
        scatter_rows(io.coded_prior.data(), sent, d_lanes, d_prior.data());
        const bool feeds_back = !io.coded_extrinsic.empty();
        d_mother->update({ io.data_prior, d_prior, io.data_extrinsic,
                           feeds_back ? d_extrinsic : std::span<float>() },
                         active);
        if (!feeds_back)
            return;
        gather_rows(d_extrinsic.data(), sent, d_lanes, io.coded_extrinsic.data());
        const std::span<float> padding =
            io.coded_extrinsic.subspan(sent.size() * d_lanes);
        std::fill(padding.begin(), padding.end(), -limits::llr);
    }

private:
    std::unique_ptr<batch_siso> d_mother;
    std::shared_ptr<const std::vector<int>> d_sent_indices;
    std::size_t d_lanes;
    simd::buffer<float> d_prior;
    simd::buffer<float> d_extrinsic;
};

} // namespace

std::unique_ptr<batch_siso>
make_punctured_batch(const channel_code& mother,
                     std::shared_ptr<const std::vector<int>> sent,
                     std::size_t lanes)
{
    std::vector<bool> is_sent(mother.coded_bits());
    for (const int index : *sent) {
        if (is_sent[index])
            return nullptr;
        is_sent[index] = true;
    }
    auto decoder = mother.make_batch_decoder(lanes);
    if (!decoder)
        return nullptr;
    return std::make_unique<punctured_batch>(std::move(decoder), std::move(sent),
                                             mother.coded_bits(), lanes);
}

} // namespace gr::iterlink
