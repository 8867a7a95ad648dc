// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/stages/joined_stages.h"

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/iterative_stage.h>

#include <map>

namespace gr::iterlink {

//! Longer frames are decoded one at a time. A batch of these takes about 50 MB.
inline constexpr int most_batch_bits = 1 << 16;

/*!
 * Decodes any number of frames afresh, through the stage that suits that number. This is
 * the one place where frames are grouped. One object serves one thread.
 */
class ITERLINK_API frames_decoder
{
public:
    /*!
     * With `usual_frames`, it keeps to the stage that suits so many, unless another would
     * give the same LLRs to the last digit. Those then never depend on how many frames
     * happen to come together.
     */
    frames_decoder(stage_maker make, int coded_bits, std::size_t usual_frames = 0);
    explicit frames_decoder(const channel_code::sptr& code, std::size_t usual_frames = 0);

    siso& stage_for(std::size_t frames);

    struct task {
        std::size_t frames = 0;
        //! Gives the inputs of the next frames, which need to last only until the next
        //! call.
        std::function<std::span<const float>(std::size_t first, std::size_t count)>
            read{};
        //! Gets the a posteriori LLRs of the data, frame after frame.
        std::span<float> posteriors{};
        //! If it is set, it sees a frame's LLRs after each iteration of a receiver.
        std::function<void(std::size_t frame, std::span<const float>)> after_pass{};
        //! If it is set, it sees a frame's last LLRs while a receiver has its soft
        //! symbols.
        std::function<void(
            std::size_t frame, std::span<const float>, siso&, std::size_t lane)>
            inspect{};
    };

    //! Returns each frame's report. They last until the next call.
    const std::vector<decoding_report>& decode(const task& frames);

    //! For inputs that lie in memory, frame after frame.
    const std::vector<decoding_report>& decode(std::span<const float> inputs,
                                               std::span<float> posteriors,
                                               std::size_t frames);

private:
    class stream;

    siso& stage_made_for(std::size_t frames);

    stage_maker d_make;
    std::size_t d_usual_frames;
    std::map<std::size_t, std::shared_ptr<siso>> d_stages; //!< by the frames asked for
    std::array<transposed_io, frame_batch::slots> d_rows;
    std::vector<decoding_report> d_reports;
};

/*!
 * A stage of so many lanes for a code whose own has fewer. It takes only the coded bits'
 * LLRs, in its first lanes, and decodes them afresh in each update.
 */
std::unique_ptr<siso> widened_decoder(const channel_code::sptr& code, std::size_t lanes);

} // namespace gr::iterlink
