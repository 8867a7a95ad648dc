// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/detection/detector.h>

#include "detection/observations.h"
#include "detection/tracker.h"
#include "simd/decoding/messages.h"
#include "simd/signal/block_codes.h"

namespace gr::iterlink {
namespace {

class demapper final : public siso
{
public:
    demapper(const stage_shape& shape, simd::point_table points)
        : siso(shape),
          d_points(std::move(points))
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        // A batch's kernel reads whole rows, even where nothing has been observed.
        const simd::buffer<float> nothing(io.coded_prior.empty() ? coded_size() * lanes()
                                                                 : 0);
        simd::demap(d_points, nothing.empty() ? io.coded_prior : nothing, io.data_prior,
                    io.data_extrinsic, d_scratch, lanes());
    }

    simd::point_table d_points;
    simd::buffer<float> d_scratch;
};

//! For a differential signal, the block before takes the place of the channel.
class matched_filter final : public detector
{
public:
    explicit matched_filter(const space_time_code& signal)
        : detector(signal,
                   { .streams = signal.tx_antennas(),
                     .group_bits = signal.group_bits(),
                     .coherent = signal.coherent(),
                     .is_matched_filter = true }),
          d_layout(signal)
    {
    }

    int observations_for(int bits) const override
    {
        signal().slots_for(bits);
        return static_cast<int>(bits / d_layout.bits * d_layout.items());
    }

private:
    double reduce(antenna_inputs received,
                  std::span<const sample> gains,
                  float noise_variance,
                  std::span<sample> observations) const override
    {
        if (!shape().coherent)
            return compare_blocks(signal().points(), received, observations);
        simd::match_blocks(
            { .tx_antennas = static_cast<std::size_t>(shape().streams),
              .received = received,
              .channel = gains,
              .noise_variance = noise_variance,
              .highest_snr = highest_snr,
              .group_symbols = d_layout.symbols,
              .weighted = d_layout.weighted,
              .joint_pair = d_layout.joint_pair,
              .phase_rotation = sample(std::polar(1.0, signal().config().rotation)) },
            observations);
        return 0;
    }

    std::unique_ptr<siso> stage_for(int bits, std::size_t lanes) const override
    {
        return std::make_unique<demapper>(
            shape_of_stage(bits, lanes < simd::lanes_of(sizeof(float)) ? 1 : lanes),
            point_table_of(signal()));
    }

    observation_layout d_layout;
};

} // namespace

observation_layout::observation_layout(const space_time_code& code)
    : joint_pair(code.config().scheme == space_time_scheme::quasi_orthogonal &&
                 code.config().detector == pair_detector::joint),
      symbols(code.group_bits() / code.points().bits_per_point() *
              code.points().symbols_per_point()),
      bits(code.group_bits()),
      weighted(joint_pair || !code.points().constant_modulus())
{
}

simd::point_table point_table_of(const space_time_code& code)
{
    const observation_layout layout(code);
    const constellation& points = code.points();
    simd::point_table table{ layout.bits, 2 * layout.items(), {} };
    const sample phase_rotation =
        layout.joint_pair ? sample(std::polar(1.0, code.config().rotation)) : 1;
    for (std::size_t label = 0; label < std::size_t{ 1 } << layout.bits; ++label) {
        std::vector<sample> group;
        for (std::size_t rest = label; group.size() < layout.symbols;
             rest >>= points.bits_per_point())
            for (int symbol = 0; symbol < points.symbols_per_point(); ++symbol)
                group.push_back(code.amplitude() *
                                points.symbols()[rest % (1U << points.bits_per_point()) *
                                                     points.symbols_per_point() +
                                                 symbol]);
        group.back() *= phase_rotation;
        const bool single_symbol = layout.symbols == 1;
        const float first = std::norm(single_symbol ? group[0].real() : group[0]);
        const float second = std::norm(single_symbol ? group[0].imag() : group[1]);
        if (layout.joint_pair)
            group.emplace_back(-first - second,
                               std::imag(std::conj(group.front()) * group.back()));
        else if (layout.weighted)
            group.emplace_back(-first, -second);
        table.coefficients.insert(table.coefficients.end(), as_floats(group).begin(),
                                  as_floats(group).end());
    }
    table.find_parts();
    return table;
}

detector::sptr make_detector(const space_time_code& signal)
{
    return signal.config().tracked_antennas > 0
               ? tracking::make_tracker(signal)
               : std::make_shared<matched_filter>(signal);
}

detector::sptr matched_filter_or_tracker(const space_time_code& signal,
                                         int /*rx_antennas*/)
{
    return make_detector(signal);
}

} // namespace gr::iterlink
