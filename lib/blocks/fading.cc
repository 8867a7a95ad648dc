// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/fading.h>

#include "blocks/ports.h"
#include "checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class fading_impl final : public fading
{
public:
    fading_impl(const fading_config& config, std::uint64_t seed, bool gains)
        : gr::sync_block("fading",
                         ports<sample>(in_range(
                             "tx_antennas", config.tx_antennas, 1, limits::antennas)),
                         outputs_of(config, gains)),
          d_channel(config, seed),
          d_antennas(config.rx_antennas),
          d_paths(config.paths())
    {
        widen_outputs(*this);
    }

    void set_doppler(double doppler) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_channel.set_doppler(doppler);
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& outputs) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        const auto out = port_spans<sample>(outputs, items);
        d_channel.apply(
            port_spans<const sample>(inputs, items), std::span(out).first(d_antennas),
            { out.back().data(), out.size() > d_antennas ? items * d_paths : 0 });
        return items;
    }

private:
    static io_signature::sptr outputs_of(const fading_config& config, bool gains)
    {
        in_range("rx_antennas", config.rx_antennas, 1, limits::antennas);
        return gains ? antennas_and_gains(config.rx_antennas, config.tx_antennas)
                     : ports<sample>(config.rx_antennas);
    }

    fading_channel d_channel;
    std::size_t d_antennas;
    std::size_t d_paths;
};

} // namespace

fading::sptr fading::make(const fading_config& config, std::uint64_t seed, bool gains)
{
    return gnuradio::make_block_sptr<fading_impl>(config, seed, gains);
}

} // namespace gr::iterlink
