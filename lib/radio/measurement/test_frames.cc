// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/test_frames.h"

#include "iteration/frame_transmitter.h"
#include "radio/burst_modem.h"
#include "util/random.h"

namespace gr::iterlink {
namespace {

test_frames frames_of(const modem& parts, int frames, const test_header& header, int node)
{
    const std::size_t data_bits = parts.code->data_bits();
    const std::size_t coded_bits = parts.code->coded_bits();
    const std::size_t symbols =
        parts.signal.points().symbols_for(parts.code->coded_bits());
    test_frames made{ std::vector<std::uint8_t>(frames * data_bits),
                      std::vector<std::uint8_t>(frames * coded_bits),
                      std::vector<sample>(frames * symbols),
                      antenna_symbols(parts.signal.tx_antennas(),
                                      std::vector<sample>(std::size_t{ 1 } * frames *
                                                          parts.slots())) };
    random_stream(std::uint64_t{ header.sender } << 32 | header.serial, node)
        .draw_bits(made.data);
    std::vector<std::uint8_t> scrambled = made.data;
    scramble(scrambled, node);
    for (std::size_t frame = 0; frame < static_cast<std::size_t>(frames); ++frame) {
        const auto coded = std::span(made.coded).subspan(frame * coded_bits, coded_bits);
        const auto mapped = std::span(made.mapped).subspan(frame * symbols, symbols);
        parts.code->encode(std::span(scrambled).subspan(frame * data_bits, data_bits),
                           coded);
        parts.signal.points().map(coded, mapped);
        spread_frame(parts, mapped, frame, made.antennas);
    }
    return made;
}

void add_modulo_2(const std::vector<std::uint8_t>& bits, std::vector<std::uint8_t>& sum)
{
    std::transform(bits.begin(), bits.end(), sum.begin(), sum.begin(), std::bit_xor());
}

} // namespace

test_frames test_frames::of(const modem& parts, int frames, const test_header& header)
{
    test_frames both = frames_of(parts, frames, header, 0);
    if (!parts.detection->shape().separate_transmitters)
        return both;
    test_frames second = frames_of(parts, frames, header, 1);
    add_modulo_2(second.data, both.data);
    add_modulo_2(second.coded, both.coded);
    both.mapped.clear();
    both.antennas.push_back(std::move(second.antennas[0]));
    return both;
}

} // namespace gr::iterlink
