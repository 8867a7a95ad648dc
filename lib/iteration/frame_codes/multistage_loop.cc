// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_codes/multistage_loop.h"

#include "coding/llr.h"
#include "coding/stages/joined_stages.h"
#include "coding/stages/rows.h"
#include "detection/observations.h"
#include "iteration/soft_symbols.h"
#include "simd/demapping/levels.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <boost/range/irange.hpp>

namespace gr::iterlink {
namespace {

using level_decoders = std::vector<std::unique_ptr<siso>>;

class multistage_loop final : public iterative_stage
{
public:
    multistage_loop(const stage_shape& shape,
                    const detector& detection,
                    level_decoders decoders,
                    const loop_config& config)
        : iterative_stage(shape, config),
          d_decoders(std::move(decoders)),
          d_level_size(d_decoders[0]->coded_size() * lanes()),
          d_demapped((d_level_size + most_lanes - 1) / most_lanes * most_lanes),
          d_priors(d_demapped.size() * levels()),
          d_posteriors(config.data_only ? 0 : d_priors.size())
    {
        if (detection.shape().is_matched_filter &&
            std::cmp_equal(detection.shape().group_bits, levels()) &&
            levels() <= simd::most_levels) {
            d_points = point_table_of(detection.signal());
            d_likelihoods.resize(d_demapped.size() << levels());
            return;
        }
        d_detector = detection.make_stage(
            static_cast<int>(d_decoders[0]->coded_size() * levels()), lanes());
        d_label_priors.resize(d_level_size * levels());
        d_label_extrinsics.resize(d_label_priors.size());
    }

    soft_symbols expect(const constellation& points, std::size_t lane) override
    {
        std::vector<float> llrs(
            d_posteriors.empty() ? 0 : d_decoders[0]->coded_size() * levels());
        for (std::size_t bit = 0; bit < llrs.size(); ++bit)
            llrs[bit] =
                level_of(d_posteriors, bit % levels())[bit / levels() * lanes() + lane];
        return expect_from_bits(points, llrs);
    }

private:
    std::size_t levels() const { return d_decoders.size(); }

    //! It is padded to whole vectors.
    std::span<float> level_of(simd::buffer<float>& all, std::size_t level) const
    {
        return part_of(std::span(all), level, d_demapped.size());
    }

    void iterate(const iteration& now) override
    {
        if (d_detector && now.fresh != 0)
            d_detector->reset(now.fresh);
        if (!d_detector && now.starting != 0)
            simd::label_likelihoods(d_points, now.io.coded_prior, lanes(), d_likelihoods);
        simd::fill_lanes<float>(d_priors, lanes(), now.fresh, 0);
        std::size_t first = 0;
        for (std::size_t level = 0; level < levels();
             first += d_decoders[level++]->data_size() * lanes()) {
            siso& decoder = *d_decoders[level];
            const auto share = [&](auto data) {
                return data.empty() ? data
                                    : data.subspan(first, decoder.data_size() * lanes());
            };
            const std::span<float> priors = level_of(d_priors, level);
            demap(level, now);
            if (now.fresh != 0)
                decoder.reset(now.fresh);
            decoder.update({ share(now.io.data_prior),
                             std::span(d_demapped).first(d_level_size),
                             share(now.io.data_extrinsic), priors.first(d_level_size) },
                           now.active);
            simd::add_llrs(d_demapped, priors, level_of(d_posteriors, level));
            if (!d_detector)
                simd::to_signed_odds(priors);
        }
    }

    void demap(std::size_t level, const iteration& now)
    {
        if (!d_detector)
            return simd::demap_level(levels(), level, d_likelihoods, d_priors,
                                     d_demapped);
        const auto points = boost::irange(d_decoders[0]->coded_size());
        for (std::size_t other = 0; other < levels(); ++other)
            scatter_rows(level_of(d_priors, other).data(), points, lanes(),
                         &d_label_priors[other * lanes()], levels() * lanes());
        d_detector->update({ d_label_priors, now.io.coded_prior, d_label_extrinsics },
                           now.active);
        gather_rows(&d_label_extrinsics[level * lanes()], points, lanes(),
                    d_demapped.data(), levels() * lanes());
    }

    decoding_report describe(std::size_t lane, int iterations) const override
    {
        std::vector<decoding_report> reports(levels());
        std::ranges::transform(d_decoders, reports.begin(), [&](const auto& decoder) {
            return decoder->report(lane);
        });
        decoding_report report = joint_report(reports);
        report.passes = iterations;
        return report;
    }

    level_decoders d_decoders;
    std::size_t d_level_size;
    simd::buffer<float> d_demapped;
    simd::buffer<float> d_priors; //!< level after level; signed odds without a d_detector
    simd::buffer<float> d_posteriors; //!< level after level, for the soft symbols
    // The matched filter's likelihoods serve all levels. Any other detector runs for
    // each.
    simd::point_table d_points;
    simd::buffer<float> d_likelihoods;
    std::unique_ptr<siso> d_detector;
    simd::buffer<float> d_label_priors;
    simd::buffer<float> d_label_extrinsics;
};

} // namespace

std::unique_ptr<siso> make_multistage_loop(const multilevel_code& code,
                                           const detector& detection,
                                           const loop_config& config,
                                           std::size_t frames)
{
    level_decoders decoders;
    bool resets_each_lane = true;
    for (const auto& level : code.levels()) {
        const stage_shape shape =
            decoders.emplace_back(level->make_decoder(frames))->shape();
        if (!shape.gives_coded_extrinsic)
            refuse(
                "each level's decoder must feed the next, and one gives only decisions");
        if (frames > 1 && (shape.lanes != decoders[0]->lanes() ||
                           shape.lanes < simd::lanes_of(sizeof(float))))
            return make_multistage_loop(code, detection, config, 1);
        resets_each_lane = resets_each_lane && shape.resets_each_lane;
    }
    const stage_shape shape{ std::size_t(code.data_bits()),
                             std::size_t{ 2 } *
                                 detection.observations_for(code.coded_bits()),
                             decoders[0]->lanes(), false, resets_each_lane };
    return std::make_unique<multistage_loop>(shape, detection, std::move(decoders),
                                             config);
}

} // namespace gr::iterlink
