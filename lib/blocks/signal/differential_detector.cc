// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/differential_detector.h>

#include "blocks/support/frame_block.h"
#include "blocks/support/pass_counter.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <gnuradio/iterlink/detection/detector.h>

namespace gr::iterlink {
namespace {

class differential_detector_impl final
    : public frame_block<differential_detector, sample, sample>
{
public:
    differential_detector_impl(const space_time_code& signal,
                               int frame_bits,
                               int rx_antennas)
        : gr::block(
              "differential_detector",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<sample>(1)),
          frame_block(std::vector<int>(rx_antennas, signal.slots_for(frame_bits)),
                      make_detector(signal)->observations_for(frame_bits),
                      short_frame::drop),
          d_detector(make_detector(signal)),
          d_symbols(make_detector(signal)->observations_for(frame_bits))
    {
        if (signal.coherent())
            refuse("the differential detector needs space_time differential");
        d_detector->require_rx_antennas(rx_antennas);
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<sample>& out) override
    {
        out[0].resize(d_symbols);
        const double snr = d_detector->observe(spans_of<const sample>(in), {}, 0, out[0]);
        publish(*this, stats_port(), effective_snr(snr));
    }

    detector::sptr d_detector;
    int d_symbols;
};

} // namespace

differential_detector::sptr differential_detector::make(const space_time_code& signal,
                                                        int frame_bits,
                                                        int rx_antennas)
{
    return gnuradio::make_block_sptr<differential_detector_impl>(signal, frame_bits,
                                                                 rx_antennas);
}

} // namespace gr::iterlink
