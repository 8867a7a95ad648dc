// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

#include "coding/bit_slices.h"
#include "iteration/batches/batch_loop.h"
#include "iteration/soft_symbols.h"
#include "iteration/stopping_rule.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

class multistage_loop final : public iterative_stage
{
public:
    multistage_loop(const multilevel_code& code,
                    const space_time_code& signal,
                    const loop_config& config)
        : d_demapper(signal.make_demapper(code.coded_bits())),
          d_config(config),
          d_data_bits(code.data_bits()),
          d_priors(code.coded_bits()),
          d_demapped(d_priors.size()),
          d_level_prior(code.levels()[0]->coded_bits()),
          d_level_extrinsic(d_level_prior.size())
    {
        in_range("passes", config.passes, 1, limits::passes);
        for (const auto& level : code.levels())
            d_decoders.push_back(level->make_decoder());
    }

    std::size_t data_size() const override { return d_data_bits; }
    bool gives_coded_extrinsic() const override { return false; }
    std::size_t coded_size() const override { return d_demapper->coded_size(); }
    int passes_used() const override { return d_passes_used; }

    soft_symbols expect(const constellation& points) override
    {
        std::vector<float> posteriors(d_priors.size());
        std::transform(d_priors.begin(), d_priors.end(), d_demapped.begin(),
                       posteriors.begin(), std::plus());
        return expect_from_bits(points, posteriors);
    }

    void reset() override
    {
        std::fill(d_priors.begin(), d_priors.end(), 0.0F);
        for (const auto& decoder : d_decoders)
            decoder->reset();
    }

private:
    void compute(const soft_io& io) override
    {
        stopping_rule rule(d_config);
        d_passes_used = 0;
        do {
            std::size_t first_bit = 0;
            for (std::size_t level = 0; level < d_decoders.size();
                 first_bit += d_decoders[level++]->data_size())
                decode_level(level, first_bit, io);
        } while (!rule.ends_after(++d_passes_used, io.data_extrinsic));
    }

    void decode_level(std::size_t level, std::size_t first_bit, const soft_io& io)
    {
        const std::size_t levels = d_decoders.size();
        siso& decoder = *d_decoders[level];
        const auto share = [&](auto data) {
            return data.empty() ? data : data.subspan(first_bit, decoder.data_size());
        };
        d_demapper->update({ .data_prior = d_priors,
                             .coded_prior = io.coded_prior,
                             .data_extrinsic = d_demapped });
        for (std::size_t point = 0; point < d_level_prior.size(); ++point)
            d_level_prior[point] = d_demapped[point * levels + level];
        decoder.update({ share(io.data_prior), d_level_prior, share(io.data_extrinsic),
                         d_level_extrinsic });
        for (std::size_t point = 0; point < d_level_prior.size(); ++point)
            d_priors[point * levels + level] = d_level_extrinsic[point];
    }

    std::unique_ptr<siso> d_demapper;
    std::vector<std::unique_ptr<siso>> d_decoders;
    loop_config d_config;
    std::size_t d_data_bits;
    std::vector<float> d_priors;
    std::vector<float> d_demapped;
    std::vector<float> d_level_prior;
    std::vector<float> d_level_extrinsic;
    int d_passes_used = 0;
};

} // namespace

multilevel_code::multilevel_code(std::vector<channel_code::sptr> levels)
    : d_levels(std::move(levels))
{
    in_range("the number of levels", d_levels.size(), 1, 8);
    for (const auto& level : d_levels)
        if (not_null("a level's code", level)->coded_bits() != d_levels[0]->coded_bits())
            refuse("the levels must have one length, not {} and {}",
                   d_levels[0]->coded_bits(), level->coded_bits());
    for (const auto& level : d_levels)
        if (level->source_frame() != nullptr)
            refuse("a level carries any bits, so it cannot be a vlc_frame");
    in_range("the coded bits in a frame", coded_bits(), 1, limits::coded_bits);
}

std::vector<int> multilevel_code::level_bits() const
{
    std::vector<int> bits(d_levels.size());
    std::transform(d_levels.begin(), d_levels.end(), bits.begin(),
                   [](const auto& level) { return level->data_bits(); });
    return bits;
}

int multilevel_code::data_bits() const
{
    const std::vector<int> bits = level_bits();
    return std::accumulate(bits.begin(), bits.end(), 0);
}

void multilevel_code::encode(std::span<const std::uint8_t> data,
                             std::span<std::uint8_t> labels) const
{
    require_size("data", data.size(), data_bits());
    require_size("labels", labels.size(), coded_bits());
    std::vector<std::uint8_t> bits(data.size());
    put_slice(data, 0, bits);
    encode_sliced(bits, labels, 1);
}

void multilevel_code::encode_sliced(std::span<const std::uint8_t> data,
                                    std::span<std::uint8_t> coded,
                                    int frames) const
{
    const std::size_t levels = d_levels.size();
    std::vector<std::uint8_t> word(d_levels[0]->coded_bits());
    for (std::size_t level = 0; level < levels; ++level) {
        d_levels[level]->encode_sliced(data.first(d_levels[level]->data_bits()), word,
                                       frames);
        data = data.subspan(d_levels[level]->data_bits());
        for (std::size_t point = 0; point < word.size(); ++point)
            coded[point * levels + level] = word[point];
    }
}

std::unique_ptr<iterative_stage>
multilevel_code::make_receiver(const space_time_code& signal,
                               const loop_config& config) const
{
    if (signal.points().bits_per_point() != std::ssize(d_levels))
        refuse("the code has {} levels, but a point has {} bits", d_levels.size(),
               signal.points().bits_per_point());
    return std::make_unique<multistage_loop>(*this, signal, config);
}

std::unique_ptr<batch_loop>
multilevel_code::make_batch_loop(const space_time_code& signal, std::size_t lanes) const
{
    return make_multistage_loop(*this, signal, lanes);
}

loop_stages multilevel_code::make_loop_stages(const space_time_code& signal) const
{
    loop_stages stages = frame_code::make_loop_stages(signal);
    for (const auto& code : d_levels) {
        std::vector<std::uint32_t> indices(code->coded_bits());
        for (std::size_t point = 0; point < indices.size(); ++point)
            indices[point] = point * d_levels.size() + stages.outers.size();
        stages.outers.push_back({ code->make_decoder(), indices });
    }
    return stages;
}

} // namespace gr::iterlink
