// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/clarke_fading.h>

#include "blocks/ports.h"
#include "checks.h"

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class clarke_fading_impl final : public clarke_fading
{
public:
    clarke_fading_impl(int tx_antennas,
                       int rx_antennas,
                       double doppler,
                       std::uint64_t seed)
        : gr::sync_block(
              "clarke_fading",
              ports<sample>(in_range("tx_antennas", tx_antennas, 1, limits::antennas)),
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas))),
          d_channel(tx_antennas, rx_antennas, doppler, seed)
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
        d_channel.apply(spans_of<const sample>(inputs, items),
                        spans_of<sample>(outputs, items));
        return items;
    }

private:
    clarke_channel d_channel;
};

} // namespace

clarke_fading::sptr
clarke_fading::make(int tx_antennas, int rx_antennas, double doppler, std::uint64_t seed)
{
    return gnuradio::make_block_sptr<clarke_fading_impl>(tx_antennas, rx_antennas,
                                                         doppler, seed);
}

} // namespace gr::iterlink
