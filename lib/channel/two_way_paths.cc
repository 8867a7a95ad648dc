// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/two_way_paths.h>

#include "util/checks.h"

namespace gr::iterlink {

two_way_paths::two_way_paths(double gain, double phase)
    : d_gain(in_range("gain", gain, 0, 100)),
      d_phase(in_range("phase", phase, -7, 7))
{
}

void two_way_paths::apply(std::span<const sample> first,
                          std::span<const sample> second,
                          std::span<sample> received,
                          std::span<sample> gains) const
{
    require_size("second", second.size(), first.size());
    require_size("received", received.size(), first.size());
    require_size("gains", gains.size(), 2 * first.size());
    const sample path(std::polar(d_gain, d_phase));
    for (std::size_t slot = 0; slot < first.size(); ++slot) {
        received[slot] = first[slot] + path * second[slot];
        gains[2 * slot] = 1;
        gains[2 * slot + 1] = path;
    }
}

} // namespace gr::iterlink
