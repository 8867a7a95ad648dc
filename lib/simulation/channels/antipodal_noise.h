// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/stages/frame_stream.h"
#include "simd/buffer.h"
#include "simd/channel/gaussian.h"

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/iteration/modem.h>

namespace gr::iterlink {

//! Whether one antenna is received as it is sent, but for the noise.
bool has_only_noise(const modem& parts);

/*!
 * Additive white Gaussian noise on BPSK or Gray QPSK, where each coded bit has a real
 * dimension of its own. Its noise is drawn for each bit of the code word, before the
 * interleaver, and for a vector of frames at once.
 */
class antipodal_noise
{
public:
    //! It is empty for any other modem.
    static std::optional<antipodal_noise> of(const modem& parts);

    //! Draws the noise of these frames.
    void draw(std::span<const simd::noise_seed> seeds);

    //! The received symbols of some of one frame's coded bits, from bit `first` on.
    void receive(std::size_t frame,
                 std::size_t first,
                 std::span<const std::uint8_t> bits,
                 double noise_variance,
                 std::span<sample> symbols);

    //! Of the LLR of a 1.
    float llr_mean(double noise_variance) const;
    float llr_variance(double noise_variance) const;

private:
    antipodal_noise(interleaver order, std::vector<sample> axes)
        : d_order(std::move(order)),
          d_axes(std::move(axes))
    {
    }

    interleaver d_order;
    std::vector<sample> d_axes; //!< from the origin to a 1, for each bit of a label
    std::vector<simd::noise_seed> d_seeds;
    simd::buffer<float> d_rows;
    simd::buffer<float> d_frames; //!< the latest vector of them
    simd::buffer<float> d_sent;   //!< one frame's, in the order sent
};

/*!
 * The same frames as a source of LLRs for their decoder, which stay in its lanes from the
 * encoder to the error count. The demapper is only a multiplication, and the interleaver
 * has no effect on independent noise, so one kernel takes coded bits to LLRs.
 */
class antipodal_llrs final : public frame_stream
{
public:
    struct run {
        double noise_variance;
        std::uint64_t seed;
        std::uint64_t first;
        std::size_t frames;
        //! Gets each frame's wrong bits and report in turn, and its data and LLRs if it
        //! `is_watched`.
        std::function<void(int errors,
                           const decoding_report&,
                           std::span<const std::uint8_t>,
                           std::span<const float>)>
            take;
        bool is_watched;
    };

    //! The code must outlive it. The lanes are whole vectors.
    antipodal_llrs(const channel_code& code, antipodal_noise noise, std::size_t lanes);

    void start(run frames) { d_run = std::move(frames); }

    std::size_t batches() const override
    {
        return (d_run.frames + d_lanes - 1) / d_lanes;
    }
    frame_batch open(std::size_t number, std::size_t slot) override;
    void finish(const frame_batch& batch,
                std::size_t place,
                siso& stage,
                std::size_t lane) override
    {
        d_open[batch.slot].reports[place] = stage.report(lane);
    }
    void close(const frame_batch& batch) override;

private:
    struct open_frames {
        std::vector<simd::bit_row> data;
        simd::buffer<float> llrs;
        simd::buffer<float> posteriors;
        std::array<decoding_report, most_lanes> reports;
    };

    const channel_code& d_code;
    antipodal_noise d_noise;
    std::size_t d_lanes;
    run d_run{};
    std::array<open_frames, frame_batch::slots> d_open;
    std::vector<std::uint8_t> d_sliced_data;
    std::vector<std::uint8_t> d_sliced_word;
    std::vector<simd::bit_row> d_word;
    std::vector<simd::bit_row> d_decisions;
};

} // namespace gr::iterlink
