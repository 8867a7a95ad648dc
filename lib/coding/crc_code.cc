// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/crc_code.h"

#include "coding/llr.h"
#include "coding/outer_code.h"
#include "simd/batch.h"
#include "simd/decisions.h"

#include <boost/crc.hpp>

#include <vector>

namespace gr::iterlink {
namespace {

std::uint32_t remainder_of(crc_type crc, std::span<const std::uint8_t> bytes)
{
    if (crc == crc_type::crc16)
        return boost::crc<16, 0x1021, 0, 0, false, false>(bytes.data(), bytes.size());
    if (crc == crc_type::crc24a)
        return boost::crc<24, 0x864cfb, 0, 0, false, false>(bytes.data(), bytes.size());
    return boost::crc<24, 0x800063, 0, 0, false, false>(bytes.data(), bytes.size());
}

bool ends_in_its_crc(crc_type crc, std::span<const float> llrs)
{
    // The zeros that fill the last byte leave a multiple of the generator a multiple.
    std::vector<std::uint8_t> bytes((llrs.size() + 7) / 8);
    return simd::decide(llrs, bytes) > outer_code::undecided_llr &&
           remainder_of(crc, bytes) == 0;
}

class crc_code final : public outer_code
{
public:
    explicit crc_code(crc_type crc) : d_crc(crc) {}

    int parity_bits() const override { return crc_bits(d_crc); }

    void encode(std::span<const std::uint8_t> bytes,
                std::span<std::uint8_t> parity) const override
    {
        const std::uint32_t remainder = remainder_of(d_crc, bytes);
        for (std::size_t bit = 0; bit < parity.size(); ++bit)
            parity[bit] = remainder >> (parity.size() - 1 - bit) & 1;
    }

    std::optional<std::vector<std::size_t>>
    wrong_bits(std::span<const float> llrs) const override
    {
        if (ends_in_its_crc(d_crc, llrs))
            return std::vector<std::size_t>();
        return std::nullopt;
    }

private:
    crc_type d_crc;
};

} // namespace

int crc_bits(crc_type crc)
{
    return crc == crc_type::none ? 0 : crc == crc_type::crc16 ? 16 : 24;
}

lane_mask lanes_with_valid_crc(crc_type crc,
                               std::span<const float> llrs,
                               std::size_t lanes,
                               lane_mask among)
{
    std::vector<float> frames(lanes > 1 && among != 0 ? llrs.size() : 0);
    simd::rows_to_frames(llrs, lanes, frames);
    const std::size_t bits = llrs.size() / lanes;
    lane_mask valid = 0;
    simd::for_each_lane(among, [&](std::size_t lane) {
        const auto word =
            lanes > 1 ? part_of(std::span<const float>(frames), lane, bits) : llrs;
        if (ends_in_its_crc(crc, word))
            valid |= lane_mask{ 1 } << lane;
    });
    return valid;
}

channel_code::sptr with_crc(channel_code::sptr inner, crc_type crc, int words)
{
    if (crc == crc_type::none)
        return inner;
    return with_outer_code(std::move(inner), std::make_shared<crc_code>(crc), words);
}

} // namespace gr::iterlink
