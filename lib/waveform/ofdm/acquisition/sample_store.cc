// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/sample_store.h"

#include "channel/rotation.h"
#include "util/checks.h"

namespace gr::iterlink::ofdm {

void sample_store::add(antenna_inputs samples)
{
    require_size("antennas", samples.size(), antennas());
    for (std::size_t antenna = 0; antenna < antennas(); ++antenna) {
        require_size("each antenna", samples[antenna].size(), samples[0].size());
        d_samples[antenna].insert(d_samples[antenna].end(), samples[antenna].begin(),
                                  samples[antenna].end());
    }
}

void sample_store::discard_before(std::int64_t time)
{
    if (time - d_first < 1 << 19)
        return;
    for (auto& kept : d_samples)
        kept.erase(kept.begin(), kept.begin() + (time - d_first));
    d_first = time;
}

void sample_store::read(std::size_t antenna,
                        std::int64_t time,
                        const carrier& undo,
                        std::span<sample> out) const
{
    const std::int64_t from = std::clamp(time, d_first, end());
    const std::int64_t to = std::clamp(time + std::ssize(out), d_first, end());
    if (to - from < std::ssize(out))
        std::fill(out.begin(), out.end(), 0);
    if (from < to)
        std::copy_n(&d_samples[antenna][from - d_first], to - from, &out[from - time]);
    if (undo.inverted)
        volk_32fc_conjugate_32fc(out.data(), out.data(), out.size());
    if (undo.frequency != 0)
        rotate(out,
               static_cast<double>(
                   std::fmod(-undo.frequency * static_cast<long double>(time), 1)),
               -undo.frequency, out.data());
}

void sample_store::demodulate(std::size_t antenna,
                              const numerology& size,
                              double time,
                              double early,
                              const carrier& undo,
                              std::vector<sample>& out) const
{
    const std::int64_t start = std::llround(time - early);
    spectrum period(size.subcarriers);
    read(antenna, start, undo, period);
    fourier_transform(period, fourier_direction::forward);
    // Starting early has delayed the symbol, which turns each subcarrier by its
    // frequency.
    const double step = (time - static_cast<double>(start)) / size.subcarriers;
    const int half = size.used() / 2;
    out.resize(out.size() + size.used());
    sample* added = &out[out.size() - size.used()];
    rotate(std::span(period).last(half), -half * step, step, added);
    rotate(std::span(period).subspan(1, half), step, step, added + half);
}

} // namespace gr::iterlink::ofdm
