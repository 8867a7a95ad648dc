// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/two_way_channel.h>

#include "blocks/support/ports.h"
#include "blocks/support/tag_carrier.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/channel/two_way_paths.h>

namespace gr::iterlink {
namespace {

class two_way_channel_impl final : public two_way_channel
{
public:
    two_way_channel_impl(double snr_db, double gain, double phase, std::uint64_t seed)
        : gr::sync_block("two_way_channel", ports<sample>(2), antennas_and_channel(1, 2)),
          d_variance(noise_variance(snr_db)),
          d_paths(gain, phase),
          d_noise(seed)
    {
        widen_outputs(*this);
    }

    void set_snr_db(double snr_db) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_variance = noise_variance(snr_db);
    }

    void set_path(double gain, double phase) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        d_paths = two_way_paths(gain, phase);
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& outputs) override
    {
        const gr::thread::scoped_lock guard(d_setlock);
        const auto sent = port_spans<const sample>(inputs, items);
        const std::span received(static_cast<sample*>(outputs[0]), items);
        d_paths.apply(sent[0], sent[1], received,
                      { static_cast<sample*>(outputs[1]), 2 * received.size() });
        d_noise.add(received, d_variance);
        d_tags.pass(items);
        return items;
    }

private:
    double d_variance;
    two_way_paths d_paths;
    gaussian_noise d_noise;
    tag_carrier d_tags{ *this };
};

} // namespace

two_way_channel::sptr
two_way_channel::make(double snr_db, double gain, double phase, std::uint64_t seed)
{
    return gnuradio::make_block_sptr<two_way_channel_impl>(snr_db, gain, phase, seed);
}

} // namespace gr::iterlink
