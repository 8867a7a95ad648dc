// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/frame_detector.h"

#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include <numeric>
#include <optional>

namespace gr::iterlink {

struct decoded_frames {
    //! The a posteriori LLRs of the data, frame after frame.
    simd::buffer<float> posteriors{};
    //! The iterations that each frame took.
    std::vector<int> passes{};
    //! The linear SNR of each frame, if a differential detector estimated it.
    std::vector<double> blind_snrs{};

    int frames() const { return static_cast<int>(passes.size()); }
    int total_passes() const { return std::reduce(passes.begin(), passes.end()); }
};

/*!
 * The one chain from received symbols and channel estimates to LLRs: detector, demapper,
 * decoder and their iterations. Sweeps, flowgraphs and radios all decode through it, any
 * number of frames at a time. One object serves one thread.
 *
 * Each call returns the same decoded_frames, which the caller may change or move from.
 */
class frame_receiver
{
public:
    /*!
     * If a source wants feedback, frames that stay uncertain are decoded again with
     * better channel estimates, up to `most_refinements` times.
     */
    explicit frame_receiver(const modem& parts, int most_refinements = 0);
    //! A relay's receiver, whose data is the XOR of the two nodes' data.
    frame_receiver(const relay_modem& parts, const loop_config& loop);

    decoded_frames& decode(symbol_source& source);

    //! For whole frames that another block has detected already.
    decoded_frames& decode_observations(std::span<const sample> observations);

    /*!
     * Iterates further on the last frame, with a priori LLRs of its data from an outer
     * code. Returns the same decoded_frames, with that frame's LLRs and count updated.
     */
    decoded_frames& resume(std::span<const float> data_prior);

private:
    void start(std::size_t frames);
    std::span<float> posteriors_of(std::size_t frame);
    void iterate(std::size_t frame, std::span<const sample> observations);
    void decode_with_feedback(symbol_source& source);

    std::optional<modem> d_modem; //!< absent at a relay, which gives no feedback
    int d_most_refinements = 0;
    frame_detector d_detector;
    std::unique_ptr<iterative_stage> d_loop;
    std::span<const sample> d_last_observations;
    decoded_frames d_decoded;
};

} // namespace gr::iterlink
