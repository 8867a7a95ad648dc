// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include <array>

namespace gr::iterlink {

/*!
 * A convolutional code, or any other trellis, over a frame that starts in state 0. It is
 * decoded with the BCJR algorithm (Bahl, Cocke, Jelinek and Raviv, "Optimal Decoding of
 * Linear Codes for Minimizing Symbol Error Rate").
 */
class ITERLINK_API trellis_code final : public channel_code
{
public:
    /*!
     * \param graph The trellis.
     * \param data_bits The information bits in a frame, a positive multiple of
     *     graph.data_bits(). The coded frame holds at most limits::coded_bits.
     * \param algorithm Exact MAP or max-log-MAP decoding.
     * \param warm_up In trellis steps, 0 to 4096. See bcjr_config::warm_up.
     * \param terminated Whether the shortest possible tail drives the trellis back to
     *     state 0. Throws if there is no such tail.
     */
    trellis_code(const trellis& graph,
                 int data_bits,
                 bcjr_algorithm algorithm = bcjr_algorithm::exact,
                 int warm_up = 0,
                 bool terminated = true);

    int data_bits() const override { return d_config.steps * d_graph.data_bits(); }
    int coded_bits() const override
    {
        return (d_config.steps + d_config.tail_steps) * d_graph.coded_bits();
    }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    const trellis_code* as_trellis_code() const override { return this; }

    const trellis& graph() const { return d_graph; }
    const bcjr_config& config() const { return d_config; }

private:
    //! From `state` on, with the tail, in bit `frame` of each byte. Frame 0 must come
    //! first.
    void encode_rest(int state,
                     std::span<const std::uint8_t> data,
                     int frame,
                     std::uint8_t* out) const;
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    trellis d_graph;
    //! For each tail step and state, an input that leads to state 0 in time.
    std::vector<std::vector<int>> d_tail_inputs;
    bcjr_config d_config;
    //! Four encoder steps at once, for a code with one input and two outputs. The table
    //! has an entry for each state and each pattern of four input bits.
    struct four_steps {
        std::array<std::uint8_t, 8> coded;
        std::size_t next; //!< 16 times the next state: its first entry in the table
    };
    std::vector<four_steps> d_four_step_table;
};

} // namespace gr::iterlink
