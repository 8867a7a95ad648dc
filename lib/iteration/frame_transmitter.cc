// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_transmitter.h"

namespace gr::iterlink {

std::vector<sample> encode_and_map(const modem& parts, std::span<const std::uint8_t> data)
{
    std::vector<std::uint8_t> coded(parts.code->coded_bits());
    std::vector<sample> symbols(
        parts.signal.points().symbols_for(parts.code->coded_bits()));
    parts.code->encode(data, coded);
    parts.signal.points().map(coded, symbols);
    return symbols;
}

void spread_frame(const modem& parts,
                  std::span<const sample> symbols,
                  std::size_t frame,
                  antenna_symbols& antennas)
{
    differential_alamouti::encoder memory;
    parts.signal.encode(symbols,
                        spans_of<sample>(antennas, frame * parts.slots(), parts.slots()),
                        memory);
}

antenna_symbols modulate_frames(const modem& parts, std::span<const std::uint8_t> data)
{
    const std::size_t data_bits = parts.code->data_bits();
    const std::size_t frames = data.size() / data_bits;
    antenna_symbols antennas(parts.signal.tx_antennas());
    for (std::vector<sample>& antenna : antennas)
        antenna.resize(frames * parts.slots());
    const std::size_t coded_bits = parts.code->coded_bits();
    std::vector<std::uint8_t> coded(frames * coded_bits);
    std::vector<sample> symbols(
        parts.signal.points().symbols_for(parts.code->coded_bits()));
    encode_frames(*parts.code, data.first(frames * data_bits), coded);
    for (std::size_t frame = 0; frame < frames; ++frame) {
        parts.signal.points().map(
            std::span(coded).subspan(frame * coded_bits, coded_bits), symbols);
        spread_frame(parts, symbols, frame, antennas);
    }
    return antennas;
}

} // namespace gr::iterlink
