// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/batches/batch_loop.h"

#include "modulation/observations.h"
#include "simd/demapping/levels.h"

namespace gr::iterlink {
namespace {

class interleaved_loop final : public batch_loop
{
public:
    interleaved_loop(const interleaver& order,
                     const space_time_code& signal,
                     std::unique_ptr<batch_siso> decoder,
                     std::size_t lanes)
        : d_lanes(lanes),
          d_points(point_table_of(signal)),
          d_order(order.widened(static_cast<int>(lanes))),
          d_decoder(std::move(decoder)),
          d_prior(d_order.size()),
          d_extrinsic(d_order.size())
    {
    }

    bool can_resume() const override { return d_decoder->can_resume(); }

    void iterate(const round& now) override
    {
        std::span<float> feedback;
        if (now.fresh != now.active) {
            feedback = d_prior;
            d_order.interleave(d_extrinsic, feedback);
            simd::clear_lanes(feedback, d_lanes, now.fresh);
        }
        simd::demap(d_points, now.observations, feedback, d_extrinsic, d_scratch,
                    d_lanes);
        d_order.deinterleave(d_extrinsic, d_prior);
        d_decoder->reset(now.fresh);
        d_decoder->update(
            { .coded_prior = d_prior,
              .data_extrinsic = now.posteriors,
              .coded_extrinsic = now.is_last ? std::span<float>() : d_extrinsic },
            now.active);
    }

private:
    std::size_t d_lanes;
    simd::point_table d_points;
    interleaver d_order;
    std::unique_ptr<batch_siso> d_decoder;
    simd::buffer<float> d_prior;
    simd::buffer<float> d_extrinsic;
    simd::buffer<float> d_scratch;
};

class multistage_loop final : public batch_loop
{
public:
    multistage_loop(const multilevel_code& code,
                    const space_time_code& signal,
                    std::vector<std::unique_ptr<batch_siso>> decoders,
                    std::size_t lanes)
        : d_lanes(lanes),
          d_points(point_table_of(signal)),
          d_level_bits(code.level_bits()),
          d_decoders(std::move(decoders)),
          d_priors(code.coded_bits() * lanes),
          d_demapped(d_priors.size() / d_decoders.size()),
          d_likelihoods(d_demapped.size() << d_points.bits)
    {
    }

    void iterate(const round& now) override
    {
        if (now.fresh != 0)
            simd::label_likelihoods(d_points, now.observations, d_lanes, d_likelihoods);
        simd::clear_lanes(d_priors, d_lanes, now.fresh | ~now.active);
        std::span<float> posteriors = now.posteriors;
        for (std::size_t level = 0; level < d_decoders.size(); ++level) {
            simd::demap_level(d_points.bits, level, d_likelihoods, d_priors, d_demapped);
            const std::size_t data_size = d_level_bits[level] * d_lanes;
            const auto priors =
                std::span(d_priors).subspan(level * d_demapped.size(), d_demapped.size());
            d_decoders[level]->reset(now.fresh);
            d_decoders[level]->update({ .coded_prior = d_demapped,
                                        .data_extrinsic = posteriors.first(data_size),
                                        .coded_extrinsic = priors },
                                      now.active);
            simd::to_signed_odds(priors);
            posteriors = posteriors.subspan(data_size);
        }
    }

private:
    std::size_t d_lanes;
    simd::point_table d_points;
    std::vector<int> d_level_bits;
    std::vector<std::unique_ptr<batch_siso>> d_decoders;
    simd::buffer<float> d_priors; //!< signed odds, level after level
    simd::buffer<float> d_demapped;
    simd::buffer<float> d_likelihoods;
};

} // namespace

std::unique_ptr<batch_loop> make_interleaved_loop(const interleaved_code& code,
                                                  const space_time_code& signal,
                                                  std::size_t lanes)
{
    auto decoder = signal.config().tracked_antennas > 0
                       ? nullptr
                       : code.code().make_batch_decoder(lanes);
    if (!decoder)
        return nullptr;
    return std::make_unique<interleaved_loop>(code.order(), signal, std::move(decoder),
                                              lanes);
}

std::unique_ptr<batch_loop> make_multistage_loop(const multilevel_code& code,
                                                 const space_time_code& signal,
                                                 std::size_t lanes)
{
    const std::size_t levels = code.levels().size();
    if (signal.config().tracked_antennas > 0 ||
        observation_layout(signal).bits != levels || levels > simd::most_levels)
        return nullptr;
    std::vector<std::unique_ptr<batch_siso>> decoders;
    for (const auto& level : code.levels()) {
        const auto& decoder = decoders.emplace_back(level->make_batch_decoder(lanes));
        if (!decoder || !decoder->can_resume())
            return nullptr;
    }
    return std::make_unique<multistage_loop>(code, signal, std::move(decoders), lanes);
}

} // namespace gr::iterlink
