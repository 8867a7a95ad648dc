// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/header.h"

#include "waveform/ofdm/preamble.h"

#include <array>
#include <bit>

namespace gr::iterlink::ofdm {
namespace {

enum field {
    version_field,
    postamble,
    antennas,
    coherent,
    separate,
    subcarriers,
    prefix,
    slots,
    link_field,
    description,
    number_field,
    fields
};

//! In bits, from the top of the first byte.
constexpr std::array<int, fields> widths{ 4, 1, 2, 1, 1, 3, 10, 19, 5, 10, 8 };

} // namespace

header
header::of(const burst_label& label, const frame_layout& frames, const numerology& size)
{
    return { .frames = frames,
             .size = size,
             .link = label.link,
             .description_bytes = static_cast<int>(label.description.size()),
             .number = label.number };
}

std::vector<std::uint8_t> header::write() const
{
    const std::array<int, fields> values{
        version,
        is_postamble ? 1 : 0,
        std::countr_zero<unsigned>(frames.tx_antennas),
        frames.coherent ? 1 : 0,
        frames.separate_transmitters ? 1 : 0,
        std::countr_zero<unsigned>(size.subcarriers / numerology::fewest_subcarriers),
        size.prefix - 1,
        frames.slots,
        link,
        description_bytes,
        number
    };
    std::uint64_t word = 0;
    for (int index = 0; index < fields; ++index)
        word = word << widths[index] | (values[index] & ((1U << widths[index]) - 1));
    std::vector<std::uint8_t> written(bytes);
    for (auto byte = written.rbegin(); byte != written.rend(); ++byte, word >>= 8)
        *byte = word & 0xff;
    return written;
}

header header::read(std::span<const std::uint8_t> from)
{
    std::uint64_t word = 0;
    for (const std::uint8_t byte : from.first(bytes))
        word = word << 8 | byte;
    std::array<int, fields> values{};
    for (int index = fields - 1; index >= 0; word >>= widths[index--])
        values[index] = static_cast<int>(word & ((1U << widths[index]) - 1));
    return { values[version_field],
             values[postamble] == 1,
             { values[slots], 1 << values[antennas], values[coherent] == 1,
               values[separate] == 1 },
             { numerology::fewest_subcarriers << values[subcarriers],
               values[prefix] + 1 },
             values[link_field],
             values[description],
             values[number_field] };
}

bool header::plausible() const
{
    return version == current_version && size.valid() && frames.tx_antennas <= 4 &&
           frames.slots >= 1 && burst_samples() <= most_samples &&
           (!is_postamble || has_postamble());
}

int header::preamble_samples() const
{
    return preamble::sync_samples +
           (preamble::symbols_for(bytes) + preamble::symbols_for(description_bytes)) *
               preamble::size.symbol_samples();
}

} // namespace gr::iterlink::ofdm
