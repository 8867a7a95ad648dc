// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/node_receiver.h>

#include "blocks/frame_block.h"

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
          d_signal(link.modem.signal().points()),
          d_loop(link.modem.hop().code->make_receiver(d_signal, link.modem.hop().loop)),
          d_samples(link.modem.slots()),
          d_gains(d_samples.size(), 1),
          d_observations(d_loop->coded_size() / 2),
          d_llrs(d_loop->data_size()),
          d_variance(noise_variance(snr_db))
    {
        message_port_register_out(stats_port());
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    void process(const frames<std::uint8_t>& in, frames<std::uint8_t>& out) override
    {
        std::memcpy(static_cast<void*>(d_samples.data()), in[0].data(), in[0].size());
        d_signal.detect(std::array{ std::span<const sample>(d_samples) }, d_gains,
                        d_variance, d_observations);
        d_loop->reset();
        d_loop->update(
            { .coded_prior = as_floats(d_observations), .data_extrinsic = d_llrs });
        std::vector<std::uint8_t>& packet = out[0];
        packet.resize(in[1].size());
        const bool sound = d_format.unpack(d_llrs, packet);
        for (std::size_t byte = 0; byte < packet.size(); ++byte)
            packet[byte] = sound ? packet[byte] ^ in[1][byte] : 0;
        d_kept += sound ? 1 : 0;
        publish(*this, stats_port(),
                { { "packets_seen", ++d_seen }, { "packets_kept", d_kept } });
    }

    relay_format d_format;
    space_time_code d_signal;
    std::unique_ptr<iterative_stage> d_loop;
    std::vector<sample> d_samples;
    std::vector<sample> d_gains;
    std::vector<sample> d_observations;
    std::vector<float> d_llrs;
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
