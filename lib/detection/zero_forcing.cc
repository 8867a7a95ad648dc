// SPDX-License-Identifier: GPL-3.0-or-later
#include "detection/zero_forcing.h"

#include <Eigen/Cholesky>

#include <array>

namespace gr::iterlink {
namespace {

constexpr int most_unknowns = 8;
using gram_matrix =
    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, 0, most_unknowns, most_unknowns>;
using real_vector = Eigen::Matrix<float, Eigen::Dynamic, 1, 0, most_unknowns>;

//! What the antennas send in one block when one part of one symbol is 1.
std::vector<antenna_symbols> dispersion_matrices(const space_time_code& signal)
{
    const std::size_t slots = signal.block_slots();
    std::vector<antenna_symbols> matrices;
    for (std::size_t part = 0; part < 2 * slots; ++part) {
        std::vector<sample> symbols(slots);
        symbols[part / 2] = part % 2 == 0 ? sample(1, 0) : sample(0, 1);
        antenna_symbols& sent =
            matrices.emplace_back(signal.tx_antennas(), std::vector<sample>(slots));
        differential_alamouti::encoder unused;
        signal.encode(symbols, spans_of<sample>(sent), unused);
    }
    return matrices;
}

std::vector<sample> equalise_coherent(const space_time_code& signal,
                                      const antenna_symbols& received,
                                      std::span<const sample> channel)
{
    const std::vector<antenna_symbols> matrices = dispersion_matrices(signal);
    const std::size_t unknowns = matrices.size();
    const std::size_t senders = signal.tx_antennas();
    std::vector<sample> symbols;
    // The normal equations A' A x = A' y of one block, with a ridge against a dead
    // channel.
    const auto size = static_cast<Eigen::Index>(unknowns);
    const gram_matrix ridge = 1e-9F * gram_matrix::Identity(size, size);
    gram_matrix gram = ridge;
    real_vector matched = real_vector::Zero(size);
    for (std::size_t slot = 0; slot < received[0].size(); ++slot) {
        const std::size_t in_block = slot % signal.block_slots();
        for (const std::vector<sample>& antenna : received) {
            std::array<sample, most_unknowns> terms{};
            for (std::size_t part = 0; part < unknowns; ++part)
                for (std::size_t sender = 0; sender < senders; ++sender)
                    terms[part] += channel[sender] * matrices[part][sender][in_block];
            channel = channel.subspan(senders);
            for (Eigen::Index row = 0; row < size; ++row) {
                matched[row] += std::real(std::conj(terms[row]) * antenna[slot]);
                for (Eigen::Index column = 0; column <= row; ++column)
                    gram(row, column) += std::real(std::conj(terms[row]) * terms[column]);
            }
        }
        if (2 * (in_block + 1) == unknowns) {
            const real_vector parts = gram.ldlt().solve(matched);
            for (Eigen::Index row = 0; row < size; row += 2)
                symbols.emplace_back(parts[row], parts[row + 1]);
            gram = ridge;
            matched.setZero();
        }
    }
    return symbols;
}

std::vector<sample> equalise_differential(const space_time_code& signal,
                                          const antenna_symbols& received,
                                          std::size_t frame_slots)
{
    // A block is sent scaled to a unitary matrix, and all blocks have one energy.
    std::array<sample, 2> any_block;
    signal.points().map(std::vector<std::uint8_t>(signal.block_bits()), any_block);
    const float amplitude = std::sqrt(std::norm(any_block[0]) + std::norm(any_block[1]));
    std::vector<sample> symbols;
    for (std::size_t slot = 0; slot < received[0].size(); slot += 2) {
        if (slot % frame_slots == 0)
            continue;
        sample first = 0;
        sample second = 0;
        float power = 1e-9F;
        for (const std::vector<sample>& antenna : received) {
            const sample* before = &antenna[slot - 2];
            const sample* now = &antenna[slot];
            first += now[0] * std::conj(before[0]) + std::conj(now[1]) * before[1];
            second += now[0] * std::conj(before[1]) - std::conj(now[1]) * before[0];
            power += std::norm(before[0]) + std::norm(before[1]);
        }
        const float scale = amplitude / power;
        symbols.insert(symbols.end(), { scale * first, scale * second });
    }
    return symbols;
}

} // namespace

received_symbols received_symbols::of(symbol_source& source,
                                      std::size_t tx_antennas,
                                      std::size_t most_slots)
{
    const std::size_t slots = std::min(most_slots, source.slots());
    received_symbols read{ { source.rx_antennas(), std::vector<sample>(slots) },
                           std::vector<sample>(slots * source.rx_antennas() *
                                               tx_antennas) };
    source.read(0, spans_of<sample>(read.antennas), read.channel);
    return read;
}

std::vector<sample> equalise(const space_time_code& signal,
                             std::size_t frame_slots,
                             const received_symbols& received)
{
    return signal.coherent()
               ? equalise_coherent(signal, received.antennas, received.channel)
               : equalise_differential(signal, received.antennas, frame_slots);
}

std::vector<sample> equalise_superposed(const received_symbols& received)
{
    std::vector<sample> symbols = received.antennas[0];
    const std::size_t paths = 2 * received.antennas.size();
    for (std::size_t slot = 0; slot < symbols.size(); ++slot) {
        const sample first_path = received.channel[slot * paths];
        symbols[slot] *= std::conj(first_path) / (std::norm(first_path) + 1e-9F);
    }
    return symbols;
}

} // namespace gr::iterlink
