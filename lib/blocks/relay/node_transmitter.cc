// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/node_transmitter.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class node_transmitter_impl final
    : public frame_block<node_transmitter, std::uint8_t, sample>
{
public:
    node_transmitter_impl(const two_way_link& link, bool second)
        : gr::block("node_transmitter", ports<std::uint8_t>(1), ports<sample>(1)),
          frame_block({ link.format.packet_bytes() },
                      link.modem.slots(),
                      short_frame::pad_with_zeros),
          d_link(link),
          d_second(second)
    {
    }

private:
    void process(const frames<std::uint8_t>& in, frames<sample>& out) override
    {
        out[0] = d_link.modulate(in[0], d_second);
    }

    two_way_link d_link;
    bool d_second;
};

} // namespace

node_transmitter::sptr node_transmitter::make(const two_way_link& link, bool second)
{
    return gnuradio::make_block_sptr<node_transmitter_impl>(link, second);
}

} // namespace gr::iterlink
