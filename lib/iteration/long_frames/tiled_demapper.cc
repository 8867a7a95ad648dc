// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/long_frames/tiled_demapper.h"

#include "detection/observations.h"
#include "detection/tracker.h"
#include "simd/decoding/messages.h"
#include "simd/long_frames/ratio_tracking.h"

namespace gr::iterlink {
namespace {

constexpr std::size_t point_bits = simd::box_of_points::edges;

std::size_t rounded_up(std::size_t count, std::size_t unit)
{
    return (count + unit - 1) / unit * unit;
}

//! Calls `visit` with each tile's first cell, and its part of `values`.
template <class T, class Visit>
void each_tile(simd::buffer<T>& values, const Visit& visit)
{
    for (std::size_t first = 0; first < values.size(); first += message_store::tile_size)
        visit(first, std::span(values).subspan(first, std::min(message_store::tile_size,
                                                               values.size() - first)));
}

//! Successive points lie in the lanes.
class box_demapper final : public tiled_demapper
{
public:
    box_demapper(const simd::box_of_points& box, std::size_t bits)
        : d_box(box),
          d_projections(rounded_up(bits, 16 * point_bits))
    {
    }

    std::size_t cells() const override { return d_projections.size(); }

    void arrange(std::span<const std::uint32_t> by_bit,
                 std::span<std::uint32_t> by_cell) const override
    {
        const std::size_t lanes = simd::lanes_of(sizeof(float));
        for (std::size_t bit = 0; bit < by_bit.size(); ++bit) {
            const std::size_t within = bit & (point_bits * lanes - 1);
            by_cell[bit - within + within % point_bits * lanes + within / point_bits] =
                by_bit[bit];
        }
    }

    void observe(std::span<const float> observations) override
    {
        simd::project_on_edges(d_box, observations, d_projections);
    }

    void demap(message_store& messages, bool has_priors) override
    {
        messages.open(message_store::demapper, has_priors);
        each_tile(d_projections, [&](std::size_t first, auto projections) {
            simd::demap_box(d_box, projections, messages.cells_from(first));
        });
        messages.close();
    }

private:
    simd::box_of_points d_box;
    simd::buffer<simd::short_ratio> d_projections;
};

//! Each lane runs through one part of the frame.
class window_tracker final : public tiled_demapper
{
public:
    window_tracker(simd::point_table points, std::size_t bits)
        : d_points(std::move(points)),
          d_lane_points(
              rounded_up((bits / point_bits - 1) / d_lanes + 1, simd::tracked_points))
    {
    }

    std::size_t cells() const override { return d_lane_points * point_bits * d_lanes; }

    void arrange(std::span<const std::uint32_t> by_bit,
                 std::span<std::uint32_t> by_cell) const override
    {
        const std::size_t lane_bits = d_lane_points * point_bits;
        for (std::size_t row = 0; row < lane_bits; ++row)
            for (std::size_t bit = row, cell = row * d_lanes; bit < by_bit.size();
                 bit += lane_bits)
                by_cell[cell++] = by_bit[bit];
    }

    void observe(std::span<const float> observations) override
    {
        d_frame = tracking::frame::read(observations);
    }

    void demap(message_store& messages, bool has_priors) override
    {
        const simd::tracking_task task{ .samples = d_frame.samples,
                                        .noise = d_frame.statistics.noise_variance,
                                        .drift = d_frame.statistics.drift_variance,
                                        .priors = {} };
        const auto cells_of = [&](std::size_t point) {
            return point < d_lane_points
                       ? messages.cells_from(point * point_bits * d_lanes)
                       : nullptr;
        };
        messages.open(message_store::demapper, has_priors);
        for (std::size_t first = 0; first < d_lane_points; first += simd::tracked_points)
            simd::track_window(d_points, task,
                               { d_lane_points, first, cells_of(first),
                                 cells_of(first + simd::tracked_points) },
                               d_scratch);
        messages.close();
    }

private:
    std::size_t d_lanes = simd::lanes_of(sizeof(float));
    simd::point_table d_points;
    std::size_t d_lane_points;
    tracking::frame d_frame;
    simd::buffer<float> d_scratch;
};

//! Any other demapper, through LLRs in their natural order.
class general_demapper final : public tiled_demapper
{
public:
    explicit general_demapper(std::unique_ptr<siso> demapper)
        : d_demapper(std::move(demapper)),
          d_prior(rounded_up(d_demapper->data_size(), 16)),
          d_extrinsic(d_prior.size())
    {
    }

    std::size_t cells() const override { return d_prior.size(); }

    void arrange(std::span<const std::uint32_t> by_bit,
                 std::span<std::uint32_t> by_cell) const override
    {
        std::copy(by_bit.begin(), by_bit.end(), by_cell.begin());
    }

    void observe(std::span<const float> observations) override
    {
        d_observations = observations;
    }

    void demap(message_store& messages, bool has_priors) override
    {
        if (has_priors) {
            messages.open_to_read(message_store::demapper);
            each_tile(d_prior, [&](std::size_t first, std::span<float> llrs) {
                simd::short_ratios_to_llrs(messages.cells_from(first), llrs);
            });
        } else {
            d_demapper->reset();
        }
        const std::size_t bits = d_demapper->data_size();
        d_demapper->update(
            { .data_prior = std::span(d_prior).first(has_priors ? bits : 0),
              .coded_prior = d_observations,
              .data_extrinsic = std::span(d_extrinsic).first(bits) });
        messages.open(message_store::demapper, false);
        each_tile(d_extrinsic, [&](std::size_t first, std::span<const float> llrs) {
            simd::llrs_to_short_ratios(llrs, messages.cells_from(first));
        });
        messages.close();
    }

private:
    std::unique_ptr<siso> d_demapper;
    std::span<const float> d_observations;
    simd::buffer<float> d_prior;
    simd::buffer<float> d_extrinsic;
};

} // namespace

std::unique_ptr<tiled_demapper> tiled_demapper::make(const detector& detection, int bits)
{
    const space_time_code& signal = detection.signal();
    simd::point_table points = point_table_of(signal);
    const int tracked = signal.config().tracked_antennas;
    if (const auto box = simd::box_of_points::find_in(points);
        box && detection.shape().is_matched_filter)
        return std::make_unique<box_demapper>(*box, bits);
    if (tracked == 1 && points.bits == point_bits && points.bits_are_independent())
        return std::make_unique<window_tracker>(std::move(points), bits);
    return std::make_unique<general_demapper>(detection.make_stage(bits));
}

} // namespace gr::iterlink
