// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/packet_selector.h>

#include "blocks/support/frame_block.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class packet_selector_impl final
    : public frame_block<packet_selector, float, std::uint8_t>
{
public:
    explicit packet_selector_impl(const packet_format& format)
        : gr::block("packet_selector", ports<float>(1), ports<std::uint8_t>(1)),
          frame_block(
              { format.frame_bits() },
              format.packets() * format.packet_bytes(),
              short_frame::drop_quietly) // the zeros that fill a code's last frame
          ,
          d_format(format)
    {
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<float>& in, frames<std::uint8_t>& out) override
    {
        selected_packets selected = d_format.select(in[0]);
        std::sort(selected.kept.begin(), selected.kept.end());
        const std::size_t bytes = d_format.packet_bytes();
        out[0].clear();
        for (const int index : selected.kept) {
            const std::uint8_t* packet = &selected.bytes[index * bytes];
            out[0].insert(out[0].end(), packet, packet + bytes);
        }
        d_seen += d_format.packets();
        d_kept += std::ssize(selected.kept);
        publish(*this, stats_port(),
                { { "packets_seen", d_seen }, { "packets_kept", d_kept } });
    }

    packet_format d_format;
    std::int64_t d_seen = 0;
    std::int64_t d_kept = 0;
};

} // namespace

packet_selector::sptr packet_selector::make(const packet_format& format)
{
    return gnuradio::make_block_sptr<packet_selector_impl>(format);
}

} // namespace gr::iterlink
