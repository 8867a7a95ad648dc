// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/batches/batch_loop.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/iteration/relay_modem.h>

#include <optional>

namespace gr::iterlink {

/*!
 * Decodes any number of frames through a batch_loop. Each frame stops by its own
 * stopping_rule, and the next frame then takes its lane.
 */
class batch_receiver
{
public:
    //! It is empty if the modem's frames are better decoded one at a time.
    static std::optional<batch_receiver> make(const modem& parts);
    static std::optional<batch_receiver> make(const relay_modem& parts,
                                              const loop_config& config);

    std::size_t lanes() const { return d_lanes; }

    struct task {
        //! Gives a frame's observations. It is called once for each, in order.
        std::function<std::span<const sample>(std::size_t frame)> observe;
        //! Gets the a posteriori LLRs of the data, frame after frame.
        std::span<float> posteriors;
        //! Gets the iterations of each frame.
        std::span<int> passes;
        //! Unless it is empty, each frame's LLRs are appended after each iteration.
        std::span<std::vector<float>> by_pass;
    };

    void decode(const task& frames);

private:
    using loop_maker = std::function<std::unique_ptr<batch_loop>(std::size_t lanes)>;

    static std::optional<batch_receiver> make(const loop_maker& make_loop,
                                              const loop_config& config,
                                              const frame_code& code,
                                              std::size_t observations);
    batch_receiver(std::unique_ptr<batch_loop> loop,
                   std::size_t lanes,
                   loop_config config,
                   std::size_t data_bits,
                   std::size_t observations);

    std::size_t d_lanes;
    loop_config d_config;
    std::unique_ptr<batch_loop> d_loop;
    std::vector<std::vector<float>> d_observations; //!< of each lane's frame
    simd::buffer<float> d_observation_rows;
    simd::buffer<float> d_posterior_rows;
    std::vector<float> d_unused; //!< the posteriors of the idle lanes
};

} // namespace gr::iterlink
