// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/repetition_code.h>

#include "simd/decoding/messages.h"
#include "simd/decoding/repetition.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

#include <vector>

namespace gr::iterlink {
namespace {

//! The copies of a frame's rows lie one after another, as do those of one longer frame.
class repetition_decoder final : public siso
{
public:
    explicit repetition_decoder(const stage_shape& shape) : siso(shape) {}

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        if (data_size() == coded_size()) {
            simd::add_llrs(io.coded_prior, {}, io.data_extrinsic);
            simd::add_llrs(io.data_prior, {}, io.coded_extrinsic);
            return;
        }
        simd::decode_repetition(data_size() * lanes(), io.data_prior, io.coded_prior,
                                io.data_extrinsic, io.coded_extrinsic);
    }
};

} // namespace

repetition_code::repetition_code(int data_bits, int repeats)
    : d_data_bits(in_range("data_bits", data_bits, 1, limits::coded_bits)),
      d_copies(in_range("the number of repeats", repeats, 1, 1024))
{
    in_range("the coded bits in a frame", std::int64_t{ data_bits } * repeats, 1,
             limits::coded_bits);
}

void repetition_code::encode(std::span<const std::uint8_t> data,
                             std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), data_bits());
    require_size("coded", coded.size(), coded_bits());
    for (std::size_t first = 0; first < coded.size(); first += data.size())
        std::transform(data.begin(), data.end(), &coded[first],
                       [](std::uint8_t bit) { return bit & 1; });
}

void repetition_code::encode_sliced(std::span<const std::uint8_t> data,
                                    std::span<std::uint8_t> coded,
                                    int /*frames*/) const
{
    for (auto out = coded.begin(); out != coded.end();)
        out = std::copy(data.begin(), data.end(), out);
}

std::unique_ptr<siso> repetition_code::decoder_for(std::size_t frames) const
{
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    return std::make_unique<repetition_decoder>(stage_shape{
        static_cast<std::size_t>(data_bits()), static_cast<std::size_t>(coded_bits()),
        frames >= lanes ? lanes : 1 });
}

} // namespace gr::iterlink
