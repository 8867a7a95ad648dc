// SPDX-License-Identifier: GPL-3.0-or-later
// Coherent detection of space-time block codes. Once every second slot is conjugated, a
// received block is linear in its symbols, y = H s + noise, and the matched filter H^H y
// is a sufficient statistic. The columns of H are orthogonal, except within the two pairs
// of the quasi-orthogonal code.
#include "modulation/code_matrix.h"
#include "modulation/observations.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

//! The matched filter's output for one block: z, e and c as observations.h defines them.
template <std::size_t Size>
struct matched_block {
    std::array<sample, Size> z{};
    float energy = 0;
    std::array<float, 2> coupling{};
};

template <std::size_t Size, class Antennas>
[[gnu::always_inline]] inline matched_block<Size>
matched_filter(const code_matrix<Size>& matrix,
               antenna_inputs received,
               Antennas antennas,
               const sample* gains,
               std::size_t first,
               float noise_variance)
{
    matched_block<Size> block;
#pragma GCC unroll 4
    for (std::size_t slot = 0; slot < Size; ++slot) {
        for (std::size_t antenna = 0; antenna < antennas; ++antenna) {
            const sample* coefficients =
                gains + ((first + slot) * antennas + antenna) * Size;
            const sample value = conjugated_in(slot, received[antenna][first + slot]);
            std::array<sample, Size> column;
            for (std::size_t from = 0; from < Size; ++from)
                column[matrix.symbols[slot][from]] =
                    conjugated_in(slot, coefficients[from]) * matrix.signs[slot][from];
            for (std::size_t symbol = 0; symbol < Size; ++symbol)
                block.z[symbol] += std::conj(column[symbol]) * value;
            block.energy += std::norm(column[0]);
            if constexpr (Size == 4)
                for (std::size_t pair = 0; pair < 2; ++pair)
                    block.coupling[pair] +=
                        std::imag(std::conj(column[2 * pair]) * column[2 * pair + 1]);
        }
    }
    const float scale = 1 / std::max(noise_variance, block.energy / highest_snr);
    block.energy *= scale;
    float size = block.energy;
    for (sample& z : block.z)
        size += std::norm(z *= 2 * scale);
    for (float& coupling : block.coupling)
        size += std::abs(coupling *= 2 * scale);
    return std::isfinite(size) ? block : matched_block<Size>();
}

//! Removes the interference within a pair, by treating the other symbol as Gaussian with
//! this `power` and integrating it out. Updates `z` and returns the new e.
float cancel_interference(std::span<sample, 2> z,
                          float energy,
                          float coupling,
                          float power,
                          sample phase_rotation)
{
    const sample interference(0, coupling / 2 / (energy + 1 / power));
    const sample first = z[0] - interference * z[1];
    z[1] = (z[1] + interference * z[0]) * std::conj(phase_rotation);
    z[0] = first;
    return energy - interference.imag() * coupling / 2;
}

} // namespace

void space_time_code::detect(antenna_inputs received,
                             std::span<const sample> gains,
                             double noise_variance,
                             std::span<sample> observations) const
{
    if (!coherent())
        refuse("space_time differential takes no gains: use the differential detector");
    in_range("the noise variance", noise_variance, 0, 1e30);
    const std::size_t slots = received[in_range("the number of receive antennas",
                                                received.size(), 1, limits::antennas) -
                                       1]
                                  .size();
    if (slots % block_slots() != 0)
        refuse("samples must come in blocks of {}, but there are {}", block_slots(),
               slots);
    for (const auto& antenna : received)
        require_size("each receive antenna", antenna.size(), slots);
    require_size("gains", gains.size(), slots * received.size() * tx_antennas());
    const observation_layout layout(*this);
    require_size("observations", observations.size(),
                 slots / layout.symbols * layout.items());

    const sample phase_rotation(std::polar(1.0, d_config.rotation));
    sample* out = observations.data();
    std::size_t index = 0;
    std::array<float, 2> weights{};
    const auto emit = [&](sample z, float weight) {
        *out++ = z;
        weights[index++] = weight;
        if (index < layout.symbols)
            return;
        if (layout.weighted)
            *out++ = { weights[0], weight };
        index = 0;
    };
    with_code_matrix(tx_antennas(), [&]<std::size_t Size>(
                                        const code_matrix<Size>& matrix) {
        for (std::size_t first = 0; first < slots; first += Size) {
            const auto match_on = [&](auto antennas) {
                return matched_filter(matrix, received, antennas, gains.data(), first,
                                      static_cast<float>(noise_variance));
            };
            auto block = received.size() == 1
                             ? match_on(std::integral_constant<std::size_t, 1>())
                             : match_on(received.size());
            if constexpr (Size == 4) {
                for (std::size_t pair = 0; pair < 2; ++pair) {
                    const std::span<sample, 2> z(&block.z[2 * pair], 2);
                    const float energy =
                        layout.joint_pair
                            ? block.energy
                            : cancel_interference(z, block.energy, block.coupling[pair],
                                                  1.0F / Size, phase_rotation);
                    emit(z[0], energy);
                    emit(z[1], layout.joint_pair ? block.coupling[pair] : energy);
                }
            } else {
                for (const sample z : block.z)
                    emit(z, block.energy);
            }
        }
    });
}

} // namespace gr::iterlink
