// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/iq_interleaved_code.h>

#include "coding/stages/joined_stages.h"
#include "detection/observations.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

bool same_point(sample a, sample b) { return std::norm(a - b) < 1e-8F; }

class iq_receiver final : public wrapped_stage
{
public:
    iq_receiver(std::unique_ptr<siso> inner, std::vector<std::uint32_t> sources)
        : wrapped_stage(std::move(inner), inner->data_size(), inner->coded_size()),
          d_sources(std::move(sources))
    {
    }

    soft_symbols expect(const constellation& points, std::size_t lane) override
    {
        const soft_symbols coded = d_inner->expect(points, lane);
        soft_symbols sent = coded;
        for (std::size_t point = 0; point < sent.means.size(); ++point) {
            sent.means[point].imag(coded.means[d_sources[point]].imag());
            sent.variances[point] =
                (coded.variances[point] + coded.variances[d_sources[point]]) / 2;
        }
        return sent;
    }

private:
    //! All that an observation says of the imaginary part is in its odd floats.
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        d_observations.assign(io.coded_prior.begin(), io.coded_prior.end());
        const std::size_t width = d_observations.size() / d_sources.size();
        for (std::size_t point = 0; point < d_sources.size(); ++point)
            for (std::size_t part = 1; part < width; part += 2)
                d_observations[d_sources[point] * width + part] =
                    io.coded_prior[point * width + part];
        soft_io joined = io;
        joined.coded_prior = d_observations;
        d_inner->update(joined);
    }

    std::vector<std::uint32_t> d_sources;
    std::vector<float> d_observations;
};

} // namespace

iq_interleaved_code::iq_interleaved_code(frame_code::sptr inner,
                                         const constellation& points,
                                         std::uint64_t interleaver_seed)
    : d_inner(std::move(inner)),
      d_points(points),
      d_sources(interleaver::random(
                    points.symbols_for(not_null("inner", d_inner)->coded_bits()),
                    interleaver_seed)
                    .sources())
{
    const std::vector<sample>& symbols = points.symbols();
    for (const sample real_part : symbols) {
        for (const sample imaginary_part : symbols) {
            const auto found =
                std::find_if(symbols.begin(), symbols.end(), [&](sample symbol) {
                    return same_point(symbol,
                                      { real_part.real(), imaginary_part.imag() });
                });
            if (found == symbols.end() || points.symbols_per_point() != 1)
                refuse("iq needs a modulation whose points form a grid, such as qpsk or "
                       "16qam");
            d_mixed.push_back(found - symbols.begin());
        }
    }
}

void iq_interleaved_code::encode(std::span<const std::uint8_t> data,
                                 std::span<std::uint8_t> labels) const
{
    d_inner->encode(data, labels);
    const std::size_t bits = d_points.bits_per_point();
    std::vector<std::uint8_t> words(d_sources.size());
    for (std::size_t point = 0; point < words.size(); ++point)
        for (std::size_t bit = 0; bit < bits; ++bit)
            words[point] |= labels[point * bits + bit] << bit;
    for (std::size_t point = 0; point < words.size(); ++point)
        for (std::size_t bit = 0; bit < bits; ++bit)
            labels[point * bits + bit] =
                d_mixed[words[point] << bits | words[d_sources[point]]] >> bit & 1;
}

std::unique_ptr<siso> iq_interleaved_code::receiver_for(const detector& detection,
                                                        const loop_config& config,
                                                        std::size_t /*frames*/) const
{
    const std::vector<sample>& sent = detection.signal().points().symbols();
    if (!detection.shape().is_matched_filter ||
        observation_layout(detection.signal()).symbols != 1 ||
        !std::equal(sent.begin(), sent.end(), d_points.symbols().begin(),
                    d_points.symbols().end(), same_point))
        refuse("iq needs the points that it was made for, detected coherently and one by "
               "one");
    return std::make_unique<iq_receiver>(d_inner->make_receiver(detection, config),
                                         d_sources);
}

} // namespace gr::iterlink
