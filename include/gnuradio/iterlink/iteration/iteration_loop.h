// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/coding/iterative_stage.h>

#include <functional>
#include <memory>

namespace gr::iterlink {

/*!
 * Iterative decoding of a serial concatenation, as in Benedetto, Divsalar, Montorsi and
 * Pollara, "Serial Concatenation of Interleaved Codes: Performance Analysis, Design, and
 * Iterative Decoding". Each stage's extrinsic LLRs are the other's a priori LLRs.
 *
 * The loop is a stage itself, so loops nest. Its coded side is that of `inner` and its
 * data side that of `outer`. Until reset(), each update resumes from the one before. With
 * several lanes it cannot, since a lane that stops early does not keep its feedback.
 */
class ITERLINK_API iteration_loop final : public iterative_stage
{
public:
    /*!
     * \param inner the stage next to the channel, with order.size() values of data
     * \param order the interleaver from the outer encoder to the inner one
     * \param outer the stage next to the source, with order.size() coded values
     *        and as many lanes. If it gives only decisions, there can be only one pass.
     * \param config how long to iterate
     */
    iteration_loop(std::unique_ptr<siso> inner,
                   const interleaver& order,
                   std::unique_ptr<siso> outer,
                   const loop_config& config);
    ~iteration_loop() override;

    soft_symbols expect(const constellation& points, std::size_t lane) override;

private:
    struct buffers;

    void iterate(const iteration& now) override;
    void close(const frame_batch& batch) override;
    //! That of the outer stage's last update, with the passes.
    decoding_report describe(std::size_t lane, int iterations) const override;
    std::span<const float> feedback(lane_mask active);

    std::unique_ptr<siso> d_inner;
    interleaver d_order;
    std::unique_ptr<siso> d_outer;
    std::unique_ptr<buffers> d_buffers;
    lane_mask d_fed_back = 0; //!< the lanes that have the outer stage's extrinsic LLRs
};

} // namespace gr::iterlink
