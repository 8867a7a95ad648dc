// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/coherent_detector.h>

#include "blocks/support/frame_block.h"
#include "util/checks.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/limits.h>

#include <atomic>

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {
namespace {

class coherent_detector_impl final : public frame_block<coherent_detector, sample, sample>
{
public:
    coherent_detector_impl(const space_time_code& signal,
                           int frame_bits,
                           double snr_db,
                           int rx_antennas)
        : gr::block("coherent_detector",
                    antennas_and_channel(
                        in_range("rx_antennas", rx_antennas, 1, limits::antennas),
                        signal.tx_antennas()),
                    ports<sample>(1)),
          frame_block(frame_sizes(signal.slots_for(frame_bits),
                                  rx_antennas,
                                  signal.tx_antennas()),
                      make_detector(signal)->observations_for(frame_bits),
                      short_frame::drop),
          d_detector(make_detector(signal)),
          d_observations(make_detector(signal)->observations_for(frame_bits)),
          d_variance(noise_variance(snr_db))
    {
        if (!signal.coherent())
            refuse(
                "space_time differential takes no gains: use the differential detector");
    }

    void set_snr_db(double snr_db) override { d_variance = noise_variance(snr_db); }

private:
    static std::vector<int> frame_sizes(int slots, int rx_antennas, int tx_antennas)
    {
        std::vector<int> sizes(rx_antennas, slots);
        sizes.push_back(slots * rx_antennas * tx_antennas);
        return sizes;
    }

    void process(const frames<sample>& in, frames<sample>& out) override
    {
        out[0].resize(d_observations);
        d_detector->observe(
            std::vector<std::span<const sample>>(in.begin(), in.end() - 1), in.back(),
            d_variance, out[0]);
    }

    detector::sptr d_detector;
    int d_observations;
    std::atomic<double> d_variance;
};

} // namespace

coherent_detector::sptr coherent_detector::make(const space_time_code& signal,
                                                int frame_bits,
                                                double snr_db,
                                                int rx_antennas)
{
    return gnuradio::make_block_sptr<coherent_detector_impl>(signal, frame_bits, snr_db,
                                                             rx_antennas);
}

} // namespace gr::iterlink
