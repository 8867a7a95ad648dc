// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/long_frames/ratio_loop.h"

#include "iteration/long_frames/rsc_stream.h"
#include "iteration/long_frames/tiled_demapper.h"
#include "iteration/stopping_rule.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class ratio_loop final : public iterative_stage
{
public:
    ratio_loop(const trellis_code& code,
               const interleaver& order,
               const space_time_code& signal,
               loop_config config)
        : d_config(std::move(config)),
          d_data_bits(code.data_bits()),
          d_observations(2 * signal.observations_for(code.coded_bits())),
          d_demapper(tiled_demapper::make(signal, code.coded_bits())),
          d_decoder(code),
          d_messages(partners(order), d_decoder.cells())
    {
        in_range("passes", d_config.passes, 1, limits::passes);
    }

    std::size_t data_size() const override { return d_data_bits; }
    std::size_t coded_size() const override { return d_observations; }
    bool gives_coded_extrinsic() const override { return false; }
    int passes_used() const override { return d_passes_used; }

    void reset() override
    {
        d_has_feedback = false;
        d_decoder.reset();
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

    void compute(const soft_io& io) override
    {
        d_demapper->observe(io.coded_prior);
        stopping_rule rule(d_config);
        d_passes_used = 0;
        double errors = 0;
        do {
            d_demapper->demap(d_messages, std::exchange(d_has_feedback, true));
            errors = d_decoder.decode({ d_messages, io.data_prior, io.data_extrinsic });
        } while (!rule.ends_after(++d_passes_used, io.data_extrinsic, errors));
    }

    loop_config d_config;
    std::size_t d_data_bits;
    std::size_t d_observations;
    std::unique_ptr<tiled_demapper> d_demapper;
    rsc_stream d_decoder;
    message_store d_messages;
    bool d_has_feedback = false;
    int d_passes_used = 0;
};

} // namespace

std::unique_ptr<iterative_stage> make_ratio_loop(const interleaved_code& code,
                                                 const space_time_code& signal,
                                                 const loop_config& config)
{
    constexpr int least_coded_bits = 1 << 17;
    const trellis_code* outer = code.code().as_trellis_code();
    if (code.coded_bits() < least_coded_bits || config.passes == 1 || outer == nullptr ||
        !rsc_stream::polynomials_of(*outer))
        return nullptr;
    return std::make_unique<ratio_loop>(*outer, code.order(), signal, config);
}

} // namespace gr::iterlink
