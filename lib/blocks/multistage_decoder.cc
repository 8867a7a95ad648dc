// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/multistage_decoder.h>

#include "blocks/frame_block.h"
#include "blocks/pass_counter.h"
#include "simd/decisions.h"

namespace gr::iterlink {
namespace {

class multistage_decoder_impl final
    : public frame_block<multistage_decoder, sample, float>
{
public:
    multistage_decoder_impl(const multilevel_code& code,
                            const space_time_code& signal,
                            const loop_config& loop)
        : gr::block("multistage_decoder",
                    ports<sample>(1),
                    ports<float>(static_cast<int>(code.levels().size()))),
          frame_block({ signal.observations_for(code.coded_bits()) },
                      code.data_bits(),
                      short_frame::drop),
          d_loop(code.make_receiver(signal, loop)),
          d_level_bits(code.level_bits()),
          d_llrs(code.data_bits()),
          d_ber_sums(d_level_bits.size())
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<float>& out) override
    {
        std::vector<message_field> fields = d_counter.decode(*d_loop, in[0], d_llrs);
        const float* first = d_llrs.data();
        for (std::size_t level = 0; level < out.size(); first += d_level_bits[level++]) {
            out[level].assign(first, first + d_level_bits[level]);
            d_ber_sums[level] += simd::expected_errors(out[level]) / d_level_bits[level];
            fields.emplace_back(("level_" + std::to_string(level + 1) + "_ber").c_str(),
                                d_ber_sums[level] / d_counter.frames);
        }
        publish(*this, stats_port(), fields);
    }

    std::unique_ptr<iterative_stage> d_loop;
    std::vector<int> d_level_bits;
    std::vector<float> d_llrs;
    std::vector<double> d_ber_sums;
    pass_counter d_counter;
};

} // namespace

multistage_decoder::sptr multistage_decoder::make(const multilevel_code& code,
                                                  const space_time_code& signal,
                                                  const loop_config& loop)
{
    return gnuradio::make_block_sptr<multistage_decoder_impl>(code, signal, loop);
}

} // namespace gr::iterlink
