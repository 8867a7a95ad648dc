// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/channel_estimator.h"

#include "channel/rotation.h"
#include "modulation/code_matrix.h"
#include "waveform/wiener_smoother.h"

#include <algorithm>

namespace gr::iterlink {

channel_estimator::channel_estimator(const pilot_layout& layout,
                                     const antenna_symbols& payload)
    : d_layout(layout),
      d_payload(payload)
{
    const int blocks = static_cast<int>(payload[0].size()) / layout.period() + 1;
    const float energy =
        static_cast<float>(layout.antennas) * layout.amplitude * layout.amplitude;
    std::vector<std::complex<double>> steps(layout.antennas);
    for (const auto& received : payload) {
        for (int antenna = 0; antenna < layout.antennas; ++antenna) {
            std::vector<sample>& path = d_paths.emplace_back(blocks);
            for (int block = 0; block < blocks; ++block) {
                for (int slot = 0; slot < layout.antennas; ++slot)
                    path[block] += received[block * layout.period() + slot] *
                                   std::conj(layout.pilot(block, slot, antenna)) / energy;
                steps[antenna] +=
                    block == 0 ? 0 : path[block] * std::conj(path[block - 1]);
            }
        }
    }
    // Each antenna's own carrier offset would only widen the band that the smoother must
    // keep.
    const int cells = layout.period() / cell;
    for (const auto step : steps)
        d_offsets.push_back(std::arg(step) / (full_turn * cells));
    turn(d_paths, -cells);
    const smoothing_report report = smooth(d_paths, cells, 0.4);
    turn(d_paths, 1);
    d_noise = report.noise * energy;
    d_excess = report.kept;
}

void channel_estimator::turn(antenna_symbols& tracks, double cells) const
{
    for (std::size_t path = 0; path < tracks.size(); ++path)
        rotate(tracks[path], 0, d_offsets[path % d_offsets.size()] * cells,
               tracks[path].data());
}

void channel_estimator::gains_at(int slot, sample* gains) const
{
    const float place = cell_of(slot);
    const int before =
        std::clamp(static_cast<int>(place), 0, static_cast<int>(d_paths[0].size()) - 2);
    for (const auto& path : d_paths)
        *gains++ = path[before] + (place - static_cast<float>(before)) *
                                      (path[before + 1] - path[before]);
}

void channel_estimator::read(int first,
                             int count,
                             antenna_symbols& samples,
                             std::vector<sample>& gains) const
{
    samples.resize(d_payload.size());
    for (auto& antenna : samples)
        antenna.resize(count);
    gains.resize(count * d_paths.size());
    for (int slot = 0; slot < count; ++slot) {
        const int place = d_layout.place_of(first + slot);
        for (std::size_t antenna = 0; antenna < samples.size(); ++antenna)
            samples[antenna][slot] = d_payload[antenna][place];
        gains_at(place, &gains[slot * d_paths.size()]);
    }
}

void channel_estimator::refine(const antenna_symbols& means,
                               std::span<const float> variances)
{
    const antenna_symbols sent = d_layout.insert(means);
    std::vector<float> doubts(sent[0].size());
    for (int slot = 0; slot < std::ssize(variances); ++slot)
        doubts[d_layout.place_of(slot)] = variances[slot];

    const float step = 1 / (cell * d_layout.amplitude * d_layout.amplitude);
    antenna_symbols tracks = d_paths;
    double misfit = 0;
    const auto fit = [&]<std::size_t Senders>(const code_matrix<Senders>& /*unrolls*/,
                                              std::size_t to) {
        std::array<const sample*, Senders> paths;
        std::array<const sample*, Senders> symbols;
        std::array<sample*, Senders> fitted;
        for (std::size_t from = 0; from < Senders; ++from) {
            paths[from] = d_paths[to * Senders + from].data();
            symbols[from] = sent[from].data();
            fitted[from] = tracks[to * Senders + from].data();
        }
        const int last = static_cast<int>(tracks[0].size()) - 1;
        for (int slot = 0; slot < std::ssize(doubts); ++slot) {
            const float place = cell_of(slot);
            const int before = std::clamp(static_cast<int>(place), 0, last - 1);
            const float along = place - static_cast<float>(before);
            const int nearest = before + (along >= 0.5F ? 1 : 0);
            std::array<sample, Senders> gains;
            sample residue = d_payload[to][slot];
            float power = 0;
            for (std::size_t from = 0; from < Senders; ++from) {
                gains[from] = paths[from][before] +
                              along * (paths[from][before + 1] - paths[from][before]);
                residue -= gains[from] * symbols[from][slot];
                power += std::norm(gains[from]);
            }
            const float doubt = doubts[slot];
            misfit += std::norm(residue) + power * doubt;
            for (std::size_t from = 0; from < Senders; ++from)
                fitted[from][nearest] +=
                    step *
                    (std::conj(symbols[from][slot]) * residue - gains[from] * doubt);
        }
    };
    for (std::size_t to = 0; to < d_payload.size(); ++to)
        with_code_matrix(d_layout.antennas, [&](const auto& matrix) { fit(matrix, to); });
    turn(tracks, -1);
    const smoothing_report report = smooth(tracks, 1, 0.25);
    turn(tracks, 1);
    d_paths = std::move(tracks);
    // Fitting takes one such share out of the misfit, and puts another into the gains.
    d_excess = 2 * report.kept * d_layout.antennas / cell;
    d_noise = misfit / static_cast<double>(doubts.size() * d_payload.size());
}

} // namespace gr::iterlink
