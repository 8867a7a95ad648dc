// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/stages/frames_decoder.h"
#include "detection/frame_detector.h"

#include <gnuradio/iterlink/iteration/modem.h>

#include <numeric>
#include <utility>

namespace gr::iterlink {

struct decoded_frames {
    //! The a posteriori LLRs of the data, frame after frame.
    simd::buffer<float> posteriors{};
    //! Each frame's, with the passes of every time that it was decoded.
    std::vector<decoding_report> reports{};
    //! The linear SNR of each frame, if a differential detector estimated it.
    std::vector<double> blind_snrs{};

    int frames() const { return static_cast<int>(reports.size()); }

    int total_passes() const
    {
        return std::accumulate(
            reports.begin(), reports.end(), 0,
            [](int sum, const auto& frame) { return sum + frame.passes; });
    }
};

//! Sees a frame's LLRs after each pass. Those count from 0 each time that it is decoded.
using frame_observer =
    std::function<void(std::size_t frame, int pass, std::span<const float> llrs)>;

/*!
 * The one chain from received symbols and channel estimates to LLRs: detector, decoder
 * and their iterations. Sweeps, flowgraphs and radios all decode through it, any number
 * of frames at a time. One object serves one thread.
 *
 * Each call returns the same decoded_frames, which the caller may change or move from.
 */
class ITERLINK_API frame_receiver
{
public:
    /*!
     * `usual_frames` is as for a frames_decoder. If a source wants feedback, frames that
     * stay uncertain are decoded again with better channel estimates, up to
     * `most_refinements` times.
     */
    explicit frame_receiver(const modem& parts,
                            std::size_t usual_frames = 0,
                            int most_refinements = 0);

    //! The frames that it decodes side by side when it has enough.
    std::size_t lanes() { return d_decoder.stage_for(most_lanes).lanes(); }

    decoded_frames& decode(symbol_source& source, const frame_observer& observer = {});

    //! For whole frames that another block has detected already.
    decoded_frames& decode_observations(std::span<const sample> observations);

    //! The LLRs of all frames' coded bits, from the detector alone.
    std::vector<float> demap(symbol_source& source);

    //! Decodes a source's only frame, so that resume() can go on with it.
    decoded_frames& begin(symbol_source& source, const frame_observer& observer = {});

    //! Iterates further on that frame, with a priori LLRs of its data from an outer code.
    decoded_frames& resume(std::span<const float> data_prior);

private:
    std::vector<std::size_t> start(std::size_t frames);
    void decode_some(frames_decoder& decoder,
                     symbol_source& source,
                     const std::vector<std::size_t>& frames,
                     frames_decoder::task work,
                     const frame_observer& observer);
    void decode_with_feedback(symbol_source& source,
                              std::vector<std::size_t> open,
                              const frame_observer& observer);

    modem d_modem;
    int d_most_refinements;
    frame_detector d_detector;
    frames_decoder d_decoder;
    frames_decoder d_soft_decoder; //!< whose last pass computes its feedback too
    std::unique_ptr<siso> d_demapper;
    simd::buffer<float> d_observations; //!< of a batch
    std::span<const float> d_last_observations;
    decoded_frames d_decoded;
};

} // namespace gr::iterlink
