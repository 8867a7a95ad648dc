// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/burst_modem.h"

#include "iteration/frame_transmitter.h"
#include "util/random.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

std::vector<std::uint8_t> scrambling_sequence(std::size_t bits, int sender)
{
    constexpr std::uint64_t first_seed = 3;
    std::vector<std::uint8_t> flips(bits);
    random_stream(first_seed + sender).draw_bits(flips);
    return flips;
}

} // namespace

void scramble(std::span<std::uint8_t> bits, int sender)
{
    std::transform(bits.begin(), bits.end(),
                   scrambling_sequence(bits.size(), sender).begin(), bits.begin(),
                   std::bit_xor());
}

void descramble(std::span<float> llrs, int sender)
{
    std::transform(llrs.begin(), llrs.end(),
                   scrambling_sequence(llrs.size(), sender).begin(), llrs.begin(),
                   [](float llr, std::uint8_t flip) {
                       return llr * static_cast<float>(1 - 2 * flip);
                   });
}

antenna_symbols modulate_burst(const waveform& carrier,
                               const burst_label& label,
                               const modem& parts,
                               std::vector<std::uint8_t> data)
{
    scramble(data);
    return carrier.modulate(label, frame_layout::of(parts), modulate_frames(parts, data));
}

} // namespace gr::iterlink
