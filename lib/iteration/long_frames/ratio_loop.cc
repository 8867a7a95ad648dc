// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/long_frames/ratio_loop.h"

#include "iteration/long_frames/rsc_stream.h"
#include "iteration/long_frames/tiled_demapper.h"

namespace gr::iterlink {
namespace {

class ratio_loop final : public iterative_stage
{
public:
    ratio_loop(const trellis_code& code,
               const interleaver& order,
               const detector& detection,
               const loop_config& config)
        : iterative_stage(
              { std::size_t(code.data_bits()),
                std::size_t{ 2 } * detection.observations_for(code.coded_bits()), 1,
                false },
              config),
          d_demapper(tiled_demapper::make(detection, code.coded_bits())),
          d_decoder(code),
          d_messages(partners(order), d_decoder.cells())
    {
    }

private:
    //! The decoder's cell for each of the demapper's.
    simd::buffer<std::uint32_t> partners(const interleaver& order) const
    {
        std::vector<std::uint32_t> by_bit = order.sources();
        for (std::uint32_t& source : by_bit)
            source = d_decoder.cell_of(source);
        simd::buffer<std::uint32_t> by_cell(d_demapper->cells(),
                                            message_store::no_partner);
        d_demapper->arrange(by_bit, by_cell);
        return by_cell;
    }

    void iterate(const iteration& now) override
    {
        if (now.fresh != 0)
            d_decoder.reset();
        if (now.starting != 0)
            d_demapper->observe(now.io.coded_prior);
        d_demapper->demap(d_messages, now.fresh == 0);
        d_errors =
            d_decoder.decode({ d_messages, now.io.data_prior, now.io.data_extrinsic });
    }

    lane_mask settled() override
    {
        return !now().io.data_extrinsic.empty() && has_settled(0, d_errors) ? 1 : 0;
    }

    std::unique_ptr<tiled_demapper> d_demapper;
    rsc_stream d_decoder;
    message_store d_messages;
    double d_errors = 0;
};

} // namespace

std::unique_ptr<siso> make_ratio_loop(const interleaved_code& code,
                                      const detector& detection,
                                      const loop_config& config)
{
    constexpr int least_coded_bits = 1 << 17;
    const trellis_code* outer = code.code().as_trellis_code();
    if (code.coded_bits() < least_coded_bits || config.passes == 1 || outer == nullptr ||
        !rsc_stream::polynomials_of(*outer))
        return nullptr;
    return std::make_unique<ratio_loop>(*outer, code.order(), detection, config);
}

} // namespace gr::iterlink
