// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/trellis/bcjr.h>
#include <gnuradio/iterlink/coding/channel_code.h>

#include <array>

namespace gr::iterlink {

//! A trellis that starts in state 0. If `terminated`, the shortest tail drives it back
//! there.
class ITERLINK_API trellis_code final : public channel_code
{
public:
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
    std::unique_ptr<siso> make_decoder() const override;

private:
    trellis d_graph;
    //! For each tail step and state, an input that leads to state 0 in time.
    std::vector<std::vector<int>> d_tail_inputs;
    bcjr_config d_config;
    //! Of a code with one input and two outputs: for each state and four inputs.
    struct leap {
        std::array<std::uint8_t, 8> coded;
        std::size_t next;
    };
    std::vector<leap> d_leaps;
};

} // namespace gr::iterlink
