// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include "coding/interleaving/spread_interleaver.h"
#include "coding/stages/joined_stages.h"
#include "coding/trellis/shift_register.h"
#include "detection/observations.h"
#include "iteration/frame_codes/outer_stage.h"
#include "iteration/repeat_accumulate/track_layout.h"
#include "simd/demapping/relay_labels.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

//! A demapper that is given no a priori information.
class without_feedback final : public wrapped_stage
{
public:
    explicit without_feedback(std::unique_ptr<siso> demapper)
        : wrapped_stage(
              std::move(demapper), demapper->data_size(), demapper->coded_size())
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        d_inner->update({ {}, io.coded_prior, io.data_extrinsic }, active);
    }
};

//! The likelihoods of a batch cost more than an iteration, so it takes no refills.
class relay_loop final : public iterative_stage
{
public:
    relay_loop(const relay_modem& parts,
               const interleaver& sent,
               const loop_config& config,
               std::size_t lanes)
        : iterative_stage(
              { std::size_t(parts.data_bits()),
                std::size_t{ 2 } * parts.signal().observations_for(parts.coded_bits()),
                lanes, false },
              config,
              false),
          d_pairs(pair_table_of(parts.signal().points(), parts.decoding().joint)),
          d_demapper_passes(parts.decoding().demapper_passes),
          d_tracks(lay_out_tracks(
              parts.code(),
              lanes,
              parts.decoding().joint ? simd::accumulator_tracks::pair_values : 1,
              sent.sources(),
              parts.signal().points().bits_per_point()))
    {
    }

private:
    void open(const frame_batch& batch, lane_mask fresh) override
    {
        if (!batch.io.data_prior.empty())
            refuse("the relay's receiver takes no data_prior");
        simd::find_relay_likelihoods(d_pairs, batch.io.coded_prior, d_tracks,
                                     d_likelihoods);
        forget_frames(d_tracks, fresh);
    }

    void iterate(const iteration& now) override
    {
        using side = simd::accumulator_side;
        for (int pass = 1; pass <= std::max(d_demapper_passes, 1); ++pass) {
            simd::demap_relay(d_likelihoods, d_tracks, d_demapper_passes > 0);
            simd::decode_accumulator(d_tracks, pass < d_demapper_passes ? side::outputs
                                                                        : side::both);
        }
        simd::decode_copies(d_tracks, {}, now.io.data_extrinsic);
    }

    simd::point_table d_pairs;
    int d_demapper_passes;
    simd::accumulator_tracks d_tracks;
    simd::buffer<float> d_likelihoods;
};

} // namespace

// A node's loop visits the demapper after every iteration of the code.
relay_modem::relay_modem(int data_bits,
                         superposed_signal signal,
                         const relay_decoding& decoding)
    : d_signal(std::move(signal)),
      d_decoding(decoding),
      d_accumulated(std::make_shared<repeat_accumulate_code>(
          repetition_code(data_bits, repeats),
          make_spread_interleaver(
              in_range("bits", data_bits, 1, limits::packet_bits), repeats, 1),
          1)),
      d_code(d_accumulated)
{
    in_range("passes", decoding.loop.passes, 1, limits::passes);
    in_range("demapper_passes", decoding.demapper_passes, 0, limits::passes);
    if (coded_bits() % d_signal.points().bits_per_point() != 0)
        refuse("bits must be even with this modulation, not {}", data_bits);
}

void relay_modem::modulate(std::span<const std::uint8_t> data,
                           std::span<sample> symbols) const
{
    std::vector<std::uint8_t> coded(coded_bits());
    d_code.encode(data, coded);
    d_signal.points().map(coded, symbols);
}

//! A node's code, with the relay's receiver.
class relay_modem::xor_code final : public frame_code
{
public:
    explicit xor_code(relay_modem parts) : d_parts(std::move(parts)) {}

    int data_bits() const override { return d_parts.data_bits(); }
    int coded_bits() const override { return d_parts.coded_bits(); }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        d_parts.d_code.encode(data, coded);
    }

    // The joint decoder exchanges no bit LLRs, so it has a demapper's curve and no more.
    loop_stages make_loop_stages(const detector& detection) const override
    {
        const relay_decoding& decoding = d_parts.decoding();
        std::unique_ptr<siso> demapper = detection.make_stage(coded_bits());
        if (decoding.demapper_passes == 0)
            demapper = std::make_unique<without_feedback>(std::move(demapper));
        loop_stages stages{ .inner = std::make_unique<iteration_loop>(
                                std::move(demapper), d_parts.d_code.order(),
                                make_bcjr(to_trellis(shift_register::accumulator{ 1 }),
                                          { .steps = coded_bits() }),
                                loop_config{ std::max(decoding.demapper_passes, 1),
                                             false }),
                            .inner_is_demapper = false };
        if (!decoding.joint)
            add_outer_stage(stages, d_parts.code().repetition(), d_parts.code().order());
        return stages;
    }

    std::vector<std::uint8_t>
    inner_stage_data(std::span<const std::uint8_t> data) const override
    {
        return interleaved_code(
                   std::make_shared<repetition_code>(d_parts.code().repetition()),
                   d_parts.code().order())
            .inner_stage_data(data);
    }

private:
    std::unique_ptr<siso> receiver_for(const detector& /*detection*/,
                                       const loop_config& config,
                                       std::size_t frames) const override
    {
        return std::make_unique<relay_loop>(d_parts, d_parts.d_code.order(), config,
                                            track_lanes(frames));
    }

    relay_modem d_parts;
};

modem relay_modem::uplink() const
{
    modem parts = hop();
    parts.code = std::make_shared<xor_code>(*this);
    parts.detection = std::make_shared<superposed_signal>(d_signal);
    return parts;
}

modem relay_modem::hop() const
{
    return { std::make_shared<interleaved_code>(d_code),
             space_time_code(d_signal.points()),
             { .model = fading_model::none },
             d_decoding.loop };
}

} // namespace gr::iterlink
