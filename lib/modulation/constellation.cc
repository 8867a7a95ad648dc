// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/modulation/constellation.h>

#include "checks.h"
#include "modulation/labelling.h"

#include <gnuradio/iterlink/limits.h>

#include <numbers>

namespace gr::iterlink {

constellation::constellation(int bits_per_point, std::vector<sample> symbols)
    : d_bits_per_point(bits_per_point),
      d_symbols(std::move(symbols))
{
}

constellation constellation::sphere_packing(std::string_view labelling)
{
    const auto points = parse_labelling(labelling, 16,
                                        { { "gray", "0123456789abcdef" },
                                          { "anti-gray", "e3580db61ca7f249" },
                                          { "anti-gray-steep", "2f5894e3d0a76b1c" } });
    std::vector<sample> symbols;
    for (const int point : points) {
        const auto corner = [&](int bit) {
            return (point >> bit & 1) != 0 ? 0.5F : -0.5F;
        };
        for (const int bit : { 0, 2 })
            symbols.push_back(
                sample(corner(bit) + corner(bit + 1), corner(bit) - corner(bit + 1)) /
                std::numbers::sqrt2_v<float>);
    }
    return { 4, std::move(symbols) };
}

int constellation::symbols_for(int bits) const
{
    if (in_range("the coded bits in a frame", bits, 1, limits::coded_bits) %
            d_bits_per_point !=
        0)
        refuse(
            "the coded bits in a frame must be a multiple of the {} in a point, not {}",
            d_bits_per_point, bits);
    return bits / d_bits_per_point * symbols_per_point();
}

void constellation::map(std::span<const std::uint8_t> bits,
                        std::span<sample> symbols) const
{
    require_size("symbols", symbols.size(), symbols_for(static_cast<int>(bits.size())));
    const std::size_t width = symbols_per_point();
    const std::uint8_t* bit = bits.data();
    for (std::size_t first = 0; first < symbols.size(); first += width) {
        std::size_t label = 0;
        for (int place = 0; place < d_bits_per_point; ++place)
            label |= (*bit++ & 1U) << place;
        for (std::size_t symbol = 0; symbol < width; ++symbol)
            symbols[first + symbol] = d_symbols[label * width + symbol];
    }
}

} // namespace gr::iterlink
