// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/multipath.h>

#include "blocks/support/ports.h"
#include "blocks/support/tag_carrier.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class multipath_impl final : public multipath
{
public:
    multipath_impl(const multipath_config& config,
                   int tx_antennas,
                   int rx_antennas,
                   std::uint64_t seed)
        : gr::sync_block(
              "multipath",
              ports<sample>(in_range("tx_antennas", tx_antennas, 1, limits::antennas)),
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas))),
          d_channel(config, tx_antennas, rx_antennas, seed)
    {
        widen_outputs(*this);
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& outputs) override
    {
        d_channel.apply(port_spans<const sample>(inputs, items),
                        port_spans<sample>(outputs, items));
        d_tags.pass(items);
        return items;
    }

private:
    multipath_channel d_channel;
    tag_carrier d_tags{ *this };
};

} // namespace

multipath::sptr multipath::make(const multipath_profile& profile,
                                double sample_rate,
                                double doppler_hz,
                                int tx_antennas,
                                int rx_antennas,
                                std::uint64_t seed)
{
    return gnuradio::make_block_sptr<multipath_impl>(
        multipath_config{ profile, sample_rate, doppler_hz }, tx_antennas, rx_antennas,
        seed);
}

} // namespace gr::iterlink
