// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/coding/frame_decoder.h"

#include "blocks/coding/decoding_block.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <atomic>

namespace gr::iterlink {
namespace {

class frame_decoder_impl final : public decoding_block<frame_decoder>
{
public:
    frame_decoder_impl(const modem& parts, int threads)
        : gr::block("frame_decoder", inputs_of(parts), ports<float>(1)),
          decoding_block(parts, parts.slots(), threads),
          d_antennas(parts.channel.rx_antennas)
    {
        parts.detection->require_rx_antennas(parts.channel.rx_antennas);
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    static io_signature::sptr inputs_of(const modem& parts)
    {
        const int antennas = parts.channel.rx_antennas;
        return parts.signal.coherent()
                   ? antennas_and_channel(antennas, parts.signal.tx_antennas())
                   : ports<sample>(antennas);
    }

    job job_for(antenna_symbols frames) override
    {
        std::vector<sample> channel;
        if (frames.size() > d_antennas)
            channel = std::move(frames.back());
        frames.resize(d_antennas);
        return [frames = std::move(frames), channel = std::move(channel),
                variance = d_variance.load()](frame_receiver& receiver) {
            stored_symbols source(spans_of<const sample>(frames), channel, variance);
            return std::move(receiver.decode(source));
        };
    }

    std::size_t d_antennas;
    std::atomic<double> d_variance = 1;
};

} // namespace

frame_decoder::sptr frame_decoder::make(const modem& parts, int threads)
{
    return gnuradio::make_block_sptr<frame_decoder_impl>(parts, threads);
}

} // namespace gr::iterlink
