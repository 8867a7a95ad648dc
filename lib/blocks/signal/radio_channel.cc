// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/radio_channel.h>

#include "blocks/support/stream_block.h"
#include "blocks/support/tag_carrier.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class radio_channel_impl final : public stream_block<radio_channel>
{
public:
    radio_channel_impl(const impairment_config& config,
                       int tx_antennas,
                       int rx_antennas,
                       std::uint64_t seed)
        : gr::block(
              "radio_channel",
              ports<sample>(in_range("tx_antennas", tx_antennas, 1, limits::antennas)),
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas))),
          stream_block(tx_antennas),
          d_channel(config, tx_antennas, rx_antennas, seed),
          d_tail(static_cast<std::size_t>(2 * config.delay) + 256 +
                 (config.multipath != nullptr ? multipath_channel::most_delay : 0))
    {
    }

    void set_snr_db(double snr_db) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_channel.set_snr_db(snr_db);
    }

private:
    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const int items = std::min(common_items(available), 1 << 14);
        const std::uint64_t first = next_item(0);
        for (std::size_t port = 0; port < inputs.size(); ++port)
            d_tags.take(port, items);
        pass(port_spans<const sample>(inputs, items));
        d_tags.give_all({ first, next_item(0) - first });
        consume_each(items);
    }

    void finish() override
    {
        const std::vector<sample> silence(d_tail);
        pass(std::vector(input_signature()->max_streams(), std::span(silence)));
    }

    void pass(antenna_inputs transmitted)
    {
        const gr::thread::scoped_lock guard(d_setlock);
        std::size_t port = 0;
        for (const auto& antenna : d_channel.apply(transmitted))
            emit(port++, antenna);
    }

    impairments d_channel;
    std::size_t d_tail; //!< the silence that brings the last samples through
    tag_carrier d_tags{ *this };
};

} // namespace

radio_channel::sptr radio_channel::make(const impairment_config& config,
                                        int tx_antennas,
                                        int rx_antennas,
                                        std::uint64_t seed)
{
    return gnuradio::make_block_sptr<radio_channel_impl>(config, tx_antennas, rx_antennas,
                                                         seed);
}

} // namespace gr::iterlink
