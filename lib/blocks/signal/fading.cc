// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/fading.h>

#include "blocks/support/ports.h"
#include "blocks/support/tag_carrier.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class fading_impl final : public fading
{
public:
    fading_impl(const fading_config& channel, std::uint64_t seed, bool gains)
        : gr::sync_block("fading",
                         ports<sample>(in_range(
                             "tx_antennas", channel.tx_antennas, 1, limits::antennas)),
                         outputs_of(channel, gains)),
          d_channel(channel, seed),
          d_antennas(channel.rx_antennas),
          d_paths(channel.paths())
    {
        widen_outputs(*this);
    }

    void set_doppler(double doppler) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_channel.set_doppler(doppler);
    }

    bool start() override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        if (inputs_are_new(*this))
            d_channel.end_hold();
        return true;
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
        d_tags.pass(items);
        return items;
    }

private:
    static io_signature::sptr outputs_of(const fading_config& channel, bool gains)
    {
        in_range("rx_antennas", channel.rx_antennas, 1, limits::antennas);
        return gains ? antennas_and_channel(channel.rx_antennas, channel.tx_antennas)
                     : ports<sample>(channel.rx_antennas);
    }

    fading_channel d_channel;
    std::size_t d_antennas;
    std::size_t d_paths;
    tag_carrier d_tags{ *this };
};

} // namespace

fading::sptr fading::make(const fading_config& channel, std::uint64_t seed, bool gains)
{
    return gnuradio::make_block_sptr<fading_impl>(channel, seed, gains);
}

} // namespace gr::iterlink
