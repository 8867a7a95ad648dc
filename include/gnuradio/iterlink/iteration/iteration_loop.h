// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/constellation.h>

#include <functional>
#include <memory>

namespace gr::iterlink {

struct loop_config {
    int passes = 1; //!< runs of the whole loop, so 1 is a receiver without feedback
    /*!
     * Ends a frame once the data's own LLRs expect no error. A long frame also ends when
     * they expect no fewer errors than after the pass before.
     */
    bool stop_early = true;
    //! Sees the data extrinsic after each pass.
    std::function<void(std::span<const float>)> after_pass{};
    /*!
     * For a loop that settles at an error floor: with stop_early, it ends one pass after
     * its LLRs expect less than this share of wrong bits.
     */
    double settled_ber = 0;
};

//! What a receiver believes of each symbol that the modulator gave.
struct soft_symbols {
    std::vector<sample> means{};
    std::vector<float> variances{};
};

//! A stage that runs in passes.
class ITERLINK_API iterative_stage : public siso
{
public:
    //! By the last update.
    virtual int passes_used() const = 0;
    //! After an update, for a channel estimator. Empty if the stage cannot say.
    virtual soft_symbols expect(const constellation& /*points*/) { return {}; }
};

/*!
 * Two stages that trade extrinsic information. The encoder of `outer` feeds `order`,
 * which feeds the encoder of `inner`.
 *
 * The loop is a stage itself, so loops nest. Its coded side is that of `inner` and its
 * data side that of `outer`. Until reset(), each update goes on from the one before.
 */
class ITERLINK_API iteration_loop final : public iterative_stage
{
public:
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
