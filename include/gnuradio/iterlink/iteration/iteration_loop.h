// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>

#include <functional>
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
    //! If it is set, it is given the data's extrinsic LLRs after each iteration.
    std::function<void(std::span<const float>)> after_pass{};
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

//! The a posteriori mean and variance of each symbol that the modulator gave.
struct soft_symbols {
    std::vector<sample> means{};
    std::vector<float> variances{};
};

//! A receiver that iterates.
class ITERLINK_API iterative_stage : public siso
{
public:
    //! The iterations that the last update ran.
    virtual int passes_used() const = 0;

    /*!
     * The soft symbols of the last update, for a channel estimator. They are empty if
     * the stage cannot give them. The argument is the constellation that was sent.
     */
    virtual soft_symbols expect(const constellation& /*points*/) { return {}; }

    iterative_stage* as_nested_receiver() override { return this; }
};

/*!
 * Iterative decoding of a serial concatenation, as in Benedetto, Divsalar, Montorsi and
 * Pollara, "Serial Concatenation of Interleaved Codes: Performance Analysis, Design, and
 * Iterative Decoding". Each stage's extrinsic LLRs are the other's a priori LLRs.
 *
 * The loop is a stage itself, so loops nest. Its coded side is that of `inner` and its
 * data side that of `outer`. Until reset(), each update resumes from the one before.
 */
class ITERLINK_API iteration_loop final : public iterative_stage
{
public:
    /*!
     * \param inner the stage next to the channel, with order.size() values of data
     * \param order the interleaver from the outer encoder to the inner one
     * \param outer the stage next to the source, with order.size() coded values
     * \param config how long to iterate
     */
    iteration_loop(std::unique_ptr<siso> inner,
                   interleaver order,
                   std::unique_ptr<siso> outer,
                   loop_config config);
    ~iteration_loop() override;

    std::size_t data_size() const override { return d_outer->data_size(); }
    std::size_t coded_size() const override { return d_inner->coded_size(); }
    bool gives_coded_extrinsic() const override
    {
        return d_inner->gives_coded_extrinsic();
    }
    void reset() override;
    //! That of the outer stage's last update.
    decoding_report report() const override { return d_outer->report(); }

    int passes_used() const override { return d_passes_used; }
    soft_symbols expect(const constellation& points) override;

private:
    struct buffers;

    void compute(const soft_io& io) override;

    std::unique_ptr<siso> d_inner;
    interleaver d_order;
    std::unique_ptr<siso> d_outer;
    loop_config d_config;
    std::unique_ptr<buffers> d_buffers;
    bool d_has_feedback = false;
    int d_passes_used = 0;
};

} // namespace gr::iterlink
