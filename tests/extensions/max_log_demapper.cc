// SPDX-License-Identifier: GPL-3.0-or-later
// A detector for the tests only, and an example of how to add one: the max-log demapper.
#include <gnuradio/iterlink/detection/detector.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::iterlink {
namespace {

void demap_slot(const constellation& points, const detector_io& io, std::size_t slot)
{
    const int bits = points.bits_per_point();
    const std::span<const float> prior = io.prior.subspan(slot * bits, bits);
    std::vector best(bits, std::array{ -INFINITY, -INFINITY });
    for (int label = 0; label < 1 << bits; ++label) {
        float metric = 0;
        for (std::size_t path = slot * io.rx_antennas; path < (slot + 1) * io.rx_antennas;
             ++path)
            metric -=
                std::norm(io.received[path] - io.gains[path] * points.symbols()[label]) /
                std::max(io.noise_variances[slot], 1e-6F);
        for (int bit = 0; bit < bits; ++bit)
            metric += (label >> bit & 1) != 0 ? prior[bit] : 0;
        for (int bit = 0; bit < bits; ++bit)
            best[bit][label >> bit & 1] = std::max(best[bit][label >> bit & 1], metric);
    }
    for (int bit = 0; bit < bits; ++bit)
        io.extrinsic[slot * bits + bit] = best[bit][1] - best[bit][0] - prior[bit];
}

} // namespace

detector::sptr max_log_demapper(const space_time_code& signal, int rx_antennas)
{
    return custom_detector(
        signal, rx_antennas, [points = signal.points()](const detector_io& io) {
            for (std::size_t slot = 0; slot < io.frames * io.slots; ++slot)
                demap_slot(points, io, slot);
        });
}

} // namespace gr::iterlink
