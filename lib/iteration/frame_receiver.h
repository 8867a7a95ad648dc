// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/batches/batch_receiver.h"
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
    //! Each frame's LLRs, iteration after iteration, if the receiver keeps its passes.
    //! For a frame that was decoded again, they are those of the last time.
    std::vector<std::vector<float>> by_pass{};

    int frames() const { return static_cast<int>(passes.size()); }
    int total_passes() const { return std::reduce(passes.begin(), passes.end()); }
};

/*!
 * When frames are decoded side by side, if their code can be. The two ways round their
 * LLRs differently, so a caller whose frames come in groups of chance sizes needs one.
 */
enum class batching { never, of_many_frames, always };

/*!
 * The one chain from received symbols and channel estimates to LLRs: detector, demapper,
 * decoder and their iterations. Sweeps, flowgraphs and radios all decode through it, any
 * number of frames at a time. One object serves one thread.
 *
 * Each call returns the same decoded_frames, which the caller may change or move from.
 */
class ITERLINK_API frame_receiver
{
public:
    /*!
     * If a source wants feedback, frames that stay uncertain are decoded again with
     * better channel estimates, up to `most_refinements` times.
     */
    frame_receiver(const modem& parts, batching batches, int most_refinements = 0);
    //! A relay's receiver, whose data is the XOR of the two nodes' data.
    frame_receiver(const relay_modem& parts, const loop_config& loop, batching batches);

    //! The frames that it decodes side by side. A batch never calls
    //! loop_config::after_pass.
    std::size_t lanes() const { return d_batch ? d_batch->lanes() : 1; }

    decoded_frames& decode(symbol_source& source);

    //! Whether to fill decoded_frames::by_pass from now on.
    void keep_passes(bool keeps);

    //! The LLRs of all frames' coded bits, from the demapper alone.
    std::vector<float> demap(symbol_source& source);

    //! For whole frames that another block has detected already.
    decoded_frames& decode_observations(std::span<const sample> observations);

    /*!
     * Iterates further on the last frame, with a priori LLRs of its data from an outer
     * code. Returns the same decoded_frames, with that frame's LLRs and count updated.
     * It needs batching::never.
     */
    decoded_frames& resume(std::span<const float> data_prior);

private:
    void start(std::size_t frames);
    std::span<float> posteriors_of(std::size_t frame);
    void iterate(std::size_t frame, std::span<const sample> observations);
    void make_batch();
    bool takes_batch();
    void decode_batch(const std::function<std::span<const sample>(std::size_t)>& observe);
    void decode_with_feedback(symbol_source& source, bool has_posteriors);

    std::optional<modem> d_modem; //!< absent at a relay, which gives no feedback
    std::optional<relay_modem> d_relay;
    loop_config d_config;
    int d_most_refinements = 0;
    frame_detector d_detector;
    std::unique_ptr<iterative_stage> d_loop;
    batching d_batching = batching::never;
    std::optional<batch_receiver> d_batch;
    std::unique_ptr<siso> d_demapper;
    //! d_loop appends to it, so it must stay where it is when this object moves.
    std::unique_ptr<std::optional<std::vector<float>>> d_pass_log;
    std::span<const sample> d_last_observations;
    decoded_frames d_decoded;
};

} // namespace gr::iterlink
