// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/node_receiver.h>

#include "blocks/support/frame_block.h"
#include "iteration/frame_receiver.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <atomic>
#include <cstring>

namespace gr::iterlink {
namespace {

class node_receiver_impl final
    : public frame_block<node_receiver, std::uint8_t, std::uint8_t>
{
public:
    node_receiver_impl(const two_way_link& link, double snr_db)
        : gr::block("node_receiver",
                    io_signature::makev(2, 2, { sizeof(sample), 1 }),
                    ports<std::uint8_t>(1)),
          frame_block(
              { link.modem.slots() * int{ sizeof(sample) }, link.format.packet_bytes() },
              link.format.packet_bytes(),
              short_frame::drop_quietly),
          d_format(link.format),
          d_receiver(link.modem.hop(), 1),
          d_samples(link.modem.slots()),
          d_channel(d_samples.size(), 1),
          d_variance(noise_variance(snr_db))
    {
        message_port_register_out(stats_port());
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    void process(const frames<std::uint8_t>& in, frames<std::uint8_t>& out) override
    {
        std::memcpy(static_cast<void*>(d_samples.data()), in[0].data(), in[0].size());
        stored_symbols source({ d_samples }, d_channel, d_variance);
        const decoded_frames& decoded = d_receiver.decode(source);

        std::vector<std::uint8_t>& packet = out[0];
        packet.resize(in[1].size());
        const bool crc_valid = d_format.unpack(decoded.posteriors, packet);
        for (std::size_t byte = 0; byte < packet.size(); ++byte)
            packet[byte] = crc_valid ? packet[byte] ^ in[1][byte] : 0;
        d_kept += crc_valid ? 1 : 0;
        publish(*this, stats_port(),
                { { "packets_seen", ++d_seen }, { "packets_kept", d_kept } });
    }

    relay_format d_format;
    frame_receiver d_receiver;
    std::vector<sample> d_samples;
    std::vector<sample> d_channel;
    std::atomic<double> d_variance;
    std::int64_t d_seen = 0;
    std::int64_t d_kept = 0;
};

} // namespace

node_receiver::sptr node_receiver::make(const two_way_link& link, double snr_db)
{
    return gnuradio::make_block_sptr<node_receiver_impl>(link, snr_db);
}

} // namespace gr::iterlink
