// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/long_frames/message_store.h"
#include "simd/decoding/turbo.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

namespace gr::iterlink {

/*!
 * The exact BCJR decoder of one long frame of a recursive systematic code, on messages
 * that stay in its own layout. Each vector lane runs through one part of the frame, a
 * window at a time. Alpha is carried from window to window, and beta comes from a warm-up
 * in the next one. Where two lanes meet, both come from the iteration before.
 */
class rsc_stream
{
public:
    //! It is empty unless the code is exact, terminated, and one with a compiled kernel.
    static std::optional<simd::rsc_polynomials> polynomials_of(const trellis_code& code);

    explicit rsc_stream(const trellis_code& code);

    //! The messages of a frame, with the padding of its last lane.
    std::size_t cells() const { return 2 * d_windows * window * d_lanes; }

    std::uint32_t cell_of(std::size_t coded_bit) const
    {
        const auto step = static_cast<std::uint32_t>(coded_bit / 2);
        const std::uint32_t lane = step / d_lane_steps;
        const std::uint32_t along = step % d_lane_steps;
        return ((along / window * 2 + coded_bit % 2) * window + along % window) *
                   d_lanes +
               lane;
    }

    void reset();

    struct messages {
        message_store& coded;
        std::span<const float> data_prior;
        std::span<float> data_extrinsic;
    };

    //! Returns the errors that data_extrinsic expects.
    double decode(const messages& frame);

private:
    //! In steps. Its forward metrics fit in the second-level cache.
    static constexpr std::size_t window = 256;

    void run(simd::rsc_job job,
             const simd::buffer<float>& received,
             const simd::buffer<float>& data_prior);
    void read(const messages& frame, std::size_t number);
    float write(const messages& frame, std::size_t number);
    void pass_between_lanes(const simd::buffer<float>& from,
                            simd::buffer<float>& to,
                            bool upwards) const;

    //! Where each lane's window starts in `llrs`. One that they do not cover is in
    //! d_spare.
    template <class Float>
    std::vector<Float*> starts_in(std::span<Float> llrs, std::size_t number);

    simd::rsc_polynomials d_code;
    std::size_t d_lanes;
    std::size_t d_warm_up;
    std::size_t d_windows; //!< in each lane
    std::uint32_t d_lane_steps;
    //! A window's systematic and then its parity ratios, and those of the next window.
    std::array<simd::buffer<float>, 2> d_received;
    std::array<simd::buffer<float>, 2> d_data_priors;
    simd::buffer<float> d_extrinsics;
    simd::buffer<float> d_alphas;
    std::vector<float> d_spare;
    // A vector for each state.
    simd::buffer<float> d_alpha;
    simd::buffer<float> d_beta;
    simd::buffer<float> d_uniform;
    simd::buffer<float> d_first_alpha; //!< of each lane
    simd::buffer<float> d_last_beta;
};

} // namespace gr::iterlink
