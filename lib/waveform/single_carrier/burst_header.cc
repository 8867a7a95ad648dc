// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/burst_header.h"

#include "util/big_endian.h"
#include "waveform/single_carrier/header_code.h"

#include <bit>

namespace gr::iterlink::single_carrier {

burst_header
burst_header::of(const burst_label& label, int tx_antennas, std::size_t payload_symbols)
{
    return { .tx_antennas = tx_antennas,
             .link = label.link,
             .payload_symbols = static_cast<int>(payload_symbols),
             .description_bytes = static_cast<int>(label.description.size()),
             .number = label.number };
}

std::vector<std::uint8_t> burst_header::write() const
{
    std::vector<std::uint8_t> written(bytes);
    std::span out(written);
    write_big_endian(out, 1, version);
    write_big_endian(out, 1,
                     (is_postamble ? 128 : 0) |
                         std::countr_zero<unsigned>(tx_antennas) << 5 | link);
    write_big_endian(
        out, 4, static_cast<std::uint64_t>(payload_symbols) << 12 | description_bytes);
    write_big_endian(out, 1, number);
    return written;
}

burst_header burst_header::read(std::span<const std::uint8_t> from)
{
    const auto field = [&](std::size_t count) {
        return static_cast<std::uint32_t>(read_big_endian(from, count));
    };
    burst_header header{ .version = static_cast<int>(field(1)) };
    const auto flags = static_cast<int>(field(1));
    header.is_postamble = flags >= 128;
    header.tx_antennas = 1 << (flags >> 5 & 3);
    header.link = flags & 31;
    const std::uint32_t sizes = field(4);
    header.payload_symbols = static_cast<int>(sizes >> 12);
    header.description_bytes = static_cast<int>(sizes & 4095);
    header.number = static_cast<int>(field(1));
    return header;
}

int burst_header::fixed_symbols()
{
    return sync_symbols + header_code::symbols_for(bytes);
}

int burst_header::preamble_symbols() const
{
    return fixed_symbols() + header_code::symbols_for(description_bytes);
}

bool burst_header::plausible() const
{
    return version == current_version && tx_antennas <= 4 && payload_symbols > 0 &&
           description_bytes <= burst_label::most_description_bytes &&
           burst_symbols() <= most_symbols;
}

} // namespace gr::iterlink::single_carrier
