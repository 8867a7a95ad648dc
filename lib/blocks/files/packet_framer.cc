// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/packet_framer.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class packet_framer_impl final
    : public frame_block<packet_framer, std::uint8_t, std::uint8_t>
{
public:
    explicit packet_framer_impl(const packet_format& format)
        : gr::block("packet_framer", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          frame_block({ format.packets() * format.packet_bytes() },
                      format.frame_bits(),
                      short_frame::pad_with_zeros),
          d_format(format)
    {
    }

private:
    void process(const frames<std::uint8_t>& in, frames<std::uint8_t>& out) override
    {
        out[0].resize(d_format.frame_bits());
        d_format.pack(in[0], out[0]);
    }

    packet_format d_format;
};

} // namespace

packet_framer::sptr packet_framer::make(const packet_format& format)
{
    return gnuradio::make_block_sptr<packet_framer_impl>(format);
}

} // namespace gr::iterlink
