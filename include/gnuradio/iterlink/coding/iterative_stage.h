// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>

#include <memory>

namespace gr::iterlink {

//! How long a receiver iterates. A "pass" is one iteration.
struct loop_config {
    //! The most iterations, from 1 to limits::passes. With 1 there is no feedback.
    int passes = 1;
    /*!
     * Ends a frame once the data's own LLRs expect no error. A long frame also ends when
     * they expect no fewer errors than after the iteration before.
     */
    bool stop_early = true;
    /*!
     * For a loop that settles at an error floor. With stop_early, the frame ends one
     * iteration after its LLRs expect a lower bit error rate than this. 0 turns it off.
     */
    double settled_ber = 0;
    /*!
     * If the data's LLRs are all that is wanted of a frame, the last iteration need not
     * compute its feedback. The loop can then neither resume, nor give soft symbols or
     * coded extrinsic LLRs.
     */
    bool data_only = false;
};

//! Frames that enter a stage together, one for each of some lanes.
struct frame_batch {
    //! The batches that can be under way at once.
    static constexpr std::size_t slots = 16;

    soft_io io;
    lane_mask lanes;
    std::size_t number = 0;  //!< in its stream
    std::size_t slot = 0;    //!< which no other open batch has
    bool may_resume = false; //!< whether a later update may go on with its frames
};

/*!
 * The driver of every loop. It stops each lane's frame by its own evidence, gives that
 * lane the next frame, keeps the reports and shows each iteration to an observer. A loop
 * supplies iterate(), the schedule of one iteration.
 */
class ITERLINK_API iterative_stage : public siso
{
public:
    ~iterative_stage() override;

    void decode(frame_stream& frames) final;

protected:
    struct iteration {
        //! The inputs of the active lanes. data_extrinsic is empty unless it is needed
        //! now.
        soft_io io;
        lane_mask active = 0;
        lane_mask starting = 0; //!< those whose inputs are new
        lane_mask fresh = 0;    //!< those of them that must forget their earlier frame
        bool is_last = false;   //!< for every active lane
    };

    //! With `refills`, a lane may start on a frame while others are in the midst of
    //! theirs.
    iterative_stage(const stage_shape& shape,
                    const loop_config& config,
                    bool refills = true);

    const loop_config& config() const;
    const iteration& now() const;

    //! Whether a lane should stop, if the LLRs of its data now expect so many wrong bits.
    bool has_settled(std::size_t lane, double expected_errors);

    //! Expected wrong bits in a frame that are not worth another iteration.
    static constexpr double negligible_errors = 1e-4;
    //! An iteration that removes less than this share of the expected errors has stalled.
    static constexpr double least_progress = 0.005;

    virtual void iterate(const iteration& now) = 0;

    //! The active lanes that need no further iteration. By default has_settled() decides.
    virtual lane_mask settled();

    virtual decoding_report describe(std::size_t /*lane*/, int iterations) const
    {
        return { .passes = iterations };
    }

    // A decoder with a number format of its own converts a whole batch in open() and
    // close(), and moves single lanes in and out in start() and finish(). By default
    // those two move LLRs between the batch and iteration::io.
    virtual void open(const frame_batch& /*batch*/, lane_mask /*fresh*/) {}
    virtual void start(const frame_batch& batch, lane_mask lanes);
    virtual void finish(const frame_batch& batch, lane_mask lanes);
    virtual void close(const frame_batch& /*batch*/) {}

private:
    struct state;

    void compute(const soft_io& io, lane_mask active) final;
    void forget(lane_mask fresh) final;
    decoding_report report_of(std::size_t lane) const final;

    void run(frame_stream& frames, lane_mask fresh);
    void fill_idle_lanes(frame_stream& frames, lane_mask fresh);
    lane_mask iterate_once();
    std::span<const float> llrs_of(std::size_t lane);

    std::unique_ptr<state> d_state;
};

} // namespace gr::iterlink
