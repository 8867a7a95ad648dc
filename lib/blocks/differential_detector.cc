// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/differential_detector.h>

#include "blocks/frame_block.h"
#include "blocks/pass_counter.h"
#include "modulation/tracking_detection.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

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
                      signal.observations_for(frame_bits),
                      short_frame::drop),
          d_signal(signal),
          d_symbols(signal.observations_for(frame_bits))
    {
        if (signal.coherent())
            refuse("the differential detector needs space_time differential");
        tracking::require_tracked_antennas(signal, rx_antennas);
        message_port_register_out(stats_port());
    }

private:
    void process(const frames<sample>& in, frames<sample>& out) override
    {
        out[0].resize(d_symbols);
        const double snr = d_signal.detect_blindly(spans_of<const sample>(in), out[0]);
        publish(*this, stats_port(), effective_snr(snr));
    }

    space_time_code d_signal;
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
