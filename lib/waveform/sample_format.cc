// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/waveform/sample_format.h>

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <array>
#include <bit>
#include <map>

namespace gr::iterlink {
namespace {

template <class Part>
float value_of(const std::uint8_t* from, bool swapped)
{
    std::array<std::uint8_t, sizeof(Part)> bytes;
    std::copy_n(from, bytes.size(), bytes.begin());
    if (swapped)
        std::reverse(bytes.begin(), bytes.end());
    const auto value = static_cast<float>(std::bit_cast<Part>(bytes));
    constexpr auto half_range =
        static_cast<float>(std::uint64_t{ 1 } << (8 * sizeof(Part) - 1));
    if constexpr (std::is_floating_point_v<Part>)
        return value;
    else
        return (std::is_signed_v<Part> ? value : value + 0.5F - half_range) / half_range;
}

template <class Part>
void decode_parts(const std::uint8_t* first,
                  std::size_t stride,
                  bool swapped,
                  std::span<sample> out)
{
    if (stride == 2 * sizeof(Part) && !swapped) {
        // The compiler vectorises this usual case.
        auto* parts = reinterpret_cast<float*>(out.data());
        for (std::size_t part = 0; part < 2 * out.size(); ++part)
            parts[part] = value_of<Part>(first + part * sizeof(Part), false);
        return;
    }
    for (sample& value : out) {
        value = { value_of<Part>(first, swapped),
                  value_of<Part>(first + sizeof(Part), swapped) };
        first += stride;
    }
}

//! No C++ type has three bytes, so each part becomes the top of an int32_t.
void decode_24_bit_parts(const std::uint8_t* first,
                         std::size_t stride,
                         bool swapped,
                         std::span<sample> out)
{
    const bool big_endian = swapped != (std::endian::native == std::endian::big);
    const auto part = [=](const std::uint8_t* from) {
        const std::uint32_t bits = std::uint32_t{ from[big_endian ? 0 : 2] } << 24 |
                                   from[1] << 16 | from[big_endian ? 2 : 0] << 8;
        return static_cast<float>(std::bit_cast<std::int32_t>(bits)) * 0x1p-31F;
    };
    for (sample& value : out) {
        value = { part(first), part(first + 3) };
        first += stride;
    }
}

} // namespace

sample_format::sample_format(const std::string& datatype, int channels)
    : d_channels(in_range("the channels of a recording", channels, 1, limits::antennas))
{
    static const std::map<std::string, decoder> decoders{
        { "cf32", decode_parts<float> },        { "cf64", decode_parts<double> },
        { "ci8", decode_parts<std::int8_t> },   { "cu8", decode_parts<std::uint8_t> },
        { "ci16", decode_parts<std::int16_t> }, { "cu16", decode_parts<std::uint16_t> },
        { "ci32", decode_parts<std::int32_t> }, { "cu32", decode_parts<std::uint32_t> },
        { "ci24", decode_24_bit_parts }
    };
    const bool big_endian = datatype.ends_with("_be");
    const std::string type = datatype.substr(
        0, datatype.size() - (big_endian || datatype.ends_with("_le") ? 3 : 0));
    if (!decoders.contains(type))
        refuse("the samples must be complex cf32, cf64, ci8, cu8, ci16, cu16, ci24, ci32 "
               "or cu32, not '{}'",
               datatype);
    d_decoder = decoders.at(type);
    d_part_bytes = std::stoul(type.substr(2)) / 8;
    d_swapped = big_endian != (std::endian::native == std::endian::big);
}

void sample_format::decode(std::span<const std::uint8_t> bytes,
                           antenna_outputs samples) const
{
    require_size("channels", samples.size(), d_channels);
    for (std::size_t channel = 0; channel < samples.size() && !bytes.empty(); ++channel) {
        require_size("bytes", bytes.size(), samples[channel].size() * item_bytes());
        d_decoder(&bytes[2 * d_part_bytes * channel], item_bytes(), d_swapped,
                  samples[channel]);
    }
}

} // namespace gr::iterlink
