// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/multistage_decoder.h>

#include "blocks/support/frame_block.h"
#include "blocks/support/pass_counter.h"
#include "iteration/frame_receiver.h"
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
          frame_block({ make_detector(signal)->observations_for(code.coded_bits()) },
                      code.data_bits(),
                      short_frame::drop),
          d_receiver({ std::make_shared<multilevel_code>(code), signal, {}, loop }, 1),
          d_level_bits(code.level_bits()),
          d_ber_sums(d_level_bits.size())
    {
        d_receiver.lanes(); // refuses parts that do not fit
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<float>& out) override
    {
        const decoded_frames& decoded = d_receiver.decode_observations(in[0]);
        std::vector<message_field> fields = d_counter.count(decoded.total_passes());
        const float* first = decoded.posteriors.data();
        for (std::size_t level = 0; level < out.size(); first += d_level_bits[level++]) {
            out[level].assign(first, first + d_level_bits[level]);
            d_ber_sums[level] += simd::expected_errors(out[level]) / d_level_bits[level];
            fields.emplace_back(("level_" + std::to_string(level + 1) + "_ber").c_str(),
                                d_ber_sums[level] / d_counter.frames);
        }
        publish(*this, stats_port(), fields);
    }

    frame_receiver d_receiver;
    std::vector<int> d_level_bits;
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
