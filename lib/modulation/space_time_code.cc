// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/modulation/space_time_code.h>

#include "simd/demapping/demap.h"
#include "simd/signal/block_codes.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

space_time_code::space_time_code(constellation points, const space_time_config& config)
    : d_points(std::move(points)),
      d_config(config)
{
    in_range("rotation", config.rotation, -7, 7);
    if (config.scheme != space_time_scheme::quasi_orthogonal) {
        if (config.rotation != 0)
            refuse("rotation needs space_time quasi-orthogonal");
        if (config.detector != pair_detector::joint)
            refuse("detector matched needs space_time quasi-orthogonal");
    }
    if (in_range("tracked_antennas", config.tracked_antennas, 0, limits::antennas) > 0 &&
        coherent())
        refuse("receiver tracking needs space_time differential");
    if (!coherent() && !d_points.constant_modulus())
        refuse("space_time differential needs a modulation of constant energy, such as "
               "PSK or sp16");
    if (group_bits() > int{ simd::max_group_bits })
        refuse("the bits of modulation and space_time that are demapped together must be "
               "from 1 to {}, not {}{}",
               simd::max_group_bits, group_bits(),
               coherent() ? "; detector=matched demaps one point at a time" : "");
}

int space_time_code::tx_antennas() const
{
    return d_config.scheme == space_time_scheme::none               ? 1
           : d_config.scheme == space_time_scheme::quasi_orthogonal ? 4
                                                                    : 2;
}

int space_time_code::slots_for(int bits) const
{
    if (bits % block_bits() != 0)
        refuse(
            "the coded bits in a frame must be a multiple of the {} in a block, not {}",
            block_bits(), bits);
    return d_points.symbols_for(bits) +
           (coherent() ? 0 : differential_alamouti::reference_slots);
}

int space_time_code::group_bits() const
{
    const bool is_joint = d_config.scheme == space_time_scheme::quasi_orthogonal &&
                          d_config.detector == pair_detector::joint;
    return d_points.bits_per_point() *
           (is_joint || !coherent() ? 2 / d_points.symbols_per_point() : 1);
}

float space_time_code::amplitude() const
{
    return std::sqrt(static_cast<float>(d_points.symbols_per_point()) /
                     static_cast<float>(tx_antennas()));
}

void space_time_code::encode(std::span<const sample> symbols,
                             antenna_outputs transmitted,
                             differential_alamouti::encoder& memory) const
{
    if (!coherent())
        return memory.encode(symbols, transmitted);
    if (symbols.size() % block_slots() != 0)
        refuse("symbols must come in blocks of {}, but there are {}", block_slots(),
               symbols.size());
    require_size("transmitted", transmitted.size(), tx_antennas());
    for (const auto& antenna : transmitted)
        require_size("each transmit antenna", antenna.size(), symbols.size());

    const std::array scales{ sample(amplitude()),
                             sample(std::polar<double>(amplitude(), d_config.rotation)) };
    simd::encode_blocks(symbols, scales, transmitted);
}

} // namespace gr::iterlink
