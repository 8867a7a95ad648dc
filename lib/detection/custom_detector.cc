// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/llr.h"
#include "coding/stages/joined_stages.h"
#include "simd/batch.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {
namespace {

//! A slot's observations are its symbols, its coefficients and its noise variance.
class rule_stage final : public siso
{
public:
    rule_stage(const stage_shape& shape,
               const detector_shape& antennas,
               detection_rule rule)
        : siso(shape),
          d_rx_antennas(antennas.rx_antennas),
          d_tx_antennas(antennas.streams),
          d_rule(std::move(rule))
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        const soft_io frames = d_frames.as_frames(io, lanes(), lanes());
        const std::size_t width = d_rx_antennas * (1 + d_tx_antennas) + 1;
        const std::size_t slots = coded_size() / 2 / width;
        const std::size_t count = std::popcount(active);
        d_received.clear();
        d_gains.clear();
        d_variances.clear();
        d_prior.resize(count * data_size());
        d_extrinsic.assign(d_prior.size(), 0);
        const std::vector<float> nothing(io.coded_prior.empty() ? coded_size() : 0);
        std::size_t row = 0;
        simd::for_each_lane(active, [&](std::size_t lane) {
            const soft_io own = part_of(frames, lanes(), lane);
            const auto* items = reinterpret_cast<const sample*>(
                nothing.empty() ? own.coded_prior.data() : nothing.data());
            for (std::size_t slot = 0; slot < slots; ++slot, items += width) {
                d_received.insert(d_received.end(), items, items + d_rx_antennas);
                d_gains.insert(d_gains.end(), items + d_rx_antennas, items + width - 1);
                d_variances.push_back(items[width - 1].real());
            }
            simd::add_llrs(own.data_prior, {},
                           part_of(std::span(d_prior), row++, data_size()));
        });
        d_rule({ count, slots, d_rx_antennas, d_tx_antennas, d_received, d_gains,
                 d_variances, d_prior, d_extrinsic });
        row = 0;
        simd::for_each_lane(active, [&](std::size_t lane) {
            simd::add_llrs(part_of(std::span(d_extrinsic), row++, data_size()), {},
                           part_of(frames, lanes(), lane).data_extrinsic);
        });
        d_frames.write_back();
    }

    std::size_t d_rx_antennas;
    std::size_t d_tx_antennas;
    detection_rule d_rule;
    transposed_io d_frames;
    std::vector<sample> d_received;
    std::vector<sample> d_gains;
    std::vector<float> d_variances;
    std::vector<float> d_prior;
    std::vector<float> d_extrinsic;
};

class rule_detector final : public detector
{
public:
    rule_detector(const space_time_code& signal, int rx_antennas, detection_rule rule)
        : detector(signal,
                   { .streams = signal.tx_antennas(),
                     .group_bits = signal.block_bits(),
                     .rx_antennas = rx_antennas,
                     .prefers_batches = true }),
          d_rule(std::move(rule))
    {
    }

    int observations_for(int bits) const override
    {
        return signal().slots_for(bits) *
               (shape().rx_antennas * (1 + shape().streams) + 1);
    }

    sptr for_antennas(int antennas) const override
    {
        return custom_detector(signal(), antennas, d_rule);
    }

private:
    double reduce(antenna_inputs received,
                  std::span<const sample> gains,
                  float noise_variance,
                  std::span<sample> observations) const override
    {
        const std::size_t paths = received.size() * shape().streams;
        auto out = observations.begin();
        for (std::size_t slot = 0; slot < received[0].size(); ++slot) {
            for (const auto& antenna : received)
                *out++ = antenna[slot];
            out = std::copy_n(&gains[slot * paths], paths, out);
            *out++ = noise_variance;
        }
        return 0;
    }

    std::unique_ptr<siso> stage_for(int bits, std::size_t lanes) const override
    {
        return std::make_unique<rule_stage>(shape_of_stage(bits, lanes), shape(), d_rule);
    }

    detection_rule d_rule;
};

} // namespace

detector::sptr
custom_detector(const space_time_code& signal, int rx_antennas, detection_rule rule)
{
    if (!signal.coherent())
        refuse(
            "a detector of your own is given the channel, so it needs a coherent signal");
    return std::make_shared<rule_detector>(
        signal, in_range("rx_antennas", rx_antennas, 1, limits::antennas),
        not_null("the detector", rule));
}

} // namespace gr::iterlink
