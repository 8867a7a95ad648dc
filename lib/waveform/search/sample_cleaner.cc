// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/search/sample_cleaner.h"

#include "util/checks.h"

namespace gr::iterlink {

void sample_cleaner::add(antenna_inputs samples, antenna_symbols& cleaned)
{
    require_size("antennas", samples.size(), d_cancellers.size());
    cleaned.resize(samples.size());
    for (std::size_t antenna = 0; antenna < samples.size(); ++antenna) {
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        cleaned[antenna].reserve(cleaned[antenna].size() + samples[0].size() +
                                 tone_canceller::block);
        d_cancellers[antenna].add(samples[antenna], cleaned[antenna]);
    }
}

void sample_cleaner::finish(antenna_symbols& cleaned)
{
    cleaned.resize(d_cancellers.size());
    for (std::size_t antenna = 0; antenna < cleaned.size(); ++antenna)
        d_cancellers[antenna].finish(cleaned[antenna]);
}

} // namespace gr::iterlink
