// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/modulation/constellation.h>

#include "util/bit_order.h"

#include <gnuradio/iterlink/limits.h>

#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <cstring>

namespace gr::iterlink {

constellation::constellation(std::vector<sample> symbols, int symbols_per_point)
    : d_bits_per_point(bits_for(
          "the number of points",
          std::ssize(symbols) / in_range("symbols_per_point", symbols_per_point, 1, 2))),
      d_symbols(std::move(symbols))
{
    require_size("symbols", d_symbols.size(),
                 symbols_per_point
                     << in_range("the bits of a point", d_bits_per_point, 1, 10));
    double energy = 0;
    for (const sample symbol : d_symbols)
        energy += std::norm(std::complex<double>(symbol)) / (1 << d_bits_per_point);
    if (!std::isnormal(energy))
        refuse("the points must be finite, and not all zero");
    for (sample& symbol : d_symbols)
        symbol = sample(std::complex<double>(symbol) / std::sqrt(energy));
}

constellation constellation::from_gnuradio(const std::vector<sample>& symbols,
                                           int symbols_per_point,
                                           const std::vector<int>& codes)
{
    const int bits = constellation(symbols, symbols_per_point).bits_per_point();
    if (!codes.empty())
        require_size("the constellation's code", codes.size(), 1U << bits);
    std::vector<sample> by_label;
    for (int label = 0; label < 1 << bits; ++label) {
        const int value = reversed(label, bits);
        const int point = codes.empty() ? value
                                        : in_range("each of the constellation's code",
                                                   codes[value], 0, (1 << bits) - 1);
        std::copy_n(&symbols[point * symbols_per_point], symbols_per_point,
                    std::back_inserter(by_label));
    }
    return constellation(std::move(by_label), symbols_per_point);
}

bool constellation::constant_modulus() const
{
    return std::all_of(d_symbols.begin(), d_symbols.end(), [&](sample symbol) {
        return std::abs(std::norm(symbol) - std::norm(d_symbols[0])) < 1e-5F;
    });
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
    const auto run = [=, points = d_symbols.data()](auto label_bits, auto width) {
        const std::uint8_t* bit = bits.data();
        for (std::size_t first = 0; first < symbols.size(); first += width) {
            std::size_t label = 0;
            if (label_bits == 4) {
                // The product moves the low bit of each byte into the top byte.
                label =
                    (boost::endian::load_little_u32(bit) & 0x01010101U) * 0x01020408U >>
                    24;
            } else {
                for (int position = 0; position < label_bits; ++position)
                    label |= (bit[position] & 1U) << position;
            }
            bit += label_bits;
            std::memcpy(&symbols[first], points + label * width, width * sizeof(sample));
        }
    };
    // The sizes that the built-in links use are unrolled.
    const std::integral_constant<int, 1> one;
    const std::integral_constant<int, 2> two;
    const std::integral_constant<int, 4> four;
    if (d_bits_per_point == 4)
        symbols_per_point() == 1 ? run(four, one) : run(four, two);
    else if (d_bits_per_point == 1 && symbols_per_point() == 1)
        run(one, one);
    else if (d_bits_per_point == 2 && symbols_per_point() == 1)
        run(two, one);
    else
        run(d_bits_per_point, symbols_per_point());
}

} // namespace gr::iterlink
