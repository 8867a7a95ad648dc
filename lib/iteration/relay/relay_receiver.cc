// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/relay/relay_receiver.h"

#include "iteration/repeat_accumulate/track_layout.h"
#include "iteration/stopping_rule.h"
#include "modulation/observations.h"
#include "simd/demapping/relay_labels.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <utility>

namespace gr::iterlink {
namespace {

simd::accumulator_tracks tracks_of(const relay_modem& parts, std::size_t frames)
{
    // The hop's code holds the bit interleaver behind the accumulator.
    const auto hop = std::static_pointer_cast<const interleaved_code>(parts.hop().code);
    return lay_out_tracks(
        parts.code(), frames,
        parts.decoding().joint ? simd::accumulator_tracks::pair_values : 1,
        hop->order().sources(), parts.signal().points().bits_per_point());
}

class relay_iterations
{
public:
    relay_iterations(const relay_modem& parts, std::size_t frames)
        : d_pairs(pair_table_of(parts.signal().points(), parts.decoding().joint)),
          d_demapper_passes(parts.decoding().demapper_passes),
          d_tracks(tracks_of(parts, frames))
    {
    }

    void start(std::span<const float> observations)
    {
        simd::find_relay_likelihoods(d_pairs, observations, d_tracks, d_likelihoods);
        forget_frames(d_tracks, ~lane_mask{ 0 });
    }

    void iterate(std::span<float> posteriors)
    {
        using side = simd::accumulator_side;
        for (int pass = 1; pass <= std::max(d_demapper_passes, 1); ++pass) {
            simd::demap_relay(d_likelihoods, d_tracks, d_demapper_passes > 0);
            simd::decode_accumulator(d_tracks, pass < d_demapper_passes ? side::outputs
                                                                        : side::both);
        }
        simd::decode_copies(d_tracks, {}, posteriors);
    }

private:
    simd::point_table d_pairs;
    int d_demapper_passes;
    simd::accumulator_tracks d_tracks;
    simd::buffer<float> d_likelihoods;
};

class relay_receiver final : public iterative_stage
{
public:
    relay_receiver(const relay_modem& parts, loop_config config)
        : d_iterations(parts, 1),
          d_config(std::move(config)),
          d_data_bits(parts.data_bits()),
          d_floats(2UL * superposed_signal::observations_per_slot * parts.slots())
    {
        in_range("passes", d_config.passes, 1, limits::passes);
    }

    std::size_t data_size() const override { return d_data_bits; }
    std::size_t coded_size() const override { return d_floats; }
    bool gives_coded_extrinsic() const override { return false; }
    void reset() override { d_fresh = true; }
    int passes_used() const override { return d_passes_used; }

private:
    void compute(const soft_io& io) override
    {
        if (!io.data_prior.empty())
            refuse("the relay's receiver takes no data_prior");
        if (std::exchange(d_fresh, false))
            d_iterations.start(io.coded_prior);
        stopping_rule rule(d_config);
        d_passes_used = 0;
        do
            d_iterations.iterate(io.data_extrinsic);
        while (!rule.ends_after(++d_passes_used, io.data_extrinsic));
    }

    relay_iterations d_iterations;
    loop_config d_config;
    std::size_t d_data_bits;
    std::size_t d_floats; //!< of the observations
    bool d_fresh = true;
    int d_passes_used = 0;
};

class relay_loop final : public batch_loop
{
public:
    relay_loop(const relay_modem& parts, std::size_t lanes) : d_iterations(parts, lanes)
    {
    }

    //! The likelihoods of a batch cost more than an iteration.
    bool can_refill() const override { return false; }

    void iterate(const round& now) override
    {
        if (now.fresh != 0)
            d_iterations.start(now.observations);
        d_iterations.iterate(now.posteriors);
    }

private:
    relay_iterations d_iterations;
};

} // namespace

std::unique_ptr<iterative_stage> make_relay_receiver(const relay_modem& parts,
                                                     const loop_config& config)
{
    return std::make_unique<relay_receiver>(parts, config);
}

std::unique_ptr<batch_loop> make_relay_loop(const relay_modem& parts, std::size_t lanes)
{
    if (lanes != simd::lanes_of(sizeof(float)))
        return nullptr;
    return std::make_unique<relay_loop>(parts, lanes);
}

} // namespace gr::iterlink
