// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/relay_demapper.h>

#include "blocks/support/frame_block.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <atomic>

namespace gr::iterlink {
namespace {

class relay_demapper_impl final : public frame_block<relay_demapper, float, float>
{
public:
    relay_demapper_impl(const two_way_link& link, double snr_db, bool priors)
        : gr::block("relay_demapper", inputs(priors ? 3 : 2), ports<float>(1)),
          frame_block(
              { 2 * link.modem.slots(), 4 * link.modem.slots(), link.modem.coded_bits() },
              link.modem.coded_bits(),
              short_frame::drop),
          d_signal(link.modem.signal()),
          d_demapper(d_signal.make_stage(link.modem.coded_bits())),
          d_observations(d_demapper->coded_size() / 2),
          d_variance(noise_variance(snr_db))
    {
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    static io_signature::sptr inputs(int count)
    {
        return io_signature::makev(count, count,
                                   { sizeof(sample), 2 * sizeof(sample), sizeof(float) });
    }

    static std::span<const sample> as_samples(std::span<const float> parts)
    {
        return { reinterpret_cast<const sample*>(parts.data()), parts.size() / 2 };
    }

    void process(const frames<float>& in, frames<float>& out) override
    {
        out[0].resize(d_demapper->data_size());
        d_signal.observe(std::array{ as_samples(in[0]) }, as_samples(in[1]), d_variance,
                         d_observations);
        soft_io io{ .coded_prior = as_floats(d_observations), .data_extrinsic = out[0] };
        if (in.size() > 2)
            io.data_prior = in[2];
        d_demapper->reset();
        d_demapper->update(io);
    }

    superposed_signal d_signal;
    std::unique_ptr<siso> d_demapper;
    std::vector<sample> d_observations;
    std::atomic<double> d_variance;
};

} // namespace

relay_demapper::sptr
relay_demapper::make(const two_way_link& link, double snr_db, bool priors)
{
    return gnuradio::make_block_sptr<relay_demapper_impl>(link, snr_db, priors);
}

} // namespace gr::iterlink
