// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/channel_estimator.h"

#include "channel/rotation.h"
#include "waveform/mean_powers.h"
#include "waveform/wiener_smoother.h"

#include <algorithm>

namespace gr::iterlink::single_carrier {

channel_estimator::channel_estimator(const pilot_layout& layout,
                                     const antenna_symbols& payload,
                                     std::size_t data_slots,
                                     std::span<const float> kept)
    : d_layout(layout),
      d_payload(payload),
      d_data_slots(data_slots),
      d_kept(kept)
{
    const int blocks = static_cast<int>(payload[0].size()) / layout.period() + 1;
    const float energy =
        static_cast<float>(layout.antennas) * layout.amplitude * layout.amplitude;
    std::vector<std::complex<double>> lag_products(layout.antennas);
    for (const auto& received : payload) {
        for (int antenna = 0; antenna < layout.antennas; ++antenna) {
            std::vector<sample>& path = d_paths.emplace_back(blocks);
            for (int block = 0; block < blocks; ++block) {
                for (int slot = 0; slot < layout.antennas; ++slot)
                    path[block] += received[block * layout.period() + slot] *
                                   std::conj(layout.pilot(block, slot, antenna)) / energy;
                lag_products[antenna] +=
                    block == 0 ? 0 : path[block] * std::conj(path[block - 1]);
            }
        }
    }
    // Each antenna's own frequency offset is removed while smoothing, since it would
    // widen the band that the smoother must keep.
    const int cells = layout.period() / cell;
    for (const auto product : lag_products)
        d_offsets.push_back(std::arg(product) / (two_pi * cells));
    rotate_tracks(d_paths, -cells);
    const double heard = d_kept.empty() ? 1 : bridge_erased_pilots();
    const smoothing_report report = smooth(d_paths, cells, 0.4);
    rotate_tracks(d_paths, 1);
    d_noise = report.noise * energy / heard;
    d_excess = report.kept;
}

double channel_estimator::bridge_erased_pilots()
{
    const auto blocks = static_cast<int>(d_paths[0].size());
    std::vector<int> heard;
    for (int block = 0; block < blocks; ++block)
        if (!is_erased(block * d_layout.period()) &&
            !is_erased(block * d_layout.period() + d_layout.antennas - 1))
            heard.push_back(block);
    if (heard.empty())
        return 1;
    for (int block = 0; block < blocks; ++block) {
        const auto next = std::lower_bound(heard.begin(), heard.end(), block);
        const int after = next == heard.end() ? heard.back() : *next;
        const int before = next == heard.begin() ? after : *(next - 1);
        const float along = after == before ? 0
                                            : static_cast<float>(block - before) /
                                                  static_cast<float>(after - before);
        for (std::vector<sample>& path : d_paths)
            path[block] = (1 - along) * path[before] + along * path[after];
    }
    return 1.0 * static_cast<double>(heard.size()) / blocks;
}

void channel_estimator::rotate_tracks(antenna_symbols& tracks, double cells) const
{
    for (std::size_t path = 0; path < tracks.size(); ++path)
        rotate(tracks[path], 0, d_offsets[path % d_offsets.size()] * cells,
               tracks[path].data());
}

void channel_estimator::interpolate(int slot, sample* coefficients) const
{
    const float position = cell_of(slot);
    const int before = std::clamp(static_cast<int>(position), 0,
                                  static_cast<int>(d_paths[0].size()) - 2);
    for (const auto& path : d_paths)
        *coefficients++ = path[before] + (position - static_cast<float>(before)) *
                                             (path[before + 1] - path[before]);
}

double channel_estimator::read(std::size_t first,
                               antenna_outputs symbols,
                               std::span<sample> channel)
{
    for (std::size_t slot = 0; slot < symbols[0].size(); ++slot) {
        const int index = d_layout.index_of(static_cast<int>(first + slot));
        for (std::size_t antenna = 0; antenna < symbols.size(); ++antenna)
            symbols[antenna][slot] = d_payload[antenna][index];
        if (is_erased(index))
            std::fill_n(&channel[slot * d_paths.size()], d_paths.size(), 0);
        else
            interpolate(index, &channel[slot * d_paths.size()]);
    }
    return d_noise * (1 + d_excess);
}

std::vector<std::vector<float>>
channel_estimator::channel_powers(std::size_t points) const
{
    return mean_powers(d_paths, d_paths[0].size(), points);
}

antenna_symbols channel_estimator::impulse_responses() const
{
    antenna_symbols responses;
    for (const std::vector<sample>& path : d_paths)
        responses.push_back({ path[path.size() / 2] });
    return responses;
}

void channel_estimator::refine(const antenna_symbols& means,
                               std::span<const float> variances)
{
    const antenna_symbols sent = d_layout.insert(means);
    std::vector<float> slot_variances(sent[0].size());
    for (int slot = 0; slot < std::ssize(variances); ++slot)
        slot_variances[d_layout.index_of(slot)] = variances[slot];

    const float step = 1 / (cell * d_layout.amplitude * d_layout.amplitude);
    antenna_symbols tracks = d_paths;
    double residual_energy = 0;
    const auto fit = [&]<std::size_t Senders>(std::index_sequence<Senders> /*unrolls*/,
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
        for (int slot = 0; slot < std::ssize(slot_variances); ++slot) {
            if (is_erased(slot))
                continue;
            const float position = cell_of(slot);
            const int before = std::clamp(static_cast<int>(position), 0, last - 1);
            const float along = position - static_cast<float>(before);
            const int nearest = before + (along >= 0.5F ? 1 : 0);
            std::array<sample, Senders> coefficients;
            sample residual = d_payload[to][slot];
            float power = 0;
            for (std::size_t from = 0; from < Senders; ++from) {
                coefficients[from] =
                    paths[from][before] +
                    along * (paths[from][before + 1] - paths[from][before]);
                residual -= coefficients[from] * symbols[from][slot];
                power += std::norm(coefficients[from]);
            }
            const float variance = slot_variances[slot];
            residual_energy += std::norm(residual) + power * variance;
            for (std::size_t from = 0; from < Senders; ++from)
                fitted[from][nearest] +=
                    step * (std::conj(symbols[from][slot]) * residual -
                            coefficients[from] * variance);
        }
    };
    for (std::size_t to = 0; to < d_payload.size(); ++to) {
        if (d_layout.antennas == 1)
            fit(std::index_sequence<1>(), to);
        else if (d_layout.antennas == 2)
            fit(std::index_sequence<2>(), to);
        else
            fit(std::index_sequence<4>(), to);
    }
    rotate_tracks(tracks, -1);
    const smoothing_report report = smooth(tracks, 1, 0.25);
    rotate_tracks(tracks, 1);
    d_paths = std::move(tracks);
    // The fit's error counts twice: it hides that much noise from the residual, and it
    // adds as much to the detector's input.
    d_excess = 2 * report.kept * d_layout.antennas / cell;
    const auto heard =
        std::ssize(slot_variances) - std::count(d_kept.begin(), d_kept.end(), 0);
    d_noise = residual_energy / static_cast<double>(std::max<std::int64_t>(heard, 1) *
                                                    std::ssize(d_payload));
}

} // namespace gr::iterlink::single_carrier
