// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/relay_transmitter.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class relay_transmitter_impl final : public frame_block<relay_transmitter, float, sample>
{
public:
    explicit relay_transmitter_impl(const two_way_link& link)
        : gr::block("relay_transmitter", ports<float>(1), ports<sample>(1)),
          frame_block({ link.modem.data_bits() }, link.modem.slots(), short_frame::drop),
          d_link(link),
          d_packet(link.format.packet_bytes())
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<float>& in, frames<sample>& out) override
    {
        const bool crc_valid = d_link.format.unpack(in[0], d_packet);
        out[0] = crc_valid ? d_link.modulate(d_packet, true)
                           : std::vector<sample>(d_link.modem.slots());
        d_forwarded += crc_valid ? 1 : 0;
        publish(*this, stats_port(),
                { { "exchanges", ++d_exchanges }, { "forwarded", d_forwarded } });
    }

    two_way_link d_link;
    std::vector<std::uint8_t> d_packet;
    std::int64_t d_exchanges = 0;
    std::int64_t d_forwarded = 0;
};

} // namespace

relay_transmitter::sptr relay_transmitter::make(const two_way_link& link)
{
    return gnuradio::make_block_sptr<relay_transmitter_impl>(link);
}

} // namespace gr::iterlink
