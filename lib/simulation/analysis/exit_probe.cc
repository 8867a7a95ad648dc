// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/exit_probe.h>

#include "coding/llr_scale.h"
#include "detection/frame_detector.h"
#include "detection/observations.h"
#include "simd/decisions.h"
#include "simd/demapping/symbols.h"
#include "simd/llrs.h"
#include "simulation/analysis/labelling_search.h"
#include "simulation/channels/random_frames.h"
#include "util/checks.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

using values = std::vector<float>;

//! Bits as +1 and -1, with Gaussian noise that all priors share, so that curves come out
//! smooth.
struct known_bits {
    values signs;
    values noise;

    known_bits(std::span<const std::uint8_t> bits, std::uint64_t seed)
        : signs(bits.size())
    {
        std::transform(bits.begin(), bits.end(), signs.begin(),
                       [](std::uint8_t bit) { return 2.0F * bit - 1; });
        std::vector<sample> pairs(bits.size() / 2 + 1);
        gaussian_noise(seed).add(pairs, 2);
        noise.assign(as_floats(pairs).begin(), as_floats(pairs).end());
    }

    //! Consistent Gaussian LLRs.
    values priors(double information) const
    {
        const auto deviation = static_cast<float>(
            llr_deviation(in_range("a prior's information", information, 0, 1)));
        values llrs(signs.size());
        for (std::size_t bit = 0; bit < llrs.size(); ++bit)
            llrs[bit] = deviation * (deviation / 2 * signs[bit] + noise[bit]);
        return llrs;
    }

    double information(std::span<const float> llrs) const
    {
        return std::max(0.0, 1 - simd::cross_entropy_bits(llrs, signs) /
                                     static_cast<double>(signs.size()));
    }
};

template <class T>
std::vector<T> gathered(const std::vector<T>& all, std::span<const std::uint32_t> indices)
{
    std::vector<T> some(indices.size());
    std::transform(indices.begin(), indices.end(), some.begin(),
                   [&](std::uint32_t index) { return all[index]; });
    return some;
}

void scatter(const values& some, std::span<const std::uint32_t> indices, values& all)
{
    for (std::size_t item = 0; item < indices.size(); ++item)
        all[indices[item]] = some[item];
}

struct kept_frame {
    values observations;
    known_bits labels;
    std::vector<known_bits> levels;

    values demap(siso& stage, const values& priors) const
    {
        values extrinsics(stage.data_size());
        stage.update({ priors, observations, extrinsics });
        return extrinsics;
    }
};

} // namespace

struct exit_probe::state {
    modem parts;
    std::unique_ptr<random_frames> source;
    std::unique_ptr<siso> demapper =
        parts.detection->make_stage(parts.code->coded_bits());
    loop_stages stages = parts.code->make_loop_stages(*parts.detection);
    int group_bits = parts.detection->shape().group_bits;
    int passes = parts.loop.passes;
    std::vector<kept_frame> frames{};

    //! The weight of each frame's measurement in the mean.
    double share() const
    {
        if (frames.empty())
            refuse("the probe has sent no frames yet");
        return 1 / static_cast<double>(frames.size());
    }

    void require_loop() const
    {
        if (stages.outers.empty())
            refuse("with these settings the link has no loop of bits to draw an EXIT "
                   "chart of");
    }
};

double mutual_information(std::span<const float> llrs, std::span<const std::uint8_t> bits)
{
    require_size("llrs", llrs.size(),
                 in_range("the number of bits", bits.size(), 1, 1 << 30));
    values finite(llrs.size());
    simd::add_llrs(llrs, {}, finite);
    return known_bits(bits, 0).information(finite);
}

std::vector<float> gaussian_priors(std::span<const std::uint8_t> bits,
                                   double information,
                                   std::uint64_t seed)
{
    return known_bits(bits, seed).priors(information);
}

exit_probe::exit_probe(const modem& parts, std::unique_ptr<random_frames> source)
    : d_state(std::make_unique<state>(state{ parts, std::move(source) }))
{
}

exit_probe::~exit_probe() = default;

int exit_probe::levels() const { return static_cast<int>(d_state->stages.outers.size()); }

double exit_probe::labels_per_slot() const
{
    return static_cast<double>(d_state->demapper->data_size()) / d_state->group_bits /
           d_state->parts.slots();
}

void exit_probe::send(double snr_db, std::uint64_t seed, int bits)
{
    const std::size_t wanted = in_range("bits", bits, 1, limits::coded_bits);
    std::vector<kept_frame>& frames = d_state->frames;
    frames.clear();
    const frame_code& code = *d_state->parts.code;
    frame_detector detection(d_state->parts.detection, code.coded_bits());
    std::vector<std::uint8_t> labels(code.coded_bits());
    while (frames.size() * labels.size() < wanted) {
        random_stream random(seed, frames.size());
        random_stream of_frame(random.next());
        const auto data = d_state->source->draw(snr_db, { &of_frame, 1 });
        d_state->source->offer(1);
        const auto observations = as_floats(detection.observe(*d_state->source, 0));
        code.encode(data, labels);
        const std::vector<std::uint8_t> inner_data = code.inner_stage_data(data);
        frames.push_back({ { observations.begin(), observations.end() },
                           known_bits(labels, random.next()),
                           {} });
        for (const loop_stages::outer_stage& level : d_state->stages.outers)
            frames.back().levels.emplace_back(gathered(inner_data, level.indices),
                                              random.next());
    }
}

double exit_probe::demapper(double prior)
{
    double sum = 0;
    for (const kept_frame& frame : d_state->frames) {
        d_state->demapper->reset();
        sum += frame.labels.information(
            frame.demap(*d_state->demapper, frame.labels.priors(prior)));
    }
    return sum * d_state->share();
}

std::vector<double> exit_probe::inner(const std::vector<double>& priors)
{
    d_state->require_loop();
    require_size("priors", priors.size(), levels());
    std::vector<double> means(levels());
    values llrs(d_state->stages.inner->data_size());
    for (const kept_frame& frame : d_state->frames) {
        for (int level = 0; level < levels(); ++level)
            scatter(frame.levels[level].priors(priors[level]),
                    d_state->stages.outers[level].indices, llrs);
        d_state->stages.inner->reset();
        const values extrinsics = frame.demap(*d_state->stages.inner, llrs);
        for (int level = 0; level < levels(); ++level)
            means[level] += d_state->share() *
                            frame.levels[level].information(gathered(
                                extrinsics, d_state->stages.outers[level].indices));
    }
    return means;
}

exit_probe::decoded exit_probe::outer(int level, double prior)
{
    d_state->require_loop();
    siso& decoder =
        *d_state->stages.outers[in_range("level", level, 0, levels() - 1)].decoder;
    values data(decoder.data_size());
    values coded(decoder.coded_size());
    decoded mean;
    for (const kept_frame& frame : d_state->frames) {
        decoder.reset();
        decoder.update({ {}, frame.levels[level].priors(prior), data, coded });
        mean.information += d_state->share() * frame.levels[level].information(coded);
        mean.ber += d_state->share() * simd::expected_errors(data) /
                    static_cast<double>(data.size());
    }
    return mean;
}

double exit_probe::predicted_ber()
{
    std::vector<double> fed_back(levels());
    double errors = 0;
    double bits = 0;
    for (int pass = 0; pass < d_state->passes; ++pass) {
        const std::vector<double> before = fed_back;
        errors = bits = 0;
        for (int level = 0; level < std::max(1, levels()); ++level) {
            const decoded result = outer(level, std::min(1.0, inner(fed_back)[level]));
            fed_back[level] = std::min(1.0, result.information);
            const auto size =
                static_cast<double>(d_state->stages.outers[level].decoder->data_size());
            errors += result.ber * size;
            bits += size;
        }
        if (std::equal(before.begin(), before.end(), fed_back.begin(),
                       [](double a, double b) { return std::abs(a - b) < 1e-6; }))
            break;
    }
    return errors / bits;
}

std::vector<std::vector<std::array<double, 2>>> exit_probe::trajectory()
{
    d_state->require_loop();
    std::vector steps(levels(), std::vector<std::array<double, 2>>(d_state->passes));
    for (const kept_frame& frame : d_state->frames) {
        values fed_back(d_state->stages.inner->data_size());
        d_state->stages.inner->reset();
        for (const loop_stages::outer_stage& level : d_state->stages.outers)
            level.decoder->reset();
        for (int pass = 0; pass < d_state->passes; ++pass) {
            for (int level = 0; level < levels(); ++level) {
                const auto& [decoder, indices] = d_state->stages.outers[level];
                const values priors =
                    gathered(frame.demap(*d_state->stages.inner, fed_back), indices);
                values extrinsics(priors.size());
                decoder->update({ {}, priors, {}, extrinsics });
                scatter(extrinsics, indices, fed_back);
                steps[level][pass][0] +=
                    d_state->share() * frame.levels[level].information(priors);
                steps[level][pass][1] +=
                    d_state->share() * frame.levels[level].information(extrinsics);
            }
        }
    }
    return steps;
}

std::vector<double> exit_probe::level_capacities()
{
    const std::size_t width = d_state->group_bits;
    std::vector<double> capacities(width);
    for (const kept_frame& frame : d_state->frames) {
        const values& signs = frame.labels.signs;
        values priors(signs.size());
        std::vector<std::uint32_t> indices(signs.size() / width);
        d_state->demapper->reset();
        for (std::size_t level = 0; level < width; ++level) {
            for (std::size_t group = 0; group < indices.size(); ++group)
                indices[group] = group * width + level;
            const double cross_entropy_bits = simd::cross_entropy_bits(
                gathered(frame.demap(*d_state->demapper, priors), indices),
                gathered(signs, indices));
            capacities[level] +=
                d_state->share() *
                (1 - cross_entropy_bits / static_cast<double>(indices.size()));
            for (const std::uint32_t index : indices)
                priors[index] = limits::llr * signs[index];
        }
    }
    return capacities;
}

std::vector<std::vector<int>> exit_probe::search_labellings(std::uint64_t seed)
{
    const std::size_t bits = d_state->group_bits;
    const std::size_t labels = std::size_t{ 1 } << bits;
    const modem& parts = d_state->parts;
    if (!d_state->stages.inner_is_demapper || levels() != 1 ||
        !parts.detection->shape().is_matched_filter ||
        d_state->group_bits != parts.signal.points().bits_per_point() ||
        labels > simd::max_group_values)
        return {};
    labelling_problem problem{ .likelihoods = std::vector<values>(labels),
                               .passes = d_state->passes };
    for (const kept_frame& frame : d_state->frames) {
        values rows(frame.labels.signs.size() / bits * labels);
        simd::symbol_likelihoods(point_table_of(parts.signal), frame.observations, rows);
        for (std::size_t point = 0; point * labels < rows.size(); ++point) {
            std::size_t sent = 0;
            for (std::size_t bit = 0; bit < bits; ++bit)
                sent |= (frame.labels.signs[point * bits + bit] > 0 ? 1U : 0U) << bit;
            std::copy_n(&rows[point * labels], labels,
                        std::back_inserter(problem.likelihoods[sent]));
        }
    }
    constexpr int steps = 50;
    for (int step = 0; step <= steps; ++step)
        problem.outer_curve.push_back(outer(0, 1.0 * step / steps).information);
    return anneal_labellings(problem, seed);
}

} // namespace gr::iterlink
