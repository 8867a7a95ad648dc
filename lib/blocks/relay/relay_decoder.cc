// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/relay_decoder.h>

#include "blocks/support/frame_block.h"
#include "blocks/support/pass_counter.h"
#include "iteration/frame_receiver.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <atomic>

namespace gr::iterlink {
namespace {

class relay_decoder_impl final : public frame_block<relay_decoder, sample, float>
{
public:
    relay_decoder_impl(const two_way_link& link, double snr_db)
        : gr::block("relay_decoder", antennas_and_channel(1, 2), ports<float>(1)),
          frame_block({ link.modem.slots(), 2 * link.modem.slots() },
                      link.modem.data_bits(),
                      short_frame::drop),
          d_receiver(link.modem.uplink(), 1),
          d_variance(noise_variance(snr_db))
    {
        message_port_register_out(stats_port());
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    void process(const frames<sample>& in, frames<float>& out) override
    {
        stored_symbols source({ in[0] }, in[1], d_variance);
        const decoded_frames& decoded = d_receiver.decode(source);
        out[0].assign(decoded.posteriors.begin(), decoded.posteriors.end());
        publish(*this, stats_port(), d_counter.count(decoded.total_passes()));
    }

    frame_receiver d_receiver;
    pass_counter d_counter;
    std::atomic<double> d_variance;
};

} // namespace

relay_decoder::sptr relay_decoder::make(const two_way_link& link, double snr_db)
{
    return gnuradio::make_block_sptr<relay_decoder_impl>(link, snr_db);
}

} // namespace gr::iterlink
